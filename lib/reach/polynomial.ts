// The polynomial whose roots are a set of states.
import type { Diagram } from '../../binding.js';
import { termsOf } from '../algebra/diagram.js';
import type { Steps } from '../run/run.js';
import type { Field } from '../spec/field.js';
import { Arithmetic } from '../word-level/arithmetic.js';
import { formatPolynomial, sumOf } from '../word-level/polynomial.js';

/** @param variables The diagram's variable for each bit of a state. */
export function* vanishingPolynomial(
  states: Diagram,
  variables: readonly number[],
  field: Field,
): Steps<string> {
  const arithmetic = new Arithmetic(field);
  const weights: bigint[] = [];
  for (const [bit, variable] of variables.entries())
    weights[variable] = field.basis?.weights[bit] ?? 1n << BigInt(bit);
  let product = [1n];
  for (const term of termsOf(states, weights)) {
    const root = term.reduce((sum, weight) => sum ^ weight, 0n);
    const shifted = [0n, ...product];
    for (const [power, coefficient] of product.entries()) {
      shifted[power] ^= arithmetic.multiply(coefficient, root);
      if (power % 256 === 0) yield;
    }
    product = shifted;
  }
  const terms = product.map((coefficient, power) => ({
    coefficient,
    powers: power > 0 ? [[0, BigInt(power)] as const] : [],
  }));
  return formatPolynomial(sumOf(terms), ['T']);
}
