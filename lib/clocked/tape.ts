// Gates in the order in which the cycles make them, so that few values are alive at a time.
import { Draft, SOURCE, XOR } from '../netlist/draft.js';
import { emptyGraph, FALSE, type Graph, inSteps, type Literal } from '../netlist/graph.js';
import type { Run, Steps } from '../run/run.js';

interface Recording {
  graph: Graph;
  /** Which of the added inputs matter, by the order of adding. They follow the registers. */
  extraInputs: number[];
}

/** It folds enough that a multiplexer with a known selector leaves nothing of its other side. */
export class Tape extends Draft {
  readonly registers: Literal[];

  constructor(registerCount: number, run: Run) {
    super(run);
    this.registers = this.addInputs(registerCount);
  }

  override and(a: Literal, b: Literal): Literal {
    if (a >> 1 !== b >> 1) return super.and(a, b);
    return a === b ? a : FALSE;
  }

  override xor(a: Literal, b: Literal): Literal {
    if (a >> 1 === b >> 1) return a ^ b;
    return this.#cancel(a, b) ?? this.#cancel(b, a) ?? super.xor(a, b);
  }

  /** (x + y) + x = y */
  #cancel(sum: Literal, term: Literal): Literal | undefined {
    if (this.kinds[sum >> 1] !== XOR) return undefined;
    const x = this.left[sum >> 1];
    const y = this.right[sum >> 1];
    return x >> 1 === term >> 1 || y >> 1 === term >> 1 ? x ^ y ^ term ^ (sum & 1) : undefined;
  }

  /** Adds a copy of a graph. Returns its outputs. */
  *play(graph: Graph, inputs: readonly Literal[], values: Int32Array): Steps<Literal[]> {
    const { left, right, isXor } = graph;
    values.set(inputs, 1);
    yield* inSteps(graph.inputCount + 1, left.length, (from, to) => {
      for (let node = from; node < to; node++) {
        const a = values[left[node] >> 1] ^ (left[node] & 1);
        const b = values[right[node] >> 1] ^ (right[node] & 1);
        values[node] = isXor[node] ? this.xor(a, b) : this.and(a, b);
      }
    });
    const outputs: Literal[] = [];
    for (const output of graph.outputs) outputs.push(values[output >> 1] ^ (output & 1));
    return outputs;
  }

  /** Keeps the registers, and what the outputs depend on. */
  *finish(outputs: readonly Literal[]): Steps<Recording> {
    const { kinds, left, right, nodeCount, registers } = this;
    const images = new Int32Array(nodeCount);
    for (const output of outputs) images[output >> 1] = 1;
    let gates = 0;
    yield* inSteps(0, nodeCount - 1, (from, to) => {
      for (let node = nodeCount - 1 - from; node > nodeCount - 1 - to; node--) {
        if (!images[node] || kinds[node] === SOURCE) continue;
        images[left[node] >> 1] = images[right[node] >> 1] = 1;
        gates++;
      }
    });
    const extraInputs: number[] = [];
    let next = 1;
    images[0] = 0;
    this.inputNodes.forEach((node, at) => {
      if (at >= registers.length && !images[node]) return;
      if (at >= registers.length) extraInputs.push(at - registers.length);
      images[node] = 2 * next++;
    });
    const graph = yield* emptyGraph(next - 1, next + gates, outputs.length);
    const moved = (literal: Literal): Literal => images[literal >> 1] ^ (literal & 1);
    yield* inSteps(1, nodeCount, (from, to) => {
      for (let node = from; node < to; node++) {
        if (!images[node] || kinds[node] === SOURCE) continue;
        graph.left[next] = moved(left[node]);
        graph.right[next] = moved(right[node]);
        graph.isXor[next] = Number(kinds[node] === XOR);
        images[node] = 2 * next++;
      }
    });
    graph.outputs.set(outputs.map(moved));
    return { graph, extraInputs };
  }
}
