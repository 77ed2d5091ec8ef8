// Compiles equations into gates, which turns "does it meet the formula?" into "is it zero?".
import type { Problem } from '../../binding.js';
import { Draft } from '../netlist/draft.js';
import { type Graph, TRUE } from '../netlist/graph.js';
import {
  addInto,
  type Bus,
  constantBus,
  karatsubaProduct,
  linearMap,
  reduceModulo,
  square,
} from '../netlist/polynomial-circuits.js';
import { orderGates } from '../netlist/term-order.js';
import type { Run, Steps } from '../run/run.js';
import type { Equation, Expression } from './equation.js';
import type { Field } from './field.js';

interface CompileParameters {
  field: Field | undefined;
  portCount: number;
  engine: Problem['engine'];
}

const KARATSUBA_LEAF_WIDTH = 20;

/** A graph whose inputs are the circuit's ports and whose outputs are all 0 when every equation holds. */
export function* compileEquations(
  equations: readonly Pick<Equation, 'actual' | 'expected'>[],
  parameters: CompileParameters,
  run: Run,
): Steps<Graph> {
  const { field, portCount, engine } = parameters;
  // Karatsuba's method means fewer gates to evaluate, but more terms to cancel in a reduction.
  const useKaratsuba = engine === 'auto' || engine === 'lanes';
  const draft = new Draft(run);
  const ports = draft.addInputs(portCount);

  function* reduced(bus: Bus): Steps<Bus> {
    return field ? yield* reduceModulo(draft, bus, field.modulus) : bus;
  }

  function* times(a: Bus, b: Bus): Steps<Bus> {
    const isConstant = (bus: Bus): boolean => bus.every((bit) => bit <= TRUE);
    const splits = useKaratsuba && !isConstant(a) && !isConstant(b);
    return yield* reduced(
      yield* karatsubaProduct(draft, a, b, splits ? KARATSUBA_LEAF_WIDTH : Infinity),
    );
  }

  // One bit is 0 or 1 in any basis.
  function* element(bits: Bus): Steps<Bus> {
    if (!field?.basis || bits.length === 1) return yield* reduced(bits);
    return yield* linearMap(draft, bits, field.basis.weights, field.degree);
  }

  function* squared(bus: Bus, count: number): Steps<Bus> {
    let value = bus;
    for (let step = 0; step < count; step++) value = yield* reduced(square(value));
    return value;
  }

  /** base^(2^length - 1), in a logarithmic number of products. */
  function* toOnes(base: Bus, length: number): Steps<Bus> {
    if (length === 1) return base;
    const shift = length % 2 === 1 ? 1 : length / 2;
    const high = yield* toOnes(base, length - shift);
    return yield* times(yield* squared(high, shift), shift === 1 ? base : high);
  }

  const known = new Map<Expression, Bus>();
  function* visit(expression: Expression): Steps<Bus> {
    const value = known.get(expression) ?? (yield* build(expression));
    known.set(expression, value);
    return value;
  }

  function* build(expression: Expression): Steps<Bus> {
    if (expression.kind === 'constant') return constantBus(expression.value);
    if (expression.kind === 'ports')
      return yield* element(expression.ports.map((port) => ports[port]));
    let value = constantBus(expression.kind === 'sum' ? 0n : 1n);
    if (expression.kind === 'power') {
      const base = yield* visit(expression.base);
      for (const [digits] of expression.exponent.toString(2).matchAll(/1+|0+/g)) {
        value = yield* squared(value, digits.length);
        if (digits[0] === '1') value = yield* times(value, yield* toOnes(base, digits.length));
      }
      return value;
    }
    for (const operand of expression.operands) {
      const next = yield* visit(operand);
      value = expression.kind === 'sum' ? addInto(draft, value, next) : yield* times(value, next);
    }
    return value;
  }

  const differences: Bus[] = [];
  for (const { actual, expected } of equations) {
    differences.push(yield* visit({ kind: 'sum', operands: [actual, expected] }));
  }
  return yield* orderGates(draft, differences.flat());
}
