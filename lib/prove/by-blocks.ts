// Tries a claim at the level of words, which reaches designs whose bits have huge polynomials.
import { type EngineSettings, joinEngines } from '../core/solve.js';
import type { Netlist } from '../netlist/netlist.js';
import type { Run, Steps } from '../run/run.js';
import type { Equation } from '../spec/equation.js';
import type { Field } from '../spec/field.js';
import type { Word } from '../spec/words.js';
import { DEFAULT_MAX_TERMS } from '../word-level/abstract.js';
import { shapeOf } from '../word-level/blocks.js';
import { type BlockReport, Composer, type Summary } from '../word-level/compose.js';
import { pointToward, pointWhereNonZero } from '../word-level/points.js';
import { add, variable, type WordPolynomial } from '../word-level/polynomial.js';
import { bitsOfElements } from '../word-level/word-function.js';

interface BlockAttempt {
  /** Present if it is proved. */
  engine?: string;
  blocks: BlockReport[];
  suspects: string[];
  /** Inputs on which it may fail. */
  candidates: Uint8Array[];
}

/** A netlist, with the words that a claim speaks of. */
export interface Design {
  netlist: Netlist;
  inputs: Word[];
  outputs: Word[];
}

export interface Context {
  field: Field | undefined;
  settings: EngineSettings;
  run: Run;
}

/** Nothing if the design has no blocks. It stops early if a block is odd and the design plainly wrong. */
export type ByBlocks = (
  isPlainlyWrong: () => Promise<boolean>,
) => Promise<BlockAttempt | undefined>;

type Differences = (
  summaries: Summary[],
  composer: Composer,
) => Steps<WordPolynomial[] | undefined>;

export function verifyByBlocks(
  design: Design,
  equations: readonly Equation[],
  context: Context,
): ByBlocks {
  const differences: Differences = function* ([{ outputs }], { algebra }) {
    const words = new Map([
      ...design.inputs.map(({ ports }, at) => [ports.join(), variable(at)] as const),
      ...design.outputs.map(({ ports }, at) => [ports.join(), outputs[at]] as const),
    ]);
    const known = new Map();
    const all: WordPolynomial[] = [];
    for (const { actual, expected } of equations) {
      const difference = yield* algebra.fromExpression(
        { kind: 'sum', operands: [actual, expected] },
        (ports) => words.get(ports.join()),
        known,
      );
      if (!difference) return undefined;
      all.push(difference);
    }
    return all;
  };
  return (isPlainlyWrong) => attempt([design], differences, isPlainlyWrong, context);
}

/** The two designs' words must correspond, bit for bit. */
export function equivByBlocks(designs: [Design, Design], context: Context): ByBlocks {
  const differences: Differences = function* ([first, second]) {
    yield;
    return first.outputs.map((output, at) => add(output, second.outputs[at]));
  };
  return (isPlainlyWrong) => attempt(designs, differences, isPlainlyWrong, context);
}

async function attempt(
  designs: Design[],
  differencesOf: Differences,
  isPlainlyWrong: () => Promise<boolean>,
  { field, settings, run }: Context,
): Promise<BlockAttempt | undefined> {
  const tops = designs.flatMap(({ netlist }) => netlist.hierarchy?.top ?? []);
  const isHierarchical =
    tops.length === designs.length && tops.some(({ offsets }) => offsets.length > 0);
  if (!field?.isIrreducible || settings.engine !== 'auto' || !isHierarchical) return undefined;

  const composer = new Composer(field, DEFAULT_MAX_TERMS, settings, run);
  const shapes = designs.flatMap(
    ({ inputs, outputs }, at) => shapeOf(tops[at], inputs, outputs, field.degree) ?? [],
  );
  if (shapes.length < designs.length) return undefined;
  await composer.summariseLeaves(shapes);
  const isSettled = composer.suspects().length > 0 && (await isPlainlyWrong());
  const summaries = isSettled ? undefined : await composer.summariseDesigns(shapes);
  const outcome: BlockAttempt = {
    blocks: composer.report(),
    suspects: composer.suspects(),
    candidates: [],
  };
  if (outcome.blocks.length === 0) return undefined;
  const differences = summaries && (await run.stage('words', differencesOf(summaries, composer)));
  if (!summaries || !differences) return outcome;

  const deviations = summaries.flatMap((summary) => summary.deviations);
  const [{ netlist, inputs }] = designs;
  const wrong: WordPolynomial[] = [];
  for (const difference of differences) {
    const rest = await run.stage('words', composer.algebra.simplify(difference, inputs.length));
    if (rest.size > 0) wrong.push(rest);
  }
  if (deviations.length + wrong.length === 0)
    return { ...outcome, engine: joinEngines(composer.engines) };
  const searches = [
    ...wrong.map((difference) => pointWhereNonZero(difference, inputs.length, composer.algebra)),
    ...deviations.map((deviation) => pointToward(deviation, inputs.length, composer.algebra)),
  ];
  for (const search of searches) {
    const point = await run.stage<bigint[] | undefined>('words', search);
    if (!point) continue;
    const candidate = new Uint8Array(netlist.inputs.length);
    for (const [word, bits] of (await run.stage('words', bitsOfElements(point, field))).entries()) {
      for (const [bit, port] of inputs[word].ports.entries())
        candidate[port] = Number((bits >> BigInt(bit)) & 1n);
    }
    outcome.candidates.push(candidate);
  }
  return outcome;
}
