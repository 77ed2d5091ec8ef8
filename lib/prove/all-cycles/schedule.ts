// Says to the core in which cycles a problem's goals, assumptions and held pins apply.
import type * as native from '../../../binding.js';
import { InputError } from '../../base/errors.js';
import { plural, quote } from '../../base/text.js';
import type { Schedule } from '../../clocked/schedule.js';
import type { Stream } from '../../clocked/stream.js';
import { definednessOf } from '../../formula/definedness.js';
import type { Condition } from '../../formula/statements.js';
import { portsOf } from '../../formula/term.js';
import { Words } from '../../netlist/words.js';
import type { Problem, Side } from '../problem.js';
import { namesakesOf } from './register-names.js';

const FREE = 2;

export function scheduleOfSide({ schedule }: Side): Schedule {
  if (!schedule) throw new Error('a design that runs for all cycles has no schedule');
  return schedule;
}

/** By flip-flop: its common operand, unless it has an initial value. */
export function startOperandsOf(side: Side): (number | undefined)[] {
  return scheduleOfSide(side).initial.map((feed) =>
    feed < 2 ? undefined : side.operands[(feed >> 1) - 1],
  );
}

/** Throws if a formula or a flag has no meaning in a run with no end. */
export function nativeSchedule(problem: Problem, stream: Stream): native.AllCyclesSchedule {
  const { sides, goals, assumptions, words, operandCount } = problem;
  const { firstState: pinCount } = scheduleOfSide(sides[0]);
  const holds = holdsOf(problem, stream);
  const lastHeld = new Map<number, number>();
  for (const { pin, cycle, value } of holds)
    lastHeld.set(pin, value === FREE ? (lastHeld.get(pin) ?? 0) && cycle : Infinity);
  for (const goal of goals) checkGoal(goal, problem, pinCount);
  const isBoxGoal = ({ ports }: Condition): boolean =>
    sides.length > 1 && sides[0].netlist.boxPins.has(words.nameOf(ports[0]));
  const assumptionsFrom = assumptions.map(({ text, ports }) => {
    const refuse = (cause: string): InputError =>
      new InputError(`for all cycles, the assumption ${quote(text)} ${cause}`);
    if (ports.some((port) => port >= operandCount))
      throw refuse('cannot be about an output; put it in the formula, as in !valid || z = a*b');
    if (ports.some((port) => port < pinCount) && ports.some((port) => port >= pinCount))
      throw refuse('must be about the inputs or about the start of registers, and not both');
    const from = ports.reduce((most, port) => Math.max(most, lastHeld.get(port) ?? 0), 0);
    // It might contradict the pin's values, and leave no run.
    if (from > stream.resetCycles) throw refuse('cannot be about a pin that --drive changes');
    return from;
  });
  let firstLatch = 0;
  return {
    pinCount,
    latency: stream.latency,
    holds,
    // A black box may remember what it is given during a reset.
    goalsFrom: Uint32Array.from(goals, (goal) =>
      isBoxGoal(goal) ? 0 : stream.resetCycles + stream.latency,
    ),
    assumptionsFrom: Uint32Array.from(assumptionsFrom),
    looseOperands: Uint32Array.from(looseOperandsOf(problem)),
    registers: sides.flatMap(({ netlist: { name, latches, registers } }) => {
      const offset = firstLatch;
      firstLatch += latches.length;
      return new Words({ name, inputs: latches, outputs: [], vectors: registers }).all.map(
        ({ ports }) => Uint32Array.from(ports, (latch) => offset + latch),
      );
    }),
  };
}

function checkGoal({ text, term, ports }: Condition, problem: Problem, pinCount: number): void {
  const { operandCount, words, terms } = problem;
  const start = ports.find((port) => port >= pinCount && port < operandCount);
  if (start !== undefined)
    throw new InputError(
      `formula ${quote(text)} is about the register ${quote(words.nameOf(start))}; with --latency it may name only inputs and outputs`,
    );
  const isDefined = definednessOf(term, terms);
  if (isDefined && portsOf([isDefined]).some((port) => port >= operandCount))
    throw new InputError(
      `whether formula ${quote(text)} has a value depends on an output; with --latency it may depend only on the inputs`,
    );
}

function holdsOf({ sides }: Problem, stream: Stream): native.AllCyclesSchedule['holds'] {
  const schedule = scheduleOfSide(sides[0]);
  const seen = new Set<number>();
  const holds = stream.holds.flatMap(({ port, changes }) => {
    const option = stream.resets.some((reset) => reset.port === port) ? '--reset' : '--drive';
    const fail = (cause: string): InputError =>
      new InputError(`${option}: ${cause}`, { file: schedule.name });
    const own = schedule.words.find(port, fail);
    if (own.isOutput) throw fail(`${quote(port)} is an output`);
    if (own.ports.includes(schedule.netlist.clock?.input ?? -1))
      throw fail(`${quote(port)} is the clock`);
    const pins = own.ports.map((input) => schedule.inputs.indexOf(schedule.words.nameOf(input)));
    if (
      pins.some((pin) => pin < 0 || pin >= schedule.firstState || seen.size === seen.add(pin).size)
    )
      throw fail(`${quote(port)} is given values twice`);
    return changes.flatMap(({ cycle, value }) => {
      const fitted =
        value !== undefined && (value < 0n ? BigInt.asIntN : BigInt.asUintN)(pins.length, value);
      if (value !== undefined && fitted !== value)
        throw fail(`${value} does not fit the ${plural(pins.length, 'bit')} of ${quote(port)}`);
      return pins.map((pin, bit) => ({
        cycle,
        pin,
        value: value === undefined ? FREE : Number((value >> BigInt(bit)) & 1n),
      }));
    });
  });
  return holds.sort((a, b) => a.cycle - b.cycle);
}

/** One whose namesake has an initial value is not loose: it truly may start otherwise. */
function looseOperandsOf({ sides, assumptions }: Problem): number[] {
  if (sides.length < 2) return [];
  const [first, second] = sides.map(startOperandsOf);
  const fixed = new Set<number | undefined>(assumptions.flatMap(({ ports }) => ports));
  const namesakes = namesakesOf(sides[0].netlist.latches, sides[1].netlist.latches);
  for (const [at, partner] of namesakes.entries())
    if (partner >= 0) fixed.add(first[partner]).add(second[at]);
  const ofFirst = new Set(first);
  for (const operand of second) if (ofFirst.has(operand)) fixed.add(operand);
  return [...first, ...second].flatMap((operand) =>
    operand === undefined || fixed.has(operand) ? [] : operand,
  );
}
