// From logic to its word-level polynomial: a guess from values, and then a proof of the guess.
import { type EngineSettings, solve } from '../core/solve.js';
import { extend, inputLiteral } from '../netlist/graph.js';
import { Random } from '../random.js';
import type { Run, Steps } from '../run/run.js';
import { compileEquations } from '../spec/compile.js';
import type { Expression } from '../spec/equation.js';
import type { Field } from '../spec/field.js';
import { inputGroups, valueOfPorts } from '../spec/words.js';
import { WordAlgebra } from './algebra.js';
import type { Arithmetic } from './arithmetic.js';
import { guessDense, isSmall } from './dense-guess.js';
import { toExpression, type WordPolynomial } from './polynomial.js';
import { guessSparse, probe } from './sparse-guess.js';
import { sampleElements, type WordFunction } from './word-function.js';

export const DEFAULT_MAX_TERMS = 256;
// Finding roots takes the square of this many products for each bit of the field.
const MAX_SPARSE_TERMS = 30;

export function* guessPolynomial(
  wordFunction: WordFunction,
  field: Arithmetic,
  maxTerms: number,
): Steps<WordPolynomial | undefined> {
  const random = new Random(1);
  const probeOnce = (): ReturnType<typeof probe> =>
    probe(wordFunction, field, Math.min(maxTerms, MAX_SPARSE_TERMS), random);
  if (isSmall(wordFunction.inputs.length, field.degree)) {
    const isTooLong = maxTerms <= MAX_SPARSE_TERMS && !(yield* probeOnce());
    return isTooLong ? undefined : yield* guessDense(wordFunction, field, maxTerms);
  }
  // In a small field two terms often agree at the chosen point, or its powers come round too soon.
  const SMALL_DEGREE = 20;
  const SMALL_FIELD_TRIES = 20;
  for (let tries = field.degree < SMALL_DEGREE ? SMALL_FIELD_TRIES : 1; tries > 0; tries--) {
    const probed = yield* probeOnce();
    if (!probed) return undefined;
    const guess = yield* guessSparse(wordFunction, probed, field, random);
    if (guess && (yield* fitsSamples(wordFunction, guess, field))) return guess;
  }
  return undefined;
}

export function* fitsSamples(
  wordFunction: WordFunction,
  guess: WordPolynomial,
  field: Arithmetic,
): Steps<boolean> {
  const SAMPLES = 8;
  const random = new Random(0);
  const points = Array.from({ length: SAMPLES }, () =>
    wordFunction.inputs.map(({ length }) => random.bits(length)),
  );
  const algebra = new WordAlgebra(field);
  for (const [at, value] of (yield* sampleElements(wordFunction, points, field.field)).entries()) {
    if (value !== (yield* algebra.valueAt(guess, points[at]))) return false;
  }
  return true;
}

/** The engines that proved it, or the bits of each input word where it is wrong. */
type Check = { engines: string[] } | { wrongAt: bigint[] };

/** With no field, the polynomial is carryless. */
export async function checkPolynomial(
  { graph, inputs, output }: WordFunction,
  polynomial: WordPolynomial,
  field: Field | undefined,
  settings: EngineSettings,
  run: Run,
): Promise<Check> {
  const feeds: number[] = [];
  const portsOf = (literals: readonly number[]): Expression => ({
    kind: 'ports',
    ports: literals.map((literal) => feeds.push(literal) - 1),
  });
  const words = inputs.map((bits) => portsOf(bits.map(inputLiteral)));
  const equation = { actual: portsOf(output), expected: toExpression(polynomial, words) };
  const parameters = { field, portCount: feeds.length, engine: settings.engine };
  const checker = await run.stage('spec', compileEquations([equation], parameters, run));
  const circuit = await run.stage('spec', extend(graph, checker, feeds));
  const groups = inputGroups(inputs, graph.inputCount);
  const answer = await solve({ ...settings, circuit, groups, goal: 'findOne' }, run);
  if (!answer.witness) return { engines: answer.outputs.map(({ engine }) => engine) };
  return { wrongAt: inputs.map((bits) => valueOfPorts(bits, answer.witness.inputs)) };
}
