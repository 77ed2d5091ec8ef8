// Restates an equation as one that rewriting can prove: a polynomial in words is a multiple of a
// power of two, which is so large that the equation follows.
import {
  bitLength,
  constant,
  exponentOf,
  negative,
  powerOfTwo,
  product,
  sum,
  type Value,
} from './value.js';

/** Any value that is neither a sum nor a product is a factor. */
export interface Term {
  coefficient: bigint;
  factors: Value[];
}

export interface Congruence {
  terms: Term[];
  width: number;
  /**
   * With this, a word is also added: the lowest `bits` of `of`, below `under` if that is given.
   * The equation follows whatever those bits are.
   */
  hidden?: { bits: number; of: Value; under?: Value };
}

const MAX_TERMS = 4096;
const MAX_MONOMIALS = 2 ** 24;

/** For `value / 2^k` or `value % 2^k`. */
function byPowerOfTwo(value: Value, kind: 'quotient' | 'remainder'): [Value, number] | undefined {
  if (value.kind !== kind) return undefined;
  const exponent = exponentOf(value.operands[1]);
  return exponent === undefined ? undefined : [value.operands[0], exponent];
}

/** The value as bits `shift` and up of `source`, and only `length` of them if that is given. */
function windowOf(value: Value): { source: Value; shift: number; length?: number } {
  const low = byPowerOfTwo(value, 'remainder');
  const high = byPowerOfTwo(value, 'quotient');
  if (low) {
    const inner = windowOf(low[0]);
    return { ...inner, length: Math.min(low[1], inner.length ?? Infinity) };
  }
  if (!high) return { source: value, shift: 0 };
  const { source, shift, length } = windowOf(high[0]);
  return { source, shift: shift + high[1], length: length && Math.max(length - high[1], 0) };
}

export function congruenceOf(actual: Value, expected: Value): Congruence | undefined {
  let [left, right] = [actual, expected];
  const isWindow = (value: Value): boolean => windowOf(value).source !== value;
  const hasWindow = (value: Value): boolean =>
    isWindow(value) || (value.kind === 'sum' && value.operands.some(isWindow));
  if (hasWindow(left) && !hasWindow(right)) [left, right] = [right, left];
  if (right.kind === 'sum' && hasWindow(right)) {
    const at = right.operands.findIndex(isWindow);
    left = sum([left, ...right.operands.toSpliced(at, 1).map(negative)]);
    right = right.operands[at];
  }
  const { source, shift, length } = windowOf(right);
  // Two numbers in the range of a window are equal if they are congruent.
  if (length !== undefined && (left.low < 0n || bitLength(left.high) > length))
    return exactly(sum([left, negative(right)]), 0);
  const wrapped = length === undefined ? undefined : byPowerOfTwo(left, 'remainder');
  if (wrapped && wrapped[1] === length) left = wrapped[0];
  const difference = sum([product([constant(powerOfTwo(shift)), left]), negative(source)]);
  const congruence = exactly(difference, shift);
  if (!congruence) return undefined;
  if (length !== undefined) congruence.width = Math.max(shift + length, 1);
  if (shift > 0)
    congruence.hidden = { bits: shift, of: source, under: left.kind === 'word' ? left : undefined };
  return congruence;
}

/** The only multiple of 2^width that the difference, with the hidden bits, can be is 0. */
function exactly(difference: Value, hiddenBits: number): Congruence | undefined {
  const terms = termsOf(difference);
  const extremes = [difference.low, difference.high + powerOfTwo(hiddenBits) - 1n];
  return terms && { terms, width: Math.max(...extremes.map(bitLength), 1) };
}

/** Undefined if there would be too many. */
export function termsOf(root: Value): Term[] | undefined {
  const known = new Map<Value, Term[] | undefined>();
  const visit = (value: Value): Term[] | undefined => {
    if (!known.has(value)) known.set(value, expand(value));
    return known.get(value);
  };
  const expand = (value: Value): Term[] | undefined => {
    if (value.kind === 'constant') return [{ coefficient: value.low, factors: [] }];
    if (value.kind !== 'sum' && value.kind !== 'product')
      return [{ coefficient: 1n, factors: [value] }];
    let terms = visit(value.operands[0]);
    for (const operand of value.operands.slice(1)) {
      const next = visit(operand);
      if (!terms || !next) return undefined;
      const count = value.kind === 'sum' ? terms.length + next.length : terms.length * next.length;
      if (count > MAX_TERMS) return undefined;
      terms =
        value.kind === 'sum'
          ? [...terms, ...next]
          : terms.flatMap((a) => next.map((b) => times(a, b)));
      if (terms.some(({ factors }) => factors.length > 64)) return undefined;
    }
    return terms;
  };
  const terms = visit(root);
  const monomials = ({ factors }: Term): number =>
    factors.reduce((count, { low, high }) => count * bitLength(high - low), 1);
  return terms && terms.reduce((count, term) => count + monomials(term), 0) <= MAX_MONOMIALS
    ? terms
    : undefined;
}

function times(a: Term, b: Term): Term {
  return { coefficient: a.coefficient * b.coefficient, factors: [...a.factors, ...b.factors] };
}
