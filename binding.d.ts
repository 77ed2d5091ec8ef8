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

/**
 * One of several circuits in a row. Its first inputs are what came before it: the operands, the
 * last phase's outputs, or its own when it repeats. Any further input may hold anything.
 */
export interface Phase {
  circuit: Graph;
  repeats: number;
}

/** A copy of a graph's gates on the native side, which one job takes over. */
export interface Upload {
  readonly isUpload: unique symbol;
}

/** A claim that a sum of products of words is a multiple of 2^width on every input. */
export interface Identity {
  width: number;
  /** Room for the exact coefficients of a certificate, a multiple of 64. */
  exactWidth: number;
  /** Any other signals may be taken for the lowest `freeBits`. */
  words: { bits: Uint32Array; isSigned: boolean; freeBits: number }[];
  /** A coefficient is in two's complement of the exact width. A factor is the index of a word. */
  products: { coefficient: bigint; factors: Uint32Array }[];
  /** The circuit's outputs that are 0 if it holds. */
  settles: Uint32Array;
}

export interface Problem {
  /** What comes before the circuit. Only `lanes` applies then, and the groups are the operands'. */
  lead?: Phase[];
  circuit: Graph;
  /** For each input a group from 0 to 6. Any grouping is sound; the operand words are fastest. */
  groups: Uint8Array;
  identities?: Identity[];
  /** Whether the identities are so likely to help that they come before the other engines. */
  rewritesFirst?: boolean;
  /** Whether to look for two networks of adders that make the same word, and merge them. */
  seeksBlocks?: boolean;
  /** The inputs of each word, from the least significant, if the words may be integers. */
  operands?: Uint32Array[];
  /** Asks for a certificate of the identities, whose axioms are the gates below this node. */
  certifiedNodes?: number;
  /** `findOne` looks for inputs that make some output 1, and settles the outputs that are zero. */
  goal: 'summaries' | 'polynomials' | 'findOne';
  engine: 'auto' | 'lanes' | 'zdd' | 'classical' | 'sat' | 'rewrite';
  vector: string;
  threads: number;
  simulateFirst: boolean;
}

export interface Settled extends Summary {
  engine: 'lanes' | 'zdd' | 'classical' | 'sat' | 'rewrite';
  steps: number;
  diagram?: Diagram;
}

export interface Failure extends Error {
  kind: 'cancelled' | 'time' | 'memory' | 'invalid' | 'internal';
}

export interface Solution {
  outputs: (Settled | null)[];
  witness?: { engine: Settled['engine'] | 'simulation'; inputs: Uint8Array };
  certificate?: Uint8Array;
  hasMergedBlocks: boolean;
}

/** An adder whose carry does not weigh twice its sum. Weights are modulo 2^width. */
export interface WeightConflict {
  sum: number;
  carry: number;
  sumWeight: bigint;
  carryWeight: bigint;
}

/** A design that fails. Its nodes are the first of the miter's. */
export interface Case {
  circuit: Graph;
  designNodes: number;
  /** Inputs on which it has failed. */
  lessons: Uint8Array[];
  operands?: Uint32Array[];
  /** Ascending: one net that alone may change, or up to ten that are functions of their `inputs`. */
  holes: { node: number; inputs?: Uint32Array }[];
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
  /** One input on which no values of the holes will do, or two that they cannot tell apart. */
  obstacle: { inputs: Uint8Array }[];
}

export interface AdderWiring {
  /** For each pin of an adder on a shared net: the net, a count, and the gates that read it. */
  pins: Uint32Array;
  /** Three literals for each sum that has no carry. */
  carryless: Uint32Array;
}

/** A design beside a reference that works row by row. native/rows/recurrence.h has the details. */
export interface Recurrence {
  circuit: Graph;
  designNodes: number;
  care: number;
  rows: {
    state: Uint32Array;
    invariant: number;
    digit: number;
    inputs: Uint32Array;
    signals: Uint32Array;
  }[];
  /** Pairs of literals that must be equal. */
  goals: Uint32Array;
  /** For each round of 64 allowed inputs, and for each input: its low and its high 32 values. */
  samples: Uint32Array;
  threads: number;
}

export interface Induction {
  isProved: boolean;
  /** Where a row failed: the values of an earlier row's state, and of the inputs after it. */
  leads: { row: number; state: Uint8Array; inputs: Uint8Array }[];
}

export interface Counted extends Summary {
  diagram: Diagram;
}

/** The flip-flops are the last inputs. The outputs are their next states, then one that must be 0. */
export interface Machine {
  circuit: Graph;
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
  /** The values of all inputs, cycle after cycle, until the last output is 1. */
  trace?: Uint8Array;
}

/** What each kind of job takes and gives. */
export interface Tasks {
  solve: [Problem, Solution];
  diagnose: [Case, Diagnosis];
  adderWiring: [{ circuit: Graph }, AdderWiring];
  induction: [Recurrence, Induction];
  weights: [{ circuit: Graph; identity: Identity }, { conflicts: WeightConflict[] }];
  reach: [Machine, Reachable];
  /** Inputs that make every output 0, or else a minimal set of outputs for which there are none. */
  core: [{ circuit: Graph }, { solution?: Uint8Array; core: Uint32Array }];
  /** For outputs that are never all 0: a factor for each, such that the products sum to 1. */
  cofactors: [{ circuit: Graph }, { cofactors: Counted[] }];
}

export type Order<Name extends keyof Tasks> = Tasks[Name][0] & {
  task: Name;
  /** The circuit's gates, if they have been copied ahead. */
  upload?: Upload;
  maxBytes: number;
  seconds: number;
};

/** After a failure it holds what was found until then. */
export type Outcome<Name extends keyof Tasks> = Tasks[Name][1] & {
  seconds: Record<string, number>;
  failure?: Failure;
};

export interface Job {
  cancel(): void;
  progress(): { stage: string; done: number; total: number };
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
