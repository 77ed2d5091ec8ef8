// Computes a formula's value on numbers. Counterexamples are replayed with this, which shares no
// arithmetic with the gates that the formula is compiled to.
import type { Relation } from '../formula.js';
import type { Obligation } from './bind.js';
import { floorDivide, partsOf, squareRoot, type Value } from './value.js';

/** Gives the number that some ports spell, without a sign. */
type Reader = (ports: number[]) => bigint;

/** Undefined after a division by 0, or the root of a negative number. */
export function evaluator(root: Value): (read: Reader) => bigint | undefined {
  const parts = partsOf([root]);
  const places = new Map(parts.map((part, at) => [part, at]));
  const operandsOf = parts.map((part) =>
    'operands' in part ? part.operands.map((operand) => places.get(operand) as number) : [],
  );
  return (read) => {
    const known: bigint[] = [];
    for (const [at, part] of parts.entries()) {
      const value = compute(
        part,
        operandsOf[at].map((operand) => known[operand]),
        read,
      );
      if (value === undefined) return undefined;
      known.push(value);
    }
    return known.at(-1);
  };
}

function compute(value: Value, operands: bigint[], read: Reader): bigint | undefined {
  const [a, b] = operands;
  switch (value.kind) {
    case 'constant':
      return value.low;
    case 'word':
      return value.isSigned
        ? BigInt.asIntN(value.ports.length, read(value.ports))
        : read(value.ports);
    case 'sum':
      return operands.reduce((x, y) => x + y);
    case 'product':
      return operands.reduce((x, y) => x * y);
    case 'quotient':
      return b === 0n ? undefined : floorDivide(a, b);
    case 'remainder':
      return b === 0n ? undefined : a - b * floorDivide(a, b);
    case 'root':
      return a < 0n ? undefined : squareRoot(a);
  }
}

export function holds(left: bigint, relation: Relation, right: bigint): boolean {
  if (left === right) return relation === '=' || relation === '<=' || relation === '>=';
  return relation === '!=' || relation[0] === (left < right ? '<' : '>');
}

/** A condition with a side that has no value does not hold. */
export function tester({ actual, relation, expected }: Obligation): (read: Reader) => boolean {
  const sides = [actual, expected].map(evaluator);
  return (read) => {
    const [left, right] = sides.map((side) => side(read));
    return left !== undefined && right !== undefined && holds(left, relation, right);
  };
}
