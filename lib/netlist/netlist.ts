import type { InputError } from '../base/errors.js';
import type { Range } from './bits.js';
import { type Graph, gateCount, inputLiteral, type Literal } from './graph.js';
import type { Linked } from './hierarchy/link.js';
import type { WordCells } from './word-cells.js';

/** Undefined for a flip-flop that starts in any state. */
export type ResetValue = 0 | 1 | undefined;

/** @internal */
export interface Clock {
  input: number;
}

export type Edge = 'rising' | 'falling';

/** @internal A net that may carry anything. Gives its cause and place, with more said after the cause. */
export type Hazard = (rest?: string) => InputError;

/** @internal Its pins are the last ports of a netlist, each with `name` and a dot before its own. */
export interface BlackBox {
  name: string;
  module: string;
}

/** @internal The modules that a netlist was flattened from. */
interface Hierarchy {
  top: Linked;
  /** What a node of the flattened modules became, unless no output depends on it. */
  literalOf(flatNode: number): Literal | undefined;
  /** Whether the gates differ from the modules', as where a loop was cut. */
  isRewired?: boolean;
}

/** @internal */
interface Details {
  inputs: string[];
  outputs: string[];
  latches?: string[];
  latchNets?: Uint32Array;
  resets?: ResetValue[];
  registers?: Map<string, Range>;
  clock?: Clock;
  edge?: Edge;
  vectors?: Map<string, Range>;
  hierarchy?: Hierarchy;
  wordCells?: WordCells;
  notes?: string[];
  hazards?: Hazard[];
  drivenInputs?: Map<number, Hazard>;
  blackBoxes?: BlackBox[];
  boxPins?: string[];
}

/** Ends the name of a black box's pin that is on the design's clock. */
export const CLOCK_EDGE = ' (clock edge)';

/** The outside of a circuit. */
export interface Ports extends Pick<Netlist, 'name' | 'inputs' | 'outputs'> {
  readonly vectors: ReadonlyMap<string, Range>;
  /** Words of which the inputs have only some bits, each with the reason. */
  readonly fragments?: ReadonlyMap<string, string>;
}

/** @internal Whether a vector was declared with its lowest index as its highest bit. */
export function isMsbFirst({ vectors }: Ports, vector: string): boolean {
  const range = vectors.get(vector);
  return range !== undefined && range.msb < range.lsb;
}

/** @internal Whether an input is a hazard, and no port. */
export function isHazard({ inputs, hazards }: Netlist, input: number): boolean {
  return input < inputs.length && input >= inputs.length - hazards.length;
}

/** A circuit. Get one from `readNetlist`, `generate` or a `NetlistBuilder`. */
export class Netlist {
  /** The file that it was read from, or the name that it was made under. */
  readonly name: string;
  /** Port names, a bit each, in the file's order. */
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** The flip-flops, named after their nets. */
  readonly latches: readonly string[];
  /** @internal The flip-flops' states follow its inputs, and their next states its outputs. */
  readonly graph: Graph;
  /** @internal What each flip-flop shows: its state, but for an asynchronous clear or preset. */
  readonly latchNets: Uint32Array;
  /** @internal */
  readonly resets: readonly ResetValue[];
  /** @internal The declared vectors that have flip-flops. */
  readonly registers: ReadonlyMap<string, Range>;
  /** @internal Absent if the flip-flops' clock is implicit. */
  readonly clock: Clock | undefined;
  /** @internal On which the flip-flops load, if the file says. */
  readonly edge: Edge | undefined;
  /** @internal The ports that were declared with a range. */
  readonly vectors: ReadonlyMap<string, Range>;
  /** @internal What reading it had to remark. */
  readonly notes: readonly string[];
  /** @internal Absent unless it was read from word-level cells. */
  readonly wordCells: WordCells | undefined;
  /**
   * @internal What its last inputs stand for. They are no ports: each is anything in each cycle, and
   * has no partner in another design. Only a netlist that was read for a proof has any.
   */
  readonly hazards: readonly Hazard[];
  /** @internal The inputs that the design drives too, which no formula may mention. */
  readonly drivenInputs: ReadonlyMap<number, Hazard>;
  /** @internal Only a netlist that was read for a comparison has any. */
  readonly blackBoxes: readonly BlackBox[];
  /** @internal The outputs that are inputs of those, and the words of such outputs. */
  readonly boxPins: ReadonlySet<string>;
  readonly #hierarchy: Hierarchy | undefined;

  /** @internal */
  constructor(name: string, graph: Graph, details: Details) {
    this.name = name;
    this.graph = graph;
    this.inputs = Object.freeze(details.inputs);
    this.outputs = Object.freeze(details.outputs);
    this.latches = Object.freeze(details.latches ?? []);
    this.latchNets =
      details.latchNets ??
      Uint32Array.from(this.latches, (_, at) => inputLiteral(this.inputs.length + at));
    this.resets = details.resets ?? [];
    this.registers = details.registers ?? new Map();
    this.clock = details.clock;
    this.edge = details.edge;
    this.vectors = details.vectors ?? new Map();
    this.notes = details.notes ?? [];
    this.wordCells = details.wordCells;
    this.hazards = details.hazards ?? [];
    this.drivenInputs = details.drivenInputs ?? new Map();
    this.blackBoxes = details.blackBoxes ?? [];
    this.boxPins = new Set(details.boxPins);
    this.#hierarchy = details.hierarchy;
  }

  /** The two-input ANDs and XORs that the outputs depend on. Inverters and buffers are free. */
  get gateCount(): number {
    return gateCount(this.graph);
  }

  /** @internal For another combinational netlist with the same outside. */
  get ports(): Details {
    return { inputs: [...this.inputs], outputs: [...this.outputs], vectors: new Map(this.vectors) };
  }

  /** @internal */
  get moduleName(): string {
    return this.#hierarchy?.top.module.name ?? this.name;
  }

  /** @internal Absent if it was not read from a file. */
  get hierarchy(): Hierarchy | undefined {
    return this.#hierarchy;
  }
}
