// The divisions and square roots that a specification may be about.
import type { IntegerSpec } from '../spec/integer/bind.js';
import {
  exponentOf,
  partsOf,
  partsOfSides,
  squareRoot,
  type Value,
} from '../spec/integer/value.js';

export type WordValue = Extract<Value, { kind: 'word' }>;

/** Of an unsigned input word times 2^shift. Without a divisor it is a square root. */
export interface Operation {
  operand: WordValue;
  shift: number;
  /** A constant, or another such word. */
  divisor?: Value;
}

export type Role = 'result' | 'remainder';

const MAX_OPERATIONS = 12;

export const widthOfOperand = ({ operand, shift }: Operation): number =>
  operand.ports.length + shift;

export function resultsOf({ divisor }: Operation, x: bigint, d: bigint): Record<Role, bigint> {
  const result = divisor ? x / d : squareRoot(x);
  return { result, remainder: x - result * (divisor ? d : result) };
}

/** What a word with these values on some samples seems to be. */
export function roleOf(values: bigint[], wanted: Record<Role, bigint>[]): Role | undefined {
  return (['result', 'remainder'] as const).find((role) =>
    values.every((value, at) => value === wanted[at][role]),
  );
}

const hasOutput = (value: Value, operandCount: number): boolean =>
  partsOf([value]).some((part) => part.kind === 'word' && part.ports[0] >= operandCount);

/** Whether it divides, takes a root, or multiplies an output by a word. Rewriting seldom helps then. */
export function isAboutDivision({ conditions }: IntegerSpec, operandCount: number): boolean {
  return partsOfSides(conditions).some((part) => {
    if (part.kind === 'quotient' || part.kind === 'remainder')
      return exponentOf(part.operands[1]) === undefined;
    const variables =
      part.kind === 'product' ? part.operands.filter(({ kind }) => kind !== 'constant') : [];
    return part.kind === 'root' || (variables.length > 1 && hasOutput(part, operandCount));
  });
}

/** Those that the formulas name, or else those that they might imply, as `x = q*d + r` does. */
export function operationsIn({ conditions }: IntegerSpec, operandCount: number): Operation[] {
  const parts = partsOfSides(conditions);
  const isInput = (value: Value): value is WordValue =>
    value.kind === 'word' && !value.isSigned && value.ports[0] < operandCount;
  const scaled = (value: Value): Pick<Operation, 'operand' | 'shift'>[] => {
    if (isInput(value)) return [{ operand: value, shift: 0 }];
    if (value.kind !== 'product' || value.operands.length !== 2) return [];
    const [operand, factor] = value.operands.toSorted(
      (a, b) => Number(isInput(b)) - Number(isInput(a)),
    );
    const shift = exponentOf(factor);
    return isInput(operand) && shift !== undefined ? [{ operand, shift }] : [];
  };
  const isDivisor = (value: Value): boolean =>
    isInput(value) ||
    (value.kind === 'constant' && value.low > 0n && exponentOf(value) === undefined);
  const named = parts.flatMap((part): Operation[] => {
    if (part.kind === 'root') return scaled(part.operands[0]);
    const isDivision =
      (part.kind === 'quotient' || part.kind === 'remainder') && isDivisor(part.operands[1]);
    return isDivision
      ? scaled(part.operands[0]).map((operand) => ({ ...operand, divisor: part.operands[1] }))
      : [];
  });
  const mayImply =
    parts.some((part) => part.kind === 'product' && hasOutput(part, operandCount)) ||
    conditions.some(({ relation }) => relation !== '=');
  const implied = (mayImply ? parts.flatMap(scaled) : []).flatMap((operand) => [
    ...parts.filter(isDivisor).map((divisor) => ({ ...operand, divisor })),
    operand,
  ]);
  const distinct = new Map<string, Operation>();
  for (const operation of [...named, ...implied] as Operation[]) {
    const { operand, shift, divisor } = operation;
    const ofDivisor = divisor?.kind === 'word' ? divisor.ports : [];
    if (!ofDivisor.some((port) => operand.ports.includes(port)))
      distinct.set(`${operand.ports} ${shift} ${ofDivisor} ${divisor?.low}`, operation);
  }
  return [...distinct.values()].slice(0, MAX_OPERATIONS);
}
