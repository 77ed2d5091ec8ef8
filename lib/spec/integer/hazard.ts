import type { Obligation } from './bind.js';
import { constant, type Value } from './value.js';

/** Where the value does not exist, unless its bounds rule that out. */
export function hazardOf(
  value: Value,
): Pick<Obligation, 'actual' | 'relation' | 'expected'> | undefined {
  const expected = constant(0n);
  if (value.kind === 'root' && value.operands[0].low < 0n)
    return { actual: value.operands[0], relation: '<', expected };
  if (value.kind !== 'quotient' && value.kind !== 'remainder') return undefined;
  const [, actual] = value.operands;
  return actual.low <= 0n && actual.high >= 0n ? { actual, relation: '=', expected } : undefined;
}
