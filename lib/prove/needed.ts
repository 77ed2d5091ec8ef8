// The operand words that a failure needs.
//
// The run is justified backwards from the ports that show the failure, as in test generation: an
// AND that is 0 needs one operand that is 0, and any other gate needs both, unless an operand
// cancels. So the operands that are reached decide those ports, whatever the others are.

import type { Steps } from '../base/run.js';
import { ANYTHING, type Feed, type Schedule } from '../clocked/schedule.js';
import { type Graph, inSteps, type Literal } from '../netlist/graph.js';
import { multiplexerAt } from '../netlist/multiplexer.js';
import type { Word } from '../netlist/words.js';
import type { Designs, Side } from './problem.js';

/** How a failure shows on one side. */
export interface Symptom {
  /** Those of the failing formulas and of the assumptions: the operands, then the side's results. */
  ports: readonly number[];
  /** The cycle in which `done` is wrong. */
  doneFault?: number;
  /** Inputs that are no operands keep their values. */
  freeValue(input: number, cycle: number): number;
}

/**
 * A value in the lowest bit. Above it is a cost, which only chooses between two operands that are 0:
 * the width of the widest word that it needs, and that no formula mentions.
 */
type Signals = Uint16Array;

const MAX_COST = 2 ** 15 - 1;
// The inputs and the state of every cycle are kept.
const MAX_KEPT_SIGNALS = 2 ** 24;
const MAX_CYCLES = 2 ** 17;

/**
 * Sets to 0 the words that a failure does not need, and replays that.
 * @param replay Finds the failure of an assignment, and throws if there is none.
 */
export function* simplified<Failure extends { symptoms: Symptom[] }>(
  designs: Designs,
  witness: Uint8Array,
  failure: Failure,
  replay: (witness: Uint8Array) => Steps<Failure>,
): Steps<{ witness: Uint8Array; failure: Failure; needed: Set<Word> }> {
  const needed = new Set(yield* neededWords(designs, witness, failure.symptoms));
  const cleared = new Uint8Array(witness).fill(0, 0, designs.operandCount);
  for (const { ports } of needed) for (const port of ports) cleared[port] = witness[port];
  if (cleared.every((bit, at) => bit === witness[at])) return { witness, failure, needed };
  const again = yield* replay(cleared);
  // The zeros may make more formulas fail, and what those need is shown too.
  const shownBy = ({ symptoms }: Failure): string =>
    symptoms.map(({ ports, doneFault }) => `${ports} ${doneFault}`).join(';');
  if (shownBy(again) !== shownBy(failure))
    for (const word of yield* neededWords(designs, cleared, again.symptoms)) needed.add(word);
  return { witness: cleared, failure: again, needed };
}

/** The failure is the same whatever the other words are. All are needed in a very long run. */
export function* neededWords(
  { sides, operandCount, words }: Designs,
  witness: Uint8Array,
  symptoms: Symptom[],
): Steps<Word[]> {
  const isNeeded = new Uint8Array(operandCount);
  for (const { ports } of symptoms)
    for (const port of ports) if (port < operandCount) isNeeded[port] = 1;
  const needs = ({ ports }: Word): boolean => ports.some((port) => isNeeded[port]);
  const { inputs } = words;
  if (inputs.every(needs) || sides.some(isTooLong)) return inputs;

  const signals = Uint16Array.from(witness.subarray(0, operandCount));
  for (const { ports } of inputs.filter((word) => !needs(word)))
    for (const port of ports) signals[port] = witness[port] + 2 * Math.min(ports.length, MAX_COST);
  for (const [at, { netlist, schedule, operands }] of sides.entries()) {
    const own = Uint16Array.from(operands, (operand) => signals[operand]);
    const results = symptoms[at].ports
      .map((port) => port - operandCount)
      .filter((result) => result >= 0);
    const used = schedule
      ? yield* justifyRun(schedule, own, results, symptoms[at])
      : yield* new Justifier(netlist.graph).inputsBehind(own, results);
    for (const operand of used) isNeeded[operands[operand]] = 1;
  }
  return inputs.filter(needs);
}

function isTooLong({ netlist, schedule }: Side): boolean {
  const cycles = schedule?.timing.cycles ?? 0;
  return cycles > MAX_CYCLES || cycles * netlist.graph.inputCount > MAX_KEPT_SIGNALS;
}

/** Returns the operands that the results, and a wrong `done`, need. */
function* justifyRun(
  schedule: Schedule,
  operands: Signals,
  results: number[],
  { doneFault, freeValue }: Symptom,
): Steps<Set<number>> {
  const { netlist, initial, done } = schedule;
  const [inputCount, outputCount] = [netlist.inputs.length, netlist.outputs.length];
  const justifier = new Justifier(netlist.graph);
  const operandOf = (feed: Feed): number => (feed >> 1) - 1;
  const signalOf = (feed: Feed): number => (feed < 2 ? feed : operands[operandOf(feed)]);
  const wanted = new Set(results);

  const cycles: { feeds: Int32Array; sources: Signals; shown: number[] }[] = [];
  let state: Signals = Uint16Array.from(initial, signalOf);
  for (const { from, count, reads, ...interval } of schedule.intervals()) {
    const feeds = interval.feeds.slice();
    for (let cycle = from; cycle < from + count; cycle++) {
      const sources = new Uint16Array(netlist.graph.inputCount);
      for (const [input, feed] of feeds.entries())
        sources[input] = feed === ANYTHING ? freeValue(input, cycle) : signalOf(feed);
      sources.set(state, inputCount);
      const shown = reads.filter(({ result }) => wanted.has(result)).map(({ output }) => output);
      if (done && cycle === doneFault) shown.push(done.output);
      cycles.push({ feeds, sources, shown });
      state = (yield* justifier.evaluate(sources)).subarray(outputCount);
    }
  }

  const usedFeeds = new Set<Feed>();
  let latches: number[] = [];
  for (const { feeds, sources, shown } of cycles.reverse()) {
    const outputs = shown.concat(latches.map((latch) => outputCount + latch));
    latches = [];
    for (const source of yield* justifier.inputsBehind(sources, outputs)) {
      if (source < inputCount) usedFeeds.add(feeds[source]);
      else latches.push(source - inputCount);
    }
  }
  for (const latch of latches) usedFeeds.add(initial[latch]);
  return new Set([...usedFeeds].filter((feed) => feed >= 2).map(operandOf));
}

class Justifier {
  readonly #signals: Signals;
  readonly #isNeeded: Uint8Array;

  constructor(private readonly graph: Graph) {
    this.#signals = new Uint16Array(graph.left.length);
    this.#isNeeded = new Uint8Array(graph.left.length);
  }

  /** Returns the outputs. */
  *evaluate(inputs: Signals): Steps<Signals> {
    const { inputCount, left, right, isXor, outputs } = this.graph;
    const signals = this.#signals;
    signals.set(inputs, 1);
    yield* inSteps(inputCount + 1, left.length, (from, to) => {
      for (let node = from; node < to; node++) {
        const a = this.#at(left[node]);
        const b = this.#at(right[node]);
        if (isXor[node]) {
          const selected = this.#selected(node);
          const cost = selected
            ? Math.max(...selected.map((net) => this.#at(net)))
            : Math.max(a, b);
          signals[node] = (cost & ~1) | ((a ^ b) & 1);
        } else if (a & b & 1) signals[node] = Math.max(a, b);
        else signals[node] = this.#at(this.#controlling(node));
      }
    });
    yield;
    return new Uint16Array(outputs.length).map((_, output) => this.#at(outputs[output]));
  }

  /** The inputs whose values decide those of the outputs. */
  *inputsBehind(inputs: Signals, outputs: number[]): Steps<number[]> {
    if (outputs.length === 0) return [];
    yield* this.evaluate(inputs);
    const { inputCount, left, right, isXor } = this.graph;
    const isNeeded = this.#isNeeded.fill(0);
    for (const output of outputs) isNeeded[this.graph.outputs[output] >> 1] = 1;
    const last = left.length - 1;
    yield* inSteps(0, last - inputCount, (from, to) => {
      for (let node = last - from; node > last - to; node--) {
        if (!isNeeded[node]) continue;
        const selected = this.#selected(node);
        if (selected) for (const net of selected) isNeeded[net >> 1] = 1;
        else if (isXor[node] || this.#signals[node] & 1)
          isNeeded[left[node] >> 1] = isNeeded[right[node] >> 1] = 1;
        else isNeeded[this.#controlling(node) >> 1] = 1;
      }
    });
    return [...inputs.keys()].filter((input) => isNeeded[input + 1]);
  }

  #at(literal: Literal): number {
    return this.#signals[literal >> 1] ^ (literal & 1);
  }

  /** For a multiplexer: its select, and the input that it selects. */
  #selected(node: number): Literal[] | undefined {
    const multiplexer = multiplexerAt(this.graph, node);
    if (!multiplexer) return undefined;
    const { select, whenTrue, whenFalse } = multiplexer;
    return [select, 2 * (this.#at(select) & 1 ? whenTrue : whenFalse)];
  }

  /** For an AND that is 0: the cheaper operand that is 0. */
  #controlling(node: number): Literal {
    const { left, right } = this.graph;
    const a = this.#at(left[node]);
    const b = this.#at(right[node]);
    return b & 1 || (!(a & 1) && a <= b) ? left[node] : right[node];
  }
}
