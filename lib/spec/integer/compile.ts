// Compiles integer values and conditions into gates.
import type { Draft } from '../../netlist/draft.js';
import { FALSE, type Literal, TRUE } from '../../netlist/graph.js';
import {
  anyOf,
  BitHeap,
  bitsOfConstant,
  type Integer,
  isAtLeast,
  negateIf,
  resized,
  rippleAdd,
  signOf,
  unsigned,
} from '../../netlist/integer-circuits.js';
import type { Bus } from '../../netlist/polynomial-circuits.js';
import { longDivision, longRoot } from '../../netlist/recurrences.js';
import type { Steps } from '../../run/run.js';
import type { Obligation } from './bind.js';
import { exponentOf, partsOf, product, type Value, widthOf } from './value.js';

export class IntegerCompiler {
  readonly #known = new Map<Value, Integer>();

  constructor(
    private readonly draft: Draft,
    private readonly ports: readonly Literal[],
  ) {}

  *integerOf(root: Value): Steps<Integer> {
    for (const value of partsOf([root])) {
      if (this.#known.has(value)) continue;
      const bits = resized(yield* this.#build(value), widthOf(value));
      this.#known.set(value, { bits, isSigned: value.low < 0n });
    }
    return this.#known.get(root) as Integer;
  }

  /** The condition holds when all of these are 0. */
  *faultsOf({
    actual,
    relation,
    expected,
  }: Pick<Obligation, 'actual' | 'relation' | 'expected'>): Steps<Bus> {
    const sides = [yield* this.integerOf(actual), yield* this.integerOf(expected)];
    const width = Math.max(...sides.map(({ bits }) => bits.length)) + 1;
    // With the sign inverted, the order is that of unsigned numbers.
    const [left, right] = sides.map((side) => resized(side, width).with(-1, signOf(side) ^ 1));
    if (relation === '=' || relation === '!=') {
      const differences = left.map((bit, at) => this.draft.xor(bit, right[at]));
      return relation === '=' ? differences : [anyOf(this.draft, differences) ^ 1];
    }
    const [x, y] = relation === '<' || relation === '>=' ? [left, right] : [right, left];
    return [isAtLeast(this.draft, x, y) ^ (relation.length - 1)];
  }

  *allHold(conditions: readonly Obligation[]): Steps<Literal> {
    let all = TRUE;
    for (const condition of conditions)
      all = this.draft.and(all, anyOf(this.draft, yield* this.faultsOf(condition)) ^ 1);
    return all;
  }

  /** Its operands are known. The result need only be right in the value's width. */
  *#build(value: Value): Steps<Integer> {
    if (value.kind === 'constant') return unsigned(bitsOfConstant(value.low, widthOf(value)));
    if (value.kind === 'word') return unsigned(value.ports.map((port) => this.ports[port]));
    const operands = value.operands.map((operand) => this.#known.get(operand) as Integer);
    if (value.kind === 'root')
      return unsigned((yield* longRoot(this.draft, operands[0].bits)).result);
    if (value.kind === 'product') return yield* this.#product(value.operands, operands);
    if (value.kind === 'sum') {
      const heap = new BitHeap(this.draft, widthOf(value));
      for (const operand of operands) heap.add(operand);
      return unsigned(yield* heap.total());
    }
    const shift = exponentOf(value.operands[1]);
    if (shift === undefined) return (yield* this.#division(operands[0], operands[1]))[value.kind];
    const bits = resized(operands[0], shift + widthOf(value));
    return unsigned(value.kind === 'quotient' ? bits.slice(shift) : bits);
  }

  *#product(values: Value[], factors: Integer[]): Steps<Integer> {
    let [bounds, result] = [values[0], factors[0]];
    for (let at = 1; at < factors.length; at++) {
      bounds = product([bounds, values[at]]);
      const heap = new BitHeap(this.draft, widthOf(bounds));
      yield* heap.addProduct(result, factors[at]);
      result = { bits: yield* heap.total(), isSigned: bounds.low < 0n };
    }
    return result;
  }

  /** Divides the magnitudes. If the signs differ and something is left, it rounds the other way. */
  *#division(
    dividend: Integer,
    divisor: Integer,
  ): Steps<Record<'quotient' | 'remainder', Integer>> {
    const { draft } = this;
    const [x, d] = [dividend, divisor].map((value) => negateIf(draft, signOf(value), value.bits));
    const { result, remainder } = yield* longDivision(draft, x, d);
    const signsDiffer = draft.xor(signOf(dividend), signOf(divisor));
    const roundsOut = draft.and(signsDiffer, anyOf(draft, remainder));
    const width = Math.max(x.length, d.length) + 2;
    const adjusted = (magnitude: Bus, isNegative: Literal, step: Bus): Integer => ({
      bits: rippleAdd(
        draft,
        negateIf(draft, isNegative, resized(unsigned(magnitude), width)),
        step.map((bit) => draft.and(bit, roundsOut)),
        FALSE,
      ).slice(0, -1),
      isSigned: true,
    });
    return {
      quotient: adjusted(result, signsDiffer, bitsOfConstant(-1n, width)),
      remainder: adjusted(remainder, signOf(dividend), resized(divisor, width)),
    };
  }
}
