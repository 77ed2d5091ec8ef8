// Gathers a specification's formulas, from options and from a file.
import { InputError } from '../errors.js';
import { type Input, openInput } from '../formats/open.js';
import { checkTexts } from '../run/options.js';
import type { Run } from '../run/run.js';
import { type Formula, parseFormulas } from './formula.js';

const MAX_FILE_BYTES = 1 << 20;

/** The file's come first, so that the others can use the names that it defines. */
export async function loadFormulas(
  spec: unknown,
  file: Input | undefined,
  run: Run,
): Promise<Formula[]> {
  const formulas = file === undefined ? [] : await readFormulas(file, run);
  formulas.push(...parseStatements('--spec', spec));
  if (formulas.length === 0) throw new InputError("give a formula with --spec, such as 'z = a*b'");
  return formulas;
}

export function parseStatements(option: string, value: unknown): Formula[] {
  return checkTexts(option, value)
    .flatMap(statementsOf)
    .flatMap((text) => parseFormulas(text));
}

async function readFormulas(input: Input, run: Run): Promise<Formula[]> {
  const source = await openInput(input, run);
  const { file, bytes } = source;
  if (bytes.length > MAX_FILE_BYTES)
    throw new InputError(`a file of formulas may have at most ${MAX_FILE_BYTES} bytes`, { file });
  const formulas = source
    .text(0, bytes.length)
    .split('\n')
    .flatMap((line, at) =>
      statementsOf(line.replace(/#.*/s, '')).flatMap((text) =>
        parseFormulas(text, { file, line: at + 1 }),
      ),
    );
  if (formulas.length === 0) throw new InputError('it holds no formula', { file });
  return formulas;
}

export function statementsOf(text: string): string[] {
  return text.split(';').filter((statement) => statement.trim() !== '');
}
