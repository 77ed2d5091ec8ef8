// Guesses a polynomial of few terms from a few values, after Ben-Or and Tiwari.
//
// At the points g, g², g³, … each term is a geometric sequence, so their sum obeys a recurrence
// whose roots are the terms' values at g. Scaling one variable then shows its exponent in each term.
import type { Random } from '../random.js';
import type { Steps } from '../run/run.js';
import type { Arithmetic } from './arithmetic.js';
import { sumOf, type WordPolynomial } from './polynomial.js';
import { divide, rootsOf, shortestRecurrence, type Univariate } from './univariate.js';
import { POINTS_PER_PASS, sampleElements, type WordFunction } from './word-function.js';

// The values beyond those that fix the recurrence, which it must foretell.
const CHECKS = 4;
const MAX_SEARCH_STEPS = 1 << 15;

/** The values along one geometric sequence of points. */
interface Probe {
  points: bigint[][];
  values: bigint[];
  recurrence: Univariate;
}

/** Nothing only if the polynomial surely has more terms, since no recurrence is longer than it. */
export function* probe(
  wordFunction: WordFunction,
  field: Arithmetic,
  maxTerms: number,
  random: Random,
): Steps<Probe | undefined> {
  const ratios = wordFunction.inputs.map(() => random.bits(field.degree) || 1n);
  const points = [ratios.map(() => 1n)];
  const values: bigint[] = [];
  for (;;) {
    const length = Math.min(values.length + POINTS_PER_PASS, 2 * maxTerms + CHECKS);
    while (points.length < length)
      points.push(points[points.length - 1].map((value, at) => field.multiply(value, ratios[at])));
    values.push(...(yield* sampleElements(wordFunction, points.slice(values.length), field.field)));
    const recurrence = yield* shortestRecurrence(values, field);
    const count = recurrence.length - 1;
    if (count > maxTerms) return undefined;
    if (2 * count + CHECKS <= length) return { points, values, recurrence };
  }
}

export function* guessSparse(
  wordFunction: WordFunction,
  { points, values, recurrence }: Probe,
  field: Arithmetic,
  random: Random,
): Steps<WordPolynomial | undefined> {
  const count = recurrence.length - 1;
  const roots = yield* rootsOf(recurrence, field, random);
  if (!roots || roots.includes(0n)) return undefined;

  const scale = random.bits(field.degree) || 1n;
  const scaled = wordFunction.inputs.flatMap((_, word) =>
    points.slice(0, count).map((point) => point.with(word, field.multiply(point[word], scale))),
  );
  const scaledValues = yield* sampleElements(wordFunction, scaled, field.field);
  const logarithm = logarithmsTo(scale, field);
  const terms = [];
  for (const root of roots) {
    // Weighing a sequence by the other roots' polynomial leaves only this term.
    const { quotient } = divide(recurrence, [root, 1n], field);
    const weigh = (sequence: bigint[], first: number): bigint =>
      quotient.reduce((sum, weight, at) => sum ^ field.multiply(weight, sequence[first + at]), 0n);
    const own = weigh(values, 0);
    const powers: [number, bigint][] = [];
    for (const word of wordFunction.inputs.keys()) {
      const exponent = yield* logarithm(
        field.multiply(weigh(scaledValues, word * count), field.inverse(own)),
      );
      if (exponent === undefined) return undefined;
      if (exponent > 0n) powers.push([word, exponent]);
    }
    const atRoot = quotient.reduceRight((sum, weight) => field.multiply(sum, root) ^ weight, 0n);
    terms.push({ coefficient: field.multiply(own, field.inverse(atRoot)), powers });
  }
  return sumOf(terms);
}

/** Finds the exponents that have few ones, or few zeros. A circuit of low degree has no others. */
function logarithmsTo(
  base: bigint,
  field: Arithmetic,
): (power: bigint) => Steps<bigint | undefined> {
  const places = new Map(
    field.conjugates(base).map((conjugate, place) => [conjugate.toString(32), place]),
  );
  let inverses: bigint[] | undefined;
  function* search(power: bigint, ones: number, below: number): Steps<bigint | undefined> {
    if (ones === 1) {
      const place = places.get(power.toString(32));
      return place !== undefined && place < below ? 1n << BigInt(place) : undefined;
    }
    inverses ??= field.conjugates(field.inverse(base));
    for (let place = 1; place < below; place++) {
      const rest = yield* search(field.multiply(power, inverses[place]), ones - 1, place);
      if (rest !== undefined) return rest | (1n << BigInt(place));
    }
    yield;
    return undefined;
  }
  return function* (power) {
    if (power <= 1n) return power === 1n ? 0n : undefined;
    for (
      let ones = 1, steps = 1;
      steps <= MAX_SEARCH_STEPS && ones < field.degree;
      steps *= field.degree / ones++
    ) {
      const exponent = yield* search(power, ones, field.degree);
      if (exponent !== undefined) return exponent;
      const complement = yield* search(field.inverse(power), ones, field.degree);
      if (complement !== undefined) return field.order - complement;
    }
    return undefined;
  };
}
