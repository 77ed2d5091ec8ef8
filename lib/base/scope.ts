// What a verdict covers, as plain data. Later releases may add fields and modes.

export interface Scope {
  /** One, or the two that are compared. Cofactors are about no design. */
  designs: DesignScope[];
  /** Only the runs that meet all of these count. */
  assumptions: string[];
}

export interface Scoped {
  scope: Scope;
}

export interface DesignScope {
  /** Its first file, or the name that it was made under. */
  name: string;
  /** Absent if it was not read from a file. */
  top?: string;
  /** The values of the top module's parameters, where they are known. */
  parameters?: Record<string, string>;
  /** What read its RTL, such as `read_slang of Yosys 0.69`. */
  frontEnd?: string;
  /** `bounded` runs for `cycles` clocks, and `unbounded` for any number. */
  timing: 'combinational' | 'bounded' | 'unbounded';
  cycles?: number;
  /** If `unbounded`: the formulas are about the inputs of this many cycles before the outputs. */
  latency?: number;
  /** Absent if there is none, or the format leaves it implicit. */
  clock?: { port: string; edge: 'rising' | 'falling' };
  inputs: InputScope[];
  outputs: OutputScope[];
  registers: RegisterScope[];
  /** How many x values, undriven nets and the like may have any value, and a new one in each cycle. */
  unknownBits?: number;
  /** Their inputs are compared like outputs, and their outputs are taken as equal in both designs. */
  blackBoxes?: string[];
}

/** Both ends are included. With no `last`, there is no end. */
export interface CycleRange {
  first: number;
  last?: number;
}

interface Group {
  /** The design's own words, or single bits where the rest of a word is treated otherwise. */
  names: string[];
}

export interface Sampling {
  cycles: CycleRange;
  /** What formulas call the value, if not by the port's name. */
  word?: string;
  /** Present if the first cycle has the highest bits. */
  msbFirst?: true;
}

export type InputScope = Group &
  (
    | { /** Any value, and a new one in each cycle. */ mode: 'free' }
    | { /** Any value, but the same in every cycle. */ mode: 'held' }
    | {
        mode: 'driven';
        /** Each lasts from its cycle until the next. A value is in hex, or `x` for any. */
        values: { from: number; value: string }[];
      }
    | {
        /** It has `value` in these cycles, and is free after them. */ mode: 'reset';
        value: string;
        cycles: CycleRange;
      }
    | ({ /** Free, and an operand in these cycles. */ mode: 'sampled' } & Sampling)
  );

export type OutputScope = Group &
  (
    | ({ /** A combinational design has no `cycles`. */ mode: 'compared' } & Partial<Sampling>)
    | {
        /** It has `value` in the last of these cycles, and in none of the others. */
        mode: 'done';
        value: string;
        cycles: CycleRange;
      }
    | { mode: 'unchecked' }
  );

export interface RegisterScope extends Group {
  /**
   * `initial` is the value that the design gives it. `paired` is any value, but the same as its
   * partner's in the other design, or its inverse. `merged` is that with a partner in its own design
   * too, and `constant` its reset value, or the one value that the design ever writes to it.
   */
  start: 'initial' | 'any' | 'paired' | 'merged' | 'constant';
}
