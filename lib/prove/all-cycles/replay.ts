// Replays a trace of the core on the netlists as they were read, as a run of that many cycles.
import type * as native from '../../../binding.js';
import type { Steps } from '../../base/run.js';
import { ANYTHING } from '../../clocked/schedule.js';
import { Evaluator } from '../../formula/evaluate.js';
import type { Problem } from '../problem.js';
import { type Failure, replay, type Witness } from '../replay.js';
import { scheduleOfSide, startOperandsOf } from './schedule.js';

export interface ReplayedTrace {
  /** Its operands are the pins of the cycle that the formulas are about, and the start. */
  problem: Problem;
  witness: Required<Pick<Witness, 'operands' | 'freeValue'>>;
  failure: Failure;
}

/** Throws unless the trace keeps to the schedule and the assumptions, and fails at its end. */
export function* replayTrace(
  problem: Problem,
  { pinCount, latency, holds, goalsFrom, assumptionsFrom }: native.AllCyclesSchedule,
  { lastCycle, pins, start, engine }: native.AllCyclesTrace,
  starts: Uint32Array,
): Steps<ReplayedTrace> {
  const broken = (what: string): Error => new Error(`a trace from ${engine} ${what}`);
  const width = pins.length / (lastCycle + 1);
  const pinsIn = (cycle: number): Uint8Array => pins.subarray(cycle * width, (cycle + 1) * width);
  const operands = new Uint8Array(problem.operandCount);
  for (const [latch, operand] of problem.sides.flatMap(startOperandsOf).entries()) {
    const literal = starts[latch];
    if (operand !== undefined) operands[operand] = (start[(literal >> 1) - 1] ?? 0) ^ (literal & 1);
  }

  const held = new Map<number, number>();
  for (let cycle = 0, next = 0; cycle <= lastCycle; cycle++) {
    for (; holds[next]?.cycle <= cycle; next++) held.set(holds[next].pin, holds[next].value);
    operands.set(pinsIn(cycle).subarray(0, pinCount));
    for (const [pin, value] of held)
      if (value < 2 && operands[pin] !== value) throw broken('lets go of a held pin');
    for (const [at, { term }] of problem.assumptions.entries()) {
      if (cycle < assumptionsFrom[at]) continue;
      if (!(yield* new Evaluator(operands, problem.terms.field).holds(term)))
        throw broken('breaks an assumption');
    }
    yield;
  }
  operands.set(pinsIn(lastCycle - latency).subarray(0, pinCount));

  // The unknown bits of each design in turn come after the common pins.
  let unknownPin = pinCount;
  const pinsOfInputs = problem.sides.map((side) => {
    const [{ feeds }] = scheduleOfSide(side).intervals();
    return Array.from(feeds, (feed) =>
      feed === ANYTHING ? unknownPin++ : side.operands[(feed >> 1) - 1],
    );
  });
  const due = problem.goals.filter((_, at) => goalsFrom[at] <= lastCycle);
  const duePorts = new Set(due.flatMap(({ ports }) => ports));
  const bounded: Problem = {
    ...problem,
    stream: undefined,
    sides: problem.sides.map((side) => ({
      ...side,
      schedule: scheduleOfSide(side).endingIn(lastCycle, latency),
    })),
    assumptions: [],
    goals: due,
    pairs: problem.pairs?.filter(({ expected }) => duePorts.has(expected[0])),
  };
  const witness = {
    operands,
    freeValue: (side: number, input: number, cycle: number): number =>
      pins[cycle * width + pinsOfInputs[side][input]],
  };
  const failure = yield* replay(bounded, witness);
  if (!failure) throw broken('did not replay');
  return { problem: bounded, witness, failure };
}
