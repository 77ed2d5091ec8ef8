// Long division and the long-hand square root, a bit of the result in each row.
import type { Steps } from '../run/run.js';
import type { Draft } from './draft.js';
import { FALSE, type Literal, TRUE } from './graph.js';
import { choose, subtract } from './integer-circuits.js';
import type { Bus } from './polynomial-circuits.js';

export interface Row {
  /** The operand's bits that it brings down. */
  inputs: Bus;
  /** What is subtracted from the earlier remainder with those bits. */
  subtrahend: Bus;
  /** The trial subtraction, in two's complement. */
  difference: Bus;
  /** Whether it is not negative: the result's next bit. */
  digit: Literal;
  remainder: Bus;
}

export interface Recurrence {
  result: Bus;
  remainder: Bus;
  /** From the most significant digit. */
  rows: Row[];
}

function restoringRow(draft: Draft, inputs: Bus, before: Bus, subtrahend: Bus): Row {
  const shifted = [...inputs, ...before];
  const difference = subtract(draft, shifted, subtrahend);
  const digit = difference.pop() as Literal;
  return {
    inputs,
    subtrahend,
    difference: [...difference, digit ^ 1],
    digit,
    remainder: choose(draft, digit, difference, shifted.slice(0, subtrahend.length)),
  };
}

function recurrenceOf(rows: Row[], remainder: Bus): Recurrence {
  return { result: rows.map(({ digit }) => digit).reverse(), remainder, rows };
}

/** Right if the dividend without its lowest `digits` bits is less than the divisor. */
export function* longDivision(
  draft: Draft,
  dividend: Bus,
  divisor: Bus,
  digits = dividend.length,
): Steps<Recurrence> {
  const rows: Row[] = [];
  let remainder = dividend.slice(digits, digits + divisor.length);
  for (let bit = digits - 1; bit >= 0; bit--) {
    const row = restoringRow(draft, [dividend[bit]], remainder, divisor);
    rows.push(row);
    remainder = row.remainder;
    yield;
  }
  return recurrenceOf(rows, remainder);
}

/** The remainder is the radicand less the root's square, which is at most twice the root. */
export function* longRoot(draft: Draft, radicand: Bus): Steps<Recurrence> {
  const rows: Row[] = [];
  let remainder: Bus = [];
  for (let pair = Math.ceil(radicand.length / 2) - 1; pair >= 0; pair--) {
    const { result } = recurrenceOf(rows, remainder);
    const inputs = [radicand[2 * pair], radicand[2 * pair + 1] ?? FALSE];
    const row = restoringRow(draft, inputs, remainder, [TRUE, FALSE, ...result]);
    rows.push(row);
    remainder = row.remainder;
    yield;
  }
  return recurrenceOf(rows, remainder);
}
