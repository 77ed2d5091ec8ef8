// What the suites share: generated circuits, unate, the reference and the published figures.
import { join } from 'node:path';
import { cached, formatTime, measure, mustExecute, ROOT, UNATE } from './measure.mjs';

export const FIELDS = {
  64: '64,4,3,1,0',
  128: 'gcm',
  163: 'B-163',
  233: 'B-233',
  283: 'B-283',
  409: 'B-409',
  571: 'B-571',
};

// Seconds by width, from the tables of Gupta, Kalla and Rao.
export const PUBLISHED = {
  mastrovito: { 64: 0.27, 128: 1.63, 163: 3.11, 233: 3.63, 283: 11.41, 409: 17.68, 571: 566.4 },
  montgomery: { 64: 8.37, 128: 24.73, 163: 321.6, 233: 31.88, 283: 2113, 409: 299.9, 571: 99042 },
  'montgomery-blocks': { 163: 25, 233: 6.1, 283: 208, 409: 43, 571: 4438 },
  'block-d': { 64: 0.72, 128: 6.03, 163: 13.13, 233: 19.62, 283: 64.48, 409: 115.2, 571: 725.95 },
  rh: { 65: 0.42, 81: 0.8, 89: 1.01, 131: 3.03, 173: 3.53, 233: 8.12, 281: 13.27, 410: 52.09 },
  agnew: { 65: 0.44, 81: 0.77, 89: 0.91, 131: 2.51, 173: 3.39, 233: 7.8, 281: 12.63, 410: 43.78 },
};

export const titled = (word) => word[0].toUpperCase() + word.slice(1);

export const published = (architecture, width) =>
  PUBLISHED[architecture]?.[width]?.toLocaleString('en') ?? '–';

const REFERENCE_LIMIT = 60;
// For a run that a target depends on.
const TARGET_LIMIT = 900;

const generated = new Map();

export function circuit(architecture, width, field = FIELDS[width]) {
  return cached(`${architecture}${width}.blif`, (file) => [
    ...UNATE,
    'generate',
    architecture,
    '--field',
    field,
    '-o',
    file,
  ]);
}

/** @param recipe The arguments of `generate`. The flags are those that verify its circuit. */
export function integerCircuit(recipe) {
  const file = `${recipe.replace(/ (--)?/g, '-')}.aig`;
  const command = [...UNATE, 'generate', ...recipe.split(' '), '-o', file, '--json'];
  if (!generated.has(recipe)) generated.set(recipe, JSON.parse(mustExecute(command)));
  const { spec, assume = [], signed } = generated.get(recipe);
  const flags = [
    ...[spec].flat().flatMap((formula) => ['--spec', formula]),
    ...assume.flatMap((condition) => ['--assume', condition]),
    ...(signed ? ['--signed'] : []),
  ];
  return { file, flags };
}

export const flagsOf = (options) =>
  Object.entries(options).flatMap(([name, values]) =>
    [values ?? []].flat().flatMap((value) => [`--${name}`, `${value}`]),
  );

export function ours(args, limit = TARGET_LIMIT) {
  const run = measure([...UNATE, ...args, '--json'], limit);
  return { ...run, result: run.stdout && JSON.parse(run.stdout) };
}

export function buildReference() {
  const source = join(ROOT, 'bench', 'reference.cpp');
  const libraries = ['-lbrial_groebner', '-lbrial', '-pthread'];
  mustExecute(['g++', '-O2', '-DNDEBUG', source, '-o', 'reference', ...libraries]);
}

export function reference(file, isTarget) {
  return measure(['./reference', 'zr', file], isTarget ? TARGET_LIMIT : REFERENCE_LIMIT);
}

export function checkTerms(runs) {
  const counts = runs
    .filter((run) => run?.stdout)
    .map((run) => run.result?.terms ?? /(\d+) terms/.exec(run.stdout)[1]);
  if (new Set(counts).size > 1) throw new Error(`the tools' term counts differ: ${counts}`);
}

/** A row for `targetTable`. */
export function speedUp(job, own, ofReference, least) {
  const ratio = (ofReference.seconds ?? ofReference.over) / own.seconds;
  const measured = `${ofReference.over ? 'over ' : ''}${ratio.toFixed(0)}×`;
  return [job, `${least}× the reference`, measured, ratio >= least];
}

/** A row for `targetTable`. */
export function slowDown(job, own, yardstick, name, most) {
  const ratio = own.seconds / yardstick.seconds;
  return [job, `at most ${most} times ${name}`, `${ratio.toFixed(2)} times`, ratio <= most];
}

/** A row for `targetTable`. */
export const within = (job, run, most) => [
  job,
  `${most} s`,
  `${formatTime(run)} s`,
  run.seconds <= most,
];
