// Binds a parsed formula to a circuit's ports, as arithmetic on polynomials over GF(2): modulo a
// field's polynomial, or carryless if there is no field.
import type { InputError } from '../errors.js';
import { plural, quote } from '../text.js';
import type { Field } from './field.js';
import type { Formula, Syntax } from './formula.js';
import { degreeOf } from './gf2x.js';
import { bindFormulas, type Condition, type Scope } from './scope.js';
import type { Word, Words } from './words.js';

/** A named value is one object wherever it is used, so walks should remember what they have seen. */
export type Expression =
  | { kind: 'constant'; value: bigint }
  /** The least significant first. */
  | { kind: 'ports'; ports: number[] }
  | { kind: 'sum' | 'product'; operands: Expression[] }
  | { kind: 'power'; base: Expression; exponent: bigint };

export type Equation = Condition<Expression>;

const MAX_EXPONENT_BITS = 1 << 16;
const MAX_CARRYLESS_DEGREE = 1 << 17;

export function bindEquations(
  formulas: readonly Formula[],
  words: Words,
  field: Field | undefined,
): Equation[] {
  const comparison = formulas.find(({ relation }) => relation !== '=');
  if (comparison) throw comparison.error(onlyForIntegers(comparison.relation));
  return bindFormulas<Expression>(formulas, [], words, (syntax, scope) =>
    new Binder(scope, field).bindSide(syntax),
  ).conditions;
}

function onlyForIntegers(operator: string): string {
  return `${quote(operator)} has no meaning with --field or --carryless, where there are only + - * ^ and =`;
}

class Binder {
  constructor(
    private readonly scope: Scope<Expression>,
    private readonly field: Field | undefined,
  ) {}

  bindSide(syntax: Syntax): Expression {
    const expression = this.#bind(syntax);
    if (!this.field && degreeBound(expression) > MAX_CARRYLESS_DEGREE) {
      throw this.#error(`its value may be more than ${MAX_CARRYLESS_DEGREE} bits wide`);
    }
    return expression;
  }

  #bind(syntax: Syntax): Expression {
    switch (syntax.kind) {
      case 'number':
        if (this.field && degreeOf(syntax.value) >= this.field.degree) {
          throw this.#error(
            `the constant 0x${syntax.value.toString(16)} does not fit the field's ${this.field.degree} bits`,
          );
        }
        return { kind: 'constant', value: syntax.value };
      case 'name':
        return this.scope.resolve(syntax, (word, ports) => this.#ports(word, ports));
      case 'operation':
        throw this.#error(onlyForIntegers(syntax.operator));
      case 'sum':
        return { kind: 'sum', operands: syntax.terms.map((term) => this.#bind(term)) };
      case 'product':
        return { kind: 'product', operands: syntax.factors.map((factor) => this.#bind(factor)) };
      case 'power':
        return {
          kind: 'power',
          base: this.#bind(syntax.base),
          exponent: this.#smallestExponent(syntax.exponent),
        };
    }
  }

  #ports(word: Word, ports: number[]): Expression {
    if (this.field?.basis && ports.length !== this.field.degree && ports.length > 1) {
      throw this.#error(
        `${quote(word.name)} has ${plural(ports.length, 'bit')}, and a word in this normal basis has ${this.field.degree}`,
      );
    }
    // Reducing an output would let a circuit that forgot to reduce pass as correct.
    if (word.isOutput && this.field && ports.length > this.field.degree) {
      throw this.#error(
        `output ${quote(word.name)} has ${plural(ports.length, 'bit')} and the field only ` +
          `${this.field.degree}; check --field, take a slice, or use --carryless`,
      );
    }
    return { kind: 'ports', ports };
  }

  /** In a field, a^(2^k) = a. */
  #smallestExponent(syntax: Syntax): bigint {
    const exponent = this.#exponent(syntax);
    if (!this.field?.isIrreducible || exponent === 0n) return exponent;
    return ((exponent - 1n) % ((1n << BigInt(this.field.degree)) - 1n)) + 1n;
  }

  #exponent(syntax: Syntax): bigint {
    const exponent = this.#integer(syntax);
    if (exponent < 0n)
      throw this.#error('an exponent is negative; the inverse of a in GF(2^k) is a^(2^k - 2)');
    return exponent;
  }

  #integer(syntax: Syntax): bigint {
    switch (syntax.kind) {
      case 'number':
        return this.#limited(syntax.value);
      case 'name':
        if (syntax.name === 'k' && this.field && !syntax.select && !this.scope.words.has('k'))
          return BigInt(this.field.degree);
        throw this.#error(
          `an exponent must be a number, not ${quote(syntax.name)}; ^ is a power, and XOR is +`,
        );
      case 'operation':
        throw this.#error(onlyForIntegers(syntax.operator));
      case 'sum':
        return syntax.terms.reduce(
          (sum, term, at) => sum + (syntax.negated[at] ? -1n : 1n) * this.#integer(term),
          0n,
        );
      case 'product':
        return syntax.factors.reduce(
          (product, factor) => this.#limited(product * this.#integer(factor)),
          1n,
        );
      case 'power': {
        const base = this.#integer(syntax.base);
        const exponent = this.#exponent(syntax.exponent);
        if (BigInt(binaryDigits(base) - 1) * exponent > MAX_EXPONENT_BITS)
          throw this.#exponentTooLarge();
        return this.#limited(base ** exponent);
      }
    }
  }

  #limited(value: bigint): bigint {
    if (binaryDigits(value) > MAX_EXPONENT_BITS) throw this.#exponentTooLarge();
    return value;
  }

  #exponentTooLarge(): InputError {
    return this.#error(`an exponent has more than ${MAX_EXPONENT_BITS} bits`);
  }

  #error(cause: string): InputError {
    return this.scope.formula.error(cause);
  }
}

function binaryDigits(value: bigint): number {
  return value.toString(2).length;
}

/** Bounds the degree in x of the value and of everything computed on the way to it. */
function degreeBound(expression: Expression): number {
  const bound = DEGREE_BOUNDS.get(expression) ?? boundAfresh(expression);
  DEGREE_BOUNDS.set(expression, bound);
  return bound;
}

const DEGREE_BOUNDS = new WeakMap<Expression, number>();

function boundAfresh(expression: Expression): number {
  switch (expression.kind) {
    case 'constant':
      return binaryDigits(expression.value) - 1;
    case 'ports':
      return expression.ports.length - 1;
    case 'sum':
      return expression.operands.reduce((most, operand) => Math.max(most, degreeBound(operand)), 0);
    case 'product':
      return expression.operands.reduce((sum, operand) => sum + degreeBound(operand), 0);
    case 'power': {
      const base = degreeBound(expression.base);
      return base && base * Math.max(1, Number(expression.exponent));
    }
  }
}
