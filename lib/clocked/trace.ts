// Writes down a run of a clocked netlist, word by word.
import type { Netlist } from '../netlist/netlist.js';
import { uniquelyNamed, valueOfPorts, type Word, Words } from '../spec/words.js';
import { hex } from '../text.js';

/** One cycle of a counterexample: each word in hex, just before the clock. */
export interface TraceCycle {
  cycle: number;
  inputs: Record<string, string>;
  state: Record<string, string>;
  outputs: Record<string, string>;
}

type ByKind<T> = Record<keyof Omit<TraceCycle, 'cycle'>, Map<string, T>>;

const MAX_CYCLES = 10_000;
const MAX_BITS = 2 ** 25;

/** @internal The flip-flops as the inputs of words. */
export function stateWords({ name, latches, registers }: Netlist): Words {
  return new Words({ name, inputs: latches, outputs: [], vectors: registers });
}

/** @internal */
export class Trace {
  /** A long run keeps only its first and last cycles. */
  readonly cycles: TraceCycle[] = [];
  readonly words: ByKind<Word>;
  readonly #keptAtEachEnd: number;

  constructor(
    netlist: Netlist,
    ports: Words,
    private readonly lastCycle: number,
  ) {
    this.words = {
      inputs: uniquelyNamed(ports.inputs.filter((word) => word.ports[0] !== netlist.clock?.input)),
      state: uniquelyNamed(stateWords(netlist).all),
      outputs: uniquelyNamed(ports.outputs),
    };
    const bitsPerCycle =
      netlist.graph.inputCount +
      netlist.outputs.length +
      100 * (this.words.state.size + ports.all.length);
    this.#keptAtEachEnd = Math.ceil(Math.min(MAX_CYCLES, MAX_BITS / bitsPerCycle) / 2);
  }

  record(cycle: number, inputs: number[], state: number[], outputs: number[]): void {
    if (cycle >= this.#keptAtEachEnd && cycle <= this.lastCycle - this.#keptAtEachEnd) return;
    this.cycles.push({
      cycle,
      inputs: describe(this.words.inputs, inputs),
      state: describe(this.words.state, state),
      outputs: describe(this.words.outputs, inputs.concat(outputs)),
    });
  }
}

function describe(words: Map<string, Word>, values: number[]): Record<string, string> {
  return Object.fromEntries(
    [...words].map(([name, { ports }]) => [name, hex(valueOfPorts(ports, values))]),
  );
}
