// Looks for words, a field and polynomials that fit a netlist, and proves the simplest.
import { type EngineSettings, joinEngines } from '../core/solve.js';
import { TRUE } from '../netlist/graph.js';
import type { Netlist } from '../netlist/netlist.js';
import type { Run, Steps } from '../run/run.js';
import { type Field, fieldOf, optimalFields, standardFields } from '../spec/field.js';
import { fromExponents } from '../spec/gf2x.js';
import { valueOfPorts, type Word, type Words } from '../spec/words.js';
import { checkPolynomial, fitsSamples, guessPolynomial } from '../word-level/abstract.js';
import { WordAlgebra } from '../word-level/algebra.js';
import { Arithmetic } from '../word-level/arithmetic.js';
import { blockOf, isolate, modulesBelow, shapeOf } from '../word-level/blocks.js';
import { type BlockReport, Composer } from '../word-level/compose.js';
import { constant, sumOf, type WordPolynomial } from '../word-level/polynomial.js';
import { sampleBits, type WordFunction } from '../word-level/word-function.js';
import { guessModulus } from './modulus.js';
import { logicOf, namedReadings, type Reading, recoveredReadings } from './readings.js';

export interface Finding {
  reading: Reading;
  /** None for a carryless product. */
  field: Field | undefined;
  /** By output word. */
  polynomials: WordPolynomial[];
}

export type Outcome =
  | (Finding & { engine: string; blocks?: BlockReport[] })
  /** It fits random inputs, but not these. */
  | (Finding & { wrongAt: bigint[] })
  | undefined;

interface SearchParameters {
  field: Field | undefined;
  /** Whether other fields may be tried. */
  isFieldOpen: boolean;
  maxTerms: number;
  settings: EngineSettings;
}

// Without a field to go by, a long polynomial says nothing: any small function has one.
const MAX_TERMS_IN_GUESSED_FIELD = 14;
const MAX_DEGREE = 8192;

const widest = (words: Word[]): Word =>
  words.reduce((most, word) => (word.ports.length > most.ports.length ? word : most));

export async function search(
  netlist: Netlist,
  words: Words,
  parameters: SearchParameters,
  run: Run,
): Promise<Outcome> {
  const composed = await searchBlocks(netlist, words, parameters, run);
  if (composed) return composed;
  const finding = await run.stage('guess', simplestGuess(netlist, words, parameters));
  if (!finding) return undefined;
  const { reading, field, polynomials } = finding;
  const engines: string[] = [];
  for (const [at, output] of reading.outputs.entries()) {
    const check = await checkPolynomial(
      logicOf(netlist, reading, output),
      polynomials[at],
      field,
      parameters.settings,
      run,
    );
    if ('wrongAt' in check) return { ...finding, ...check };
    engines.push(joinEngines(check.engines));
  }
  return { ...finding, engine: joinEngines(engines.flatMap((joined) => joined.split('+'))) };
}

async function searchBlocks(
  netlist: Netlist,
  words: Words,
  parameters: SearchParameters,
  run: Run,
): Promise<Outcome> {
  const { field: given, isFieldOpen, maxTerms, settings } = parameters;
  const top = netlist.hierarchy?.top;
  if (!top || top.offsets.length === 0 || settings.engine !== 'auto') return undefined;
  const { inputs, outputs } = words;
  const degree = given?.degree ?? widest(outputs).ports.length;
  const shape = shapeOf(top, inputs, outputs, degree);
  if (!shape || degree > MAX_DEGREE) return undefined;

  const fieldOfBlocks = function* (): Steps<Field | undefined> {
    for (const linked of modulesBelow(top)) {
      const block = blockOf(linked, degree);
      const glue = block && (yield* isolate(block, () => undefined));
      const modulus =
        glue &&
        (yield* guessModulus({
          ...glue,
          inputs: glue.sources.map(({ bits }) => bits),
          output: glue.outputs[0],
        }));
      if (modulus) return yield* fieldOf(modulus);
    }
    return undefined;
  };
  const field =
    (isFieldOpen && !given?.basis && (await run.stage('guess', fieldOfBlocks()))) || given;
  if (!field?.isIrreducible) return undefined;
  const composer = new Composer(field, maxTerms, settings, run);
  const [summary] = (await composer.summariseDesigns([shape])) ?? [];
  const isShort = (output: WordPolynomial): boolean =>
    output.size <= maxTerms && WordAlgebra.isExpanded(output);
  if (summary?.deviations.length !== 0 || !summary.outputs.every(isShort)) return undefined;
  const reading = { inputs, outputs, reversed: [], isRecovered: false };
  return {
    reading,
    field,
    polynomials: summary.outputs,
    engine: joinEngines(composer.engines),
    blocks: composer.report(),
  };
}

function* simplestGuess(
  netlist: Netlist,
  words: Words,
  parameters: SearchParameters,
): Steps<Finding | undefined> {
  const { field: given, isFieldOpen } = parameters;
  let maxTerms = isFieldOpen
    ? Math.min(parameters.maxTerms, MAX_TERMS_IN_GUESSED_FIELD)
    : parameters.maxTerms;
  let best: (Finding & { terms: number }) | undefined;

  /** Returns whether nothing simpler is to be expected. */
  function* consider(reading: Reading, field: Field | undefined): Steps<boolean> {
    if (
      field &&
      [...reading.inputs, ...reading.outputs].some(({ ports }) => ports.length > field.degree)
    )
      return false;
    const polynomials: WordPolynomial[] = [];
    for (const output of reading.outputs) {
      const logic = logicOf(netlist, reading, output);
      const guess = yield* guessIn(field, logic, maxTerms);
      if (!guess) return false;
      polynomials.push(guess);
    }
    const finding = { reading, field, polynomials };
    const terms = polynomials.flatMap((polynomial) => [...polynomial.values()]);
    const oddTerms = isMontgomery(finding)
      ? 0
      : terms.filter(({ coefficient }) => coefficient !== 1n).length;
    // Among long polynomials one is a little shorter by chance, which is no reason to prefer it.
    if (!best || 2 * terms.length <= best.terms || (oddTerms === 0 && terms.length <= best.terms))
      best = { ...finding, terms: terms.length };
    maxTerms = Math.min(maxTerms, Math.max(terms.length, 1));
    return oddTerms === 0;
  }

  function* inItsOwnField(reading: Reading): Steps<boolean> {
    const logic = logicOf(netlist, reading, widest(reading.outputs));
    const modulus =
      isFieldOpen && logic.output.length <= MAX_DEGREE && (yield* guessModulus(logic));
    if (modulus && (yield* consider(reading, yield* fieldOf(modulus)))) return true;
    return given !== undefined && (yield* consider(reading, given));
  }

  const named = namedReadings(netlist, words);
  for (const reading of named) if (yield* inItsOwnField(reading)) return best;
  if (isFieldOpen) {
    const { length } = widest(words.outputs).ports;
    const others: (Field | undefined)[] = [undefined];
    for (const { modulus } of standardFields(length))
      others.push(yield* fieldOf(fromExponents(modulus)));
    others.push(...(yield* optimalFields(length)));
    for (const field of others)
      for (const reading of named.slice(0, 2)) if (yield* consider(reading, field)) return best;
  }
  if (best && best.terms <= 1) return best;
  for (const reading of yield* recoveredReadings(netlist))
    if (yield* inItsOwnField(reading)) return best;
  return best;
}

/** Interpolation needs a field, and words that take all of its values. Else only a product is found. */
function* guessIn(
  field: Field | undefined,
  logic: WordFunction,
  maxTerms: number,
): Steps<WordPolynomial | undefined> {
  if (logic.output.every((literal) => literal <= TRUE) && !field?.basis)
    return constant(valueOfPorts([...logic.output.keys()], logic.output));
  if (!field?.isIrreducible) return yield* guessProduct(logic, field);
  const isNarrow = !field.basis && logic.inputs.some(({ length }) => length < field.degree);
  const product = isNarrow ? yield* guessProduct(logic, field) : undefined;
  return product ?? (yield* guessPolynomial(logic, new Arithmetic(field), maxTerms));
}

/** A constant times the product of two words. */
function* guessProduct(
  logic: WordFunction,
  field: Field | undefined,
): Steps<WordPolynomial | undefined> {
  if (logic.inputs.length !== 2) return undefined;
  const [coefficient] = yield* sampleBits(logic, [[1n, 1n]]);
  const guess = sumOf([
    {
      coefficient,
      powers: [
        [0, 1n],
        [1, 1n],
      ],
    },
  ]);
  // A modulus that is too high to reduce anything makes the arithmetic carryless.
  const degree = logic.inputs[0].length + logic.inputs[1].length + logic.output.length;
  if (degree > 4 * MAX_DEGREE) return undefined;
  const arithmetic = new Arithmetic(field ?? { degree, modulus: [degree], isIrreducible: false });
  return coefficient !== 0n && (yield* fitsSamples(logic, guess, arithmetic)) ? guess : undefined;
}

/** Whether it is one product, times x^-k. */
export function isMontgomery({ field, polynomials }: Finding): boolean {
  const [term, ...others] = polynomials
    .filter((polynomial) => polynomial.size > 1 || !polynomial.has(''))
    .flatMap((polynomial) => [...polynomial.values()]);
  if (!field || field.basis || !term || others.length > 0 || term.coefficient === 1n) return false;
  return (
    new Arithmetic(field).multiply(term.coefficient, fromExponents(field.modulus.slice(1))) === 1n
  );
}
