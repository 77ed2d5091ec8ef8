// What the native addon exports. It is internal: only lib/ may rely on it.

/**
 * Two-input AND and XOR gates. Node 0 is the constant 0, the inputs follow, then the gates, each
 * after its operands. A literal is twice a node, plus one if it is inverted.
 */
export interface Graph {
  readonly inputCount: number;
  /** By node, like `right` and `isXor`; zero for the constant and the inputs. */
  readonly left: Uint32Array;
  readonly right: Uint32Array;
  readonly isXor: Uint8Array;
  readonly outputs: Uint32Array;
}

/**
 * A ZDD: (variable, high, low) for nodes 2, 3, …, children first, and then the root.
 * Nodes 0 and 1 are the constants.
 */
export type Diagram = Uint32Array;

export interface Summary {
  terms: bigint;
  /** -1 for the zero polynomial. */
  degree: number;
}

/** A copy of a graph's gates on the native side, which one job takes over. */
export interface Upload {
  readonly isUpload: unique symbol;
}

/** Holds a graph, and perhaps a copy of its gates that was made ahead. */
export interface HasCircuit {
  circuit: Graph;
  upload?: Upload;
}

/** native/term/term.h has the sorts and operators. Its operands are earlier terms of one list. */
export interface Term {
  op: string;
  sort: string;
  operands?: Uint32Array;
  /** Of a word: its literals, the least significant first. */
  bits?: Uint32Array;
  isSigned?: boolean;
  /** A constant's value, or a power's exponent. */
  value?: bigint;
}

export interface Field {
  /** Its exponents, descending. */
  modulus: Uint32Array;
  isIrreducible: boolean;
  /** The element that each bit of a word weighs, if not a power of x. */
  basis?: readonly bigint[];
}

/** One use of a module, by the literals of its words. An output that nothing reads is empty. */
export interface Instance {
  module: number;
  inputs: Uint32Array[];
  outputs: Uint32Array[];
}

/** A combinational module whose ports are words of the field. Its instances' outputs are inputs. */
export interface Module extends HasCircuit, Omit<Instance, 'module'> {
  instances: Instance[];
}

/** A netlist, with how it is run. Its flip-flops are its last inputs, and their next states its last outputs. */
export interface Design extends HasCircuit {
  /** By flip-flop: a constant, or the literal of an operand. */
  initial: Uint32Array;
  /**
   * For each run of like cycles: its first, their count, whether `done` must be off, then a count
   * and that many pairs of an input and its new value, and a count and pairs of an output and the
   * result that it becomes. A value is as in `initial`, or 2^32 - 1 for any.
   */
  intervals: Uint32Array;
  /** The result is 1 if the pin is wrong in some cycle. */
  done?: { output: number; isInverted: boolean; result: number };
  instances?: Instance[];
  /** The literals of those that are as wide as the field. */
  registers?: Uint32Array[];
  /**
   * What the gates compute on whole words. Each cell is its operation, its count of inputs, and for
   * its output and each input a width and that many literals. See lib/netlist/word-cells.ts.
   */
  cuts?: { cells: Uint32Array };
}

/** The goals must hold on every input that meets the assumptions. See native/problem/problem.h. */
export interface Problem {
  /** The last two ask for the polynomials of the `observed` ports. */
  question: 'decide' | 'certify' | 'summaries' | 'polynomials';
  /** The ports are the operands, then the results. Words name port p by the literal 2p + 2. */
  operandCount: number;
  portCount: number;
  designs: Design[];
  modules?: Module[];
  field?: Field;
  terms: Term[];
  /** Indices of terms. */
  assumptions: Uint32Array;
  goals: Uint32Array;
  observed?: Uint32Array;
  /** The operands of each word. Any grouping is sound, and the user's own is fastest. */
  operands: Uint32Array[];
}

export interface Settings {
  engine: string;
  vector: string;
  threads: number;
  /** Off only to test that an engine finds counterexamples by itself. */
  simulates: boolean;
  /** The program and arguments that start Z3. */
  z3Command?: string[];
}

/** Triples of a design, one of its inputs, and a cycle in which that may be anything. */
export type FreeInputs = Uint32Array;

export interface Reduction extends Summary {
  engine: string;
  steps: number;
  diagram?: Diagram;
}

/** Its powers are by ascending variable. */
export type WordPolynomial = {
  coefficient: bigint;
  powers: { variable: number; exponent: bigint }[];
}[];

export interface ModuleReport {
  module: number;
  /** By output, if they were proved. */
  polynomials?: WordPolynomial[];
  isSuspect: boolean;
}

export interface Failure extends Error {
  kind: 'cancelled' | 'time' | 'memory' | 'invalid' | 'internal';
}

export interface Solution {
  /** An empty name stands for none. Of an equation, each bit may have its own engine. */
  goals: { isProved: boolean; engine: string; enginesByBit: string[] }[];
  engines: string[];
  /** The free inputs that are not listed are 0. */
  witness?: { engine: string; operands: Uint8Array; freeOnes: FreeInputs };
  /** By observed port. One that is not settled has no fields. */
  reductions: Reduction[];
  /** The reductions' variables after the operands. */
  freeInputs: FreeInputs;
  certificate?: Uint8Array;
  modules: ModuleReport[];
  /** On the last case that stayed open. */
  reports: { engine: string; applies: boolean; status: string }[];
}

/** See native/induction/product.h. Each design of the problem has one cycle, which binds its ports. */
export interface AllCyclesSchedule {
  /** The operands that come first, and have a new value in each cycle. */
  pinCount: number;
  latency: number;
  /** By ascending cycle. Each lasts until the pin's next, and 2 stands for any value. */
  holds: { cycle: number; pin: number; value: number }[];
  goalsFrom: Uint32Array;
  assumptionsFrom: Uint32Array;
  /** The starts that may be tied to others. */
  looseOperands: Uint32Array;
  /** The flip-flops of each word, numbered through both designs. */
  registers: Uint32Array[];
}

export interface AllCyclesTrace {
  engine: string;
  lastCycle: number;
  /** By start variable. */
  start: Uint8Array;
  /** Cycle after cycle: the pins, then the unknown bits of each design. */
  pins: Uint8Array;
  restsOnLooseStart: boolean;
}

/** See native/induction/all_cycles.h. Flip-flops are numbered through both designs. */
export interface AllCyclesVerdict extends Pick<Solution, 'engines' | 'reports'> {
  isProved: boolean;
  trace?: AllCyclesTrace;
  /** By flip-flop: a constant, or the literal of a start variable. Empty until they are paired. */
  starts: Uint32Array;
  isLoose: Uint8Array;
  isOverwritten: Uint8Array;
  unpaired: Uint32Array;
  open: Uint32Array;
  provedBefore: number;
}

/** An adder whose carry does not weigh twice its sum. Weights are modulo 2^width. */
export interface WeightConflict {
  sum: number;
  carry: number;
  sumWeight: bigint;
  carryWeight: bigint;
}

/** A problem whose first design fails. */
export interface Case {
  problem: Problem;
  /** Inputs on which it has failed. */
  patterns: Uint8Array[];
  /** Ascending: one net that alone may change, or up to ten that are functions of their `inputs`. */
  targets: { node: number; inputs?: Uint32Array }[];
  effort: 'small' | 'any';
}

/** A new function for a node. Its gates are numbered on from the design's nodes. */
export interface Fix {
  node: number;
  kind: 'constant' | 'inversion' | 'gate' | 'rewire' | 'function';
  gates: { left: number; right: number; isXor: boolean }[];
  root: number;
}

/** The numbers count samples. */
export interface Diagnosis {
  failing: number;
  suspects: { node: number; explains: number }[];
  fixes: Fix[];
  failingAfterFixes: number;
  /** One input on which no values of the targets will do, or two that they cannot tell apart. */
  unrectifiableOn: { inputs: Uint8Array }[];
}

export interface AdderWiring {
  /** For each pin of an adder on a shared net: the net, a count, and the gates that read it. */
  pins: Uint32Array;
  /** Three literals for each sum that has no carry. */
  carryless: Uint32Array;
}

export interface Counted extends Summary {
  diagram: Diagram;
}

/** The flip-flops are the last inputs, and the outputs are their next states. */
export interface Machine extends HasCircuit {
  /** The last is the condition that must never hold. Words name the circuit's literals. */
  terms: Term[];
  /** 2 stands for any value. */
  resets: Uint8Array;
}

/** It has either `states` or `trace`. */
export interface Reachable {
  depth: number;
  /** A term for each state, of the flip-flops that are 1. */
  states?: Counted;
  /** The diagram's variable for each input. */
  variables: Uint32Array;
  /** The values of all inputs, cycle after cycle, until the condition holds. */
  trace?: Uint8Array;
}

/** What each kind of job takes and gives. */
export interface Tasks {
  solve: [{ problem: Problem; settings: Settings }, Solution];
  allCycles: [
    { problem: Problem; schedule: AllCyclesSchedule; settings: Settings },
    AllCyclesVerdict,
  ];
  /** The graph's inputs are the operands and the free inputs, and its outputs the observed ports. */
  unroll: [{ problem: Problem }, { graph: Graph; freeInputs: FreeInputs }];
  /** One polynomial that fits the circuit's outputs as a function of these words, or none. */
  guess: [
    HasCircuit & { inputs: Uint32Array[]; field: Field; maxTerms: number },
    { polynomials: WordPolynomial[] },
  ];
  /** The proved polynomials of the observed ports, cut into words of these widths, or none. */
  compose: [
    { problem: Problem; settings: Settings; widths: Uint32Array; maxTerms: number },
    Pick<Solution, 'engines' | 'modules'> & { polynomials: WordPolynomial[] },
  ];
  diagnose: [Case, Diagnosis];
  adderWiring: [HasCircuit, AdderWiring];
  weights: [{ problem: Problem }, { conflicts: WeightConflict[]; width: number }];
  reach: [Machine, Reachable];
  /** Inputs that make every output 0, or else a minimal set of outputs for which there are none. */
  core: [HasCircuit, { solution?: Uint8Array; core: Uint32Array }];
  /** For outputs that are never all 0: a factor for each, such that the products sum to 1. */
  cofactors: [HasCircuit, { cofactors: Counted[] }];
}

export type Order<Name extends keyof Tasks> = Tasks[Name][0] & {
  task: Name;
  isVerbose: boolean;
  maxBytes: number;
  seconds: number;
};

/** After a failure it holds what was found until then. */
export type Outcome<Name extends keyof Tasks> = Tasks[Name][1] & {
  seconds: Record<string, number>;
  counters: Record<string, number>;
  failure?: Failure;
};

export interface Job {
  cancel(): void;
  progress(): { stage: string; done: number; total: number };
  /** The lines since the last call. */
  takeLog(): string[];
}

/** Polynomials are numbered slots. Methods throw a {@link Failure}. */
export interface NativeRing {
  load(diagram: Diagram): number;
  add(f: number, g: number): number;
  multiply(f: number, g: number): number;
  reduce(f: number, divisors: Uint32Array): number;
  groebnerBasis(generators: Uint32Array): Uint32Array;
  leadingMonomial(f: number): number;
  equals(f: number, g: number): boolean;
  diagram(f: number): Diagram;
  summary(f: number): Summary;
  release(f: number): void;
  liveCount(): number;
  dispose(): void;
}

export interface Addon {
  /** Those that this processor has, widest first. */
  vectorWidths: string[];
  startJob<Name extends keyof Tasks>(
    order: Order<Name>,
    onDone: (outcome: Outcome<Name>) => void,
  ): Job;
  /** Copies the graph's nodes up to `end`, going on from an earlier upload of it. 0 frees them. */
  upload(graph: Graph, end: number, earlier?: Upload): Upload;
  carrylessProduct(a: bigint, b: bigint): bigint;
  countNewlines(bytes: Uint8Array): number;
  Ring: new (variableCount: number, maxBytes: number, secondsPerOperation: number) => NativeRing;
}
