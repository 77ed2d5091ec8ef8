// Reads a system: DIMACS, or polynomials in the syntax of formulas.
import { InputError } from '../errors.js';
import { type Input, openInput } from '../formats/open.js';
import type { Source } from '../formats/source.js';
import type { Run, Steps } from '../run/run.js';
import { parseFormulas, parseSide, type Syntax } from '../spec/formula.js';
import { statementsOf } from '../spec/load.js';
import { isDimacs, readDimacs } from './dimacs.js';
import { type Expression, fold, linesOf, ONE, type System, ZERO } from './system.js';

// Tokens, syntax and names, at their densest.
const BYTES_PER_BYTE_IN_FILE = 100;

export async function loadSystem(input: Input, run: Run): Promise<System> {
  const source = await run.timed('read', () => openInput(input, run));
  const read = (await run.stage('read', isDimacs(source))) ? readDimacs : readPolynomials;
  run.requireMemory(source.bytes.length * BYTES_PER_BYTE_IN_FILE);
  return run.stage('read', read(source));
}

function* readPolynomials(source: Source): Steps<System> {
  const equations: System['equations'] = [];
  const variables = new Set<string>();
  for (const [line, whole] of linesOf(source)) {
    for (const statement of statementsOf(whole.replace(/#.*/s, ''))) {
      const text = statement.trim();
      const polynomial = parsePolynomial(text, { file: source.file, line });
      equations.push({ index: equations.length + 1, line, text, polynomial });
      // A gate's output is written first, and computed last.
      const names: string[] = [];
      fold<unknown>(
        polynomial,
        (name) => names.push(name),
        () => undefined,
      );
      for (const name of names.reverse()) variables.add(name);
      yield;
    }
  }
  if (equations.length === 0) throw new InputError('it holds no equation', { file: source.file });
  return { variables: [...variables], equations };
}

/** For `p = q` it is their sum. */
export function parsePolynomial(text: string, place: { file: string; line: number }): Expression {
  const fail = (): never => {
    throw new InputError(
      'expected a Boolean polynomial: names, 0, 1, +, * and at most one =',
      place,
    );
  };
  const convert = (syntax: Syntax): Expression => {
    switch (syntax.kind) {
      case 'number':
        return [ZERO, ONE][Number(syntax.value)] ?? fail();
      case 'name':
        if (!syntax.select) return syntax.name;
        return syntax.select[0] === syntax.select[1]
          ? `${syntax.name}[${syntax.select[0]}]`
          : fail();
      case 'sum':
        return { isSum: true, operands: syntax.terms.map(convert) };
      case 'product':
        return { isSum: false, operands: syntax.factors.map(convert) };
      // Where ^ is meant as XOR, a power would be a misreading.
      default:
        return fail();
    }
  };
  if (!/[=<>]/.test(text)) return convert(parseSide(text, place));
  const [formula, chained] = parseFormulas(text, place);
  if (chained || formula.relation !== '=') fail();
  return { isSum: true, operands: formula.sides.map(({ syntax }) => convert(syntax)) };
}
