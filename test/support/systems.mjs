// Seeded random Boolean polynomials. One is a list of terms, and a term a mask of its variables.
import { Random, range } from './random.mjs';

export function randomSystem(seed, variables, count) {
  const random = new Random(seed);
  const term = () =>
    range(random.below(4)).reduce((mask) => mask | (1 << random.below(variables)), 0);
  return range(count).map(() => range(random.between(1, 5)).map(term));
}

export const namesIn = (term) =>
  range(31)
    .filter((at) => (term >> at) & 1)
    .map((at) => `v${at}`);

export const textOf = (terms) => terms.map((term) => namesIn(term).join('*') || '1').join(' + ');

export const vanishesAt = (terms, point) =>
  terms.filter((term) => (term & point) === term).length % 2 === 0;

export const zerosOf = (system, variables) =>
  range(2 ** variables).filter((point) => system.every((terms) => vanishesAt(terms, point)));
