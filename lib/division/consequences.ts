// What follows once some output words are known to be a quotient, a root or a remainder. With q for
// the result, the remainder is x - q*d or x - q^2, so a formula becomes a polynomial in words.
import type { Obligation } from '../spec/integer/bind.js';
import { termsOf } from '../spec/integer/identity.js';
import { powerOfTwo, type Value } from '../spec/integer/value.js';
import type { Plan } from './reference.js';

/** By monomial: the numbers of its atoms, sorted, each with a comma after it. */
type Polynomial = Map<string, bigint>;

const MAX_TERMS = 4096;
const number = (value: bigint): Polynomial => new Map(value === 0n ? [] : [['', value]]);

/** sum + a * b */
function withProduct(sum: Polynomial, a: Polynomial, b: Polynomial): Polynomial {
  const result = new Map(sum);
  for (const [first, x] of a) {
    for (const [second, y] of b) {
      const monomial = (`${first}${second}`.match(/\d+,/g) ?? []).sort().join('');
      const total = (result.get(monomial) ?? 0n) + x * y;
      if (total === 0n) result.delete(monomial);
      else result.set(monomial, total);
    }
  }
  return result;
}

const minus = (a: Polynomial, b: Polynomial): Polynomial => withProduct(a, b, number(-1n));
const times = (a: Polynomial, b: Polynomial): Polynomial => withProduct(new Map(), a, b);

/** False only means that it was not seen to follow. */
export function follows(
  { actual, relation, expected }: Obligation,
  { operation, roles }: Plan,
): boolean {
  const atoms = new Map<unknown, number>();
  const atom = (key: unknown): Polynomial => {
    if (!atoms.has(key)) atoms.set(key, atoms.size);
    return new Map([[`${atoms.get(key)},`, 1n]]);
  };
  const { operand, shift, divisor } = operation;
  const x = times(atom(operand), number(powerOfTwo(shift)));
  const d = divisor && (divisor.kind === 'constant' ? number(divisor.low) : atom(divisor));
  const result = atom('result');
  const known = { result, remainder: minus(x, times(result, d ?? result)) };
  const room = minus(d ? minus(d, number(1n)) : times(result, number(2n)), known.remainder);

  const is = (value: Value, wanted: Polynomial | undefined): boolean =>
    wanted !== undefined && minus(expand(value), wanted).size === 0;
  const ofFactor = (value: Value): Polynomial => {
    const role = value.kind === 'word' && roles.get(value);
    if (role) return known[role];
    if (value.kind === 'root' && !d && is(value.operands[0], x)) return result;
    const isOurs =
      (value.kind === 'quotient' || value.kind === 'remainder') &&
      is(value.operands[0], x) &&
      is(value.operands[1], d);
    return isOurs ? known[value.kind === 'quotient' ? 'result' : 'remainder'] : atom(value);
  };
  const expanded = new Map<Value, Polynomial>();
  const expand = (value: Value): Polynomial => {
    let sum = expanded.get(value);
    if (sum) return sum;
    sum = new Map();
    for (const { coefficient, factors } of termsOf(value) ?? [
      { coefficient: 1n, factors: [value] },
    ]) {
      sum = withProduct(sum, number(coefficient), factors.map(ofFactor).reduce(times, number(1n)));
      if (sum.size > MAX_TERMS) return atom(value);
    }
    expanded.set(value, sum);
    return sum;
  };

  const excess = minus(expand(actual), expand(expected));
  if (relation === '=' || relation === '!=') return relation === '=' && excess.size === 0;
  // It says that this is not negative, and so it is if it exceeds one of those by a natural number.
  const slack = minus(
    relation[0] === '>' ? excess : minus(new Map(), excess),
    number(relation.length === 1 ? 1n : 0n),
  );
  return [number(0n), result, known.remainder, room].some((natural) =>
    [...minus(slack, natural)].every(
      ([monomial, coefficient]) => monomial === '' && coefficient > 0n,
    ),
  );
}
