// Exact integer arithmetic on a circuit's words. Each value knows bounds that it never leaves.

export interface Bounds {
  low: bigint;
  high: bigint;
}

/** A named value is one object wherever it is used, so walks should remember what they have seen. */
export type Value = Bounds &
  (
    | { kind: 'constant' }
    /** The least significant first. */
    | { kind: 'word'; ports: number[]; isSigned: boolean }
    | { kind: 'sum' | 'product'; operands: Value[] }
    /** The quotient is rounded down, so the remainder has the divisor's sign. */
    | { kind: 'quotient' | 'remainder'; operands: [dividend: Value, divisor: Value] }
    | { kind: 'root'; operands: [Value] }
  );

export const bitLength = (value: bigint): number =>
  value === 0n ? 0 : (value < 0n ? -value : value).toString(2).length;
export const powerOfTwo = (exponent: number): bigint => 1n << BigInt(exponent);
const least = (values: bigint[]): bigint => values.reduce((a, b) => (a < b ? a : b));
const most = (values: bigint[]): bigint => values.reduce((a, b) => (a > b ? a : b));
const spanning = (values: bigint[]): Bounds => ({ low: least(values), high: most(values) });

/** The bits that hold it: in two's complement if it can be negative. */
export function widthOf({ low, high }: Bounds): number {
  return low < 0n ? bitLength(most([~low, high])) + 1 : bitLength(high);
}

/** If the value is the constant 2^k, then k. */
export function exponentOf({ kind, low }: Value): number | undefined {
  return kind === 'constant' && low > 0n && (low & (low - 1n)) === 0n
    ? bitLength(low) - 1
    : undefined;
}

export function floorDivide(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor;
  return dividend < 0n !== divisor < 0n && quotient * divisor !== dividend
    ? quotient - 1n
    : quotient;
}

export function squareRoot(value: bigint): bigint {
  if (value <= 0n) return 0n;
  for (let root = powerOfTwo((bitLength(value) + 1) >> 1); ; ) {
    const next = (root + value / root) >> 1n;
    if (next >= root) return root;
    root = next;
  }
}

export const constant = (value: bigint): Value => ({ kind: 'constant', low: value, high: value });

export function word(ports: number[], isSigned: boolean): Value {
  const low = isSigned ? -powerOfTwo(ports.length - 1) : 0n;
  return { kind: 'word', ports, isSigned, low, high: low + powerOfTwo(ports.length) - 1n };
}

const isConstant = ({ kind }: Value): boolean => kind === 'constant';

export function sum(operands: Value[]): Value {
  const total = (bound: keyof Bounds): bigint =>
    operands.reduce((all, next) => all + next[bound], 0n);
  if (operands.every(isConstant)) return constant(total('low'));
  return operands.length === 1
    ? operands[0]
    : { kind: 'sum', operands, low: total('low'), high: total('high') };
}

export const negative = (value: Value): Value => product([constant(-1n), value]);

export function product(operands: Value[]): Value {
  const counts = new Map<Value, bigint>();
  for (const operand of operands) counts.set(operand, (counts.get(operand) ?? 0n) + 1n);
  let bounds: Bounds = { low: 1n, high: 1n };
  for (const [{ low, high }, count] of counts) {
    const powers = [low ** count, high ** count, ...(low < 0n && high > 0n ? [0n] : [])];
    bounds = spanning(powers.flatMap((power) => [power * bounds.low, power * bounds.high]));
  }
  if (operands.every(isConstant)) return constant(bounds.low);
  return operands.length === 1 ? operands[0] : { kind: 'product', operands, ...bounds };
}

/** The bounds hold where the divisor is not 0, which must be possible. */
export function quotient(dividend: Value, divisor: Value): Value {
  const divisors = [divisor.low, divisor.high, -1n, 1n].filter(
    (value) => value !== 0n && value >= divisor.low && value <= divisor.high,
  );
  const bounds = spanning(
    divisors.flatMap((by) => [floorDivide(dividend.low, by), floorDivide(dividend.high, by)]),
  );
  const operands: [Value, Value] = [dividend, divisor];
  return operands.every(isConstant)
    ? constant(bounds.low)
    : { kind: 'quotient', operands, ...bounds };
}

export function remainder(dividend: Value, divisor: Value): Value {
  const operands: [Value, Value] = [dividend, divisor];
  if (operands.every(isConstant))
    return constant(dividend.low - divisor.low * floorDivide(dividend.low, divisor.low));
  return {
    kind: 'remainder',
    operands,
    low: least([divisor.low + 1n, 0n]),
    high: most([divisor.high - 1n, 0n]),
  };
}

/** The bounds hold where the operand is not negative. */
export function root(operand: Value): Value {
  const [low, high] = [operand.low, operand.high].map(squareRoot);
  return isConstant(operand) ? constant(low) : { kind: 'root', operands: [operand], low, high };
}

/** The product without the partial products in its lowest columns. */
export function truncatedProduct(
  a: Extract<Value, { kind: 'word' }>,
  b: Extract<Value, { kind: 'word' }>,
  columns: number,
): Value {
  const from = (of: typeof a, first: number, end = of.ports.length): Value[] =>
    first >= of.ports.length
      ? [constant(0n)]
      : [
          constant(powerOfTwo(first)),
          word(of.ports.slice(first, end), of.isSigned && end === of.ports.length),
        ];
  const partial = Array.from({ length: Math.min(columns, a.ports.length) }, (_, bit) =>
    product([...from(a, bit, bit + 1), ...from(b, columns - bit)]),
  );
  return sum([...partial, product([...from(a, columns), b])]);
}

/** Each value that the roots are made of, once, after its own operands. */
export function partsOf(roots: readonly Value[]): Value[] {
  const parts = new Set<Value>();
  const visit = (value: Value): void => {
    if (parts.has(value)) return;
    if ('operands' in value) value.operands.forEach(visit);
    parts.add(value);
  };
  roots.forEach(visit);
  return [...parts];
}

export function partsOfSides(conditions: readonly { actual: Value; expected: Value }[]): Value[] {
  return partsOf(conditions.flatMap(({ actual, expected }) => [actual, expected]));
}
