// Runs the netlists, as they were read, on one assignment, and judges the goals by arithmetic. It
// shares nothing with the engines.
import type { FreeInputs } from '../../binding.js';
import type { Steps } from '../base/run.js';
import { replayClocked } from '../clocked/replay.js';
import type { Trace } from '../clocked/trace.js';
import { Evaluator } from '../formula/evaluate.js';
import type { Condition } from '../formula/statements.js';
import { portsOf, type Term } from '../formula/term.js';
import { outputValues } from '../netlist/simulate.js';
import { valueOfPorts } from '../netlist/words.js';
import { type Mismatch, mismatchOf } from './counterexample.js';
import type { Symptom } from './needed.js';
import { type Designs, type Problem, resultCountOf } from './problem.js';

export interface Witness {
  operands: Uint8Array;
  /** The free inputs that are 1. */
  freeOnes?: FreeInputs;
  /** The same, for a run with many of them. */
  freeValue?(side: number, input: number, cycle: number): number;
}

interface Simulation {
  /** The value of every port. */
  values: number[];
  traces: Trace[];
  /** Those of the `done` pins. */
  mismatches: Mismatch[];
  /** By side. */
  runs: Omit<Symptom, 'ports'>[];
}

export interface Failure extends Pick<Simulation, 'traces' | 'mismatches'> {
  symptoms: Symptom[];
}

export function* simulateSides(
  { sides }: Designs,
  { operands, freeOnes = new Uint32Array(), freeValue: given }: Witness,
): Steps<Simulation> {
  const ones = new Set(
    Array.from({ length: freeOnes.length / 3 }, (_, at) =>
      freeOnes.subarray(3 * at, 3 * at + 3).join(),
    ),
  );
  const simulation: Simulation = { values: [...operands], traces: [], mismatches: [], runs: [] };
  for (const [index, { netlist, schedule, operands: own }] of sides.entries()) {
    const inputs = own.map((operand) => operands[operand]);
    const freeValue = (input: number, cycle: number): number =>
      given?.(index, input, cycle) ??
      Number(ones.size > 0 && ones.has(`${index},${input},${cycle}`));
    const replayed = schedule && (yield* replayClocked(schedule, inputs, freeValue));
    const doneFault = replayed?.doneFault;
    simulation.values = simulation.values.concat(
      replayed?.results ?? (yield* outputValues(netlist.graph, inputs)),
    );
    simulation.runs.push({ doneFault, freeValue });
    if (replayed && schedule.isClocked) simulation.traces.push(replayed.trace);
    if (doneFault === undefined || !schedule?.done) continue;
    const expected = BigInt((doneFault === schedule.timing.cycles) !== schedule.done.isInverted);
    simulation.mismatches.push(
      ...mismatchOf(
        `${netlist.outputs[schedule.done.output]}@${doneFault}`,
        expected,
        expected ^ 1n,
      ),
    );
  }
  return simulation;
}

/** Nothing if the goals hold there, or an assumption does not. */
export function* replay(problem: Problem, witness: Witness): Steps<Failure | undefined> {
  const { values, traces, runs, mismatches: ofDone } = yield* simulateSides(problem, witness);
  const verdict = yield* judge(problem, values);
  if (!verdict || verdict.mismatches.length + ofDone.length === 0) return undefined;
  const { operandCount, sides } = problem;
  let first = operandCount;
  const symptoms = sides.map((side, at): Symptom => {
    const [from, to] = [first, first + resultCountOf(side)];
    first = to;
    const ports = verdict.ports.flatMap((port) =>
      port < operandCount ? port : port >= from && port < to ? port - from + operandCount : [],
    );
    return { ...runs[at], ports };
  });
  return { mismatches: [...verdict.mismatches, ...ofDone], traces, symptoms };
}

/** What is wrong with these values of the ports, and the ports that it rests on. Nothing if an assumption fails. */
export function* judge(
  { terms, assumptions, goals, pairs, words }: Problem,
  values: number[],
): Steps<{ mismatches: Mismatch[]; ports: number[] } | undefined> {
  const evaluator = new Evaluator(values, terms.field);
  for (const { term } of assumptions) if (!(yield* evaluator.holds(term))) return undefined;
  const mismatches: Mismatch[] = [];
  const ports = assumptions.map((assumption): readonly number[] => assumption.ports);
  for (const { name, expected, actual } of pairs ?? []) {
    const own = mismatchOf(name, valueOfPorts(expected, values), valueOfPorts(actual, values));
    mismatches.push(...own);
    if (own.length > 0) ports.push(expected, actual);
  }
  for (const goal of pairs ? [] : goals) {
    if (yield* evaluator.holds(goal.term)) continue;
    const isAboutOutputs = (term: Term): boolean =>
      portsOf([term]).some((port) => words.isOutput(port));
    const own = yield* blame(goal, goal.term, evaluator, isAboutOutputs, new Set());
    const shown = own.length > 0 ? own : mismatchOf(goal.text, 1n, 0n);
    mismatches.push(...shown.map((mismatch) => ({ ...mismatch, formula: goal.text })));
    ports.push(goal.ports);
  }
  return { mismatches, ports: ports.flat() };
}

/** The comparisons of outputs that make a condition false. */
function* blame(
  goal: Condition,
  term: Term,
  evaluator: Evaluator,
  isAboutOutputs: (term: Term) => boolean,
  seen: Set<Term>,
): Steps<Mismatch[]> {
  if (seen.has(term) || !isAboutOutputs(term)) return [];
  seen.add(term);
  const comparison = goal.comparisons.get(term);
  if (comparison) {
    const { name, expected, actual, relation } = comparison;
    return mismatchOf(
      name,
      yield* evaluator.valueOf(expected),
      yield* evaluator.valueOf(actual),
      relation,
    );
  }
  const { op, operands } = term;
  const parts =
    op === 'select'
      ? [operands[(yield* evaluator.holds(operands[0])) ? 1 : 2]]
      : op === 'and' || op === 'or'
        ? operands
        : [];
  const mismatches: Mismatch[] = [];
  for (const part of parts) {
    if (yield* evaluator.holds(part)) continue;
    mismatches.push(...(yield* blame(goal, part, evaluator, isAboutOutputs, seen)));
    // What follows may have no value.
    if (op === 'and') break;
  }
  return mismatches;
}
