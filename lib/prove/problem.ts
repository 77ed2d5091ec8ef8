// What is to be proved, as plain data: one or two designs over common operands, assumptions, and
// goals. Its ports are numbered with the operands first, then each side's results in turn.
import type { Schedule } from '../clocked/schedule.js';
import type { Stream } from '../clocked/stream.js';
import type { Condition } from '../formula/statements.js';
import type { Terms } from '../formula/term.js';
import type { Netlist } from '../netlist/netlist.js';
import type { Words } from '../netlist/words.js';

export interface Side {
  netlist: Netlist;
  /** Every side has one, or none. */
  schedule: Schedule | undefined;
  /** For each of its own inputs, the common operand. */
  operands: readonly number[];
}

export interface Designs {
  sides: Side[];
  operandCount: number;
  /** Of the operands and the first side's results. */
  words: Words;
}

/** An output word of two designs, by its ports. */
export interface WordPair {
  name: string;
  expected: readonly number[];
  actual: readonly number[];
}

export interface Problem extends Designs {
  terms: Terms;
  assumptions: Condition[];
  /** A `done` pin is a goal too, which is not listed. */
  goals: Condition[];
  /** If the goals only say that these are equal, a counterexample speaks of them instead. */
  pairs?: WordPair[];
  /** If it is there, the goals are to hold in all cycles, and the schedules only bind the ports. */
  stream?: Stream;
}

export function oneDesign(netlist: Netlist, schedule: Schedule | undefined, words: Words): Designs {
  const operands = [...(schedule ?? netlist).inputs.keys()];
  return { sides: [{ netlist, schedule, operands }], operandCount: operands.length, words };
}

export const resultCountOf = ({ netlist, schedule }: Side): number =>
  (schedule ?? netlist).outputs.length;

/** The same problem, of another first design with the same ports. */
export function problemAbout(netlist: Netlist, problem: Problem): Problem {
  return { ...problem, sides: problem.sides.with(0, { ...problem.sides[0], netlist }) };
}
