// Results as text for a person.
import type { CheckResult } from '../check/check.js';
import type { ConvertResult } from '../convert/convert.js';
import type { GenerateResult, IntegerGenerateResult } from '../generate/generate.js';
import type { IdentifyResult } from '../identify/identify.js';
import type { NetPlace } from '../netlist/nets.js';
import type { EquivResult } from '../prove/equiv.js';
import type { Scope } from '../prove/specification.js';
import type { VerifyResult } from '../prove/verify.js';
import type { ReduceResult } from '../reduce/reduce.js';
import type { RepairResult } from '../repair/repair.js';
import type { ResultBase, Unknown } from '../run/result.js';
import { formatField } from '../spec/field.js';
import { listSome, plural, printable } from '../text.js';
import type { BlockReport } from '../word-level/compose.js';
import { counterexample } from './counterexample.js';
import { table } from './table.js';

export function reportUnknown(result: Pick<Unknown, 'reason'>): string[] {
  return [`unknown: ${printable(result.reason)}`];
}

export function reportReduce(result: ReduceResult): string[] {
  if (result.verdict === 'unknown') return reportUnknown(result);
  const { outputs } = result;
  // Nothing else, so that a script can read the polynomials.
  if (outputs[0].polynomial !== undefined) {
    return outputs.map(({ name, polynomial }) => printable(`${name} = ${polynomial}`));
  }
  const rows = outputs.map(({ name, terms, degree, engine }) => [
    printable(name),
    terms,
    `${degree}`,
    engine,
  ]);
  return [
    ...table([['output', 'terms', 'degree', 'engine'], ...rows]),
    `reduced: ${plural(outputs.length, 'output')}, ${result.terms} terms, degree ${result.degree}`,
    method(result),
  ];
}

export function arithmetic(result: Pick<Scope, 'signed' | 'modulus'>): string {
  const { signed } = result;
  if (!signed) return formatField(result);
  return signed.length > 0 ? `integers; signed: ${listSome(signed)}` : 'unsigned integers';
}

export function reportVerify(result: VerifyResult): string[] {
  const { obligations = [] } = result;
  const each =
    obligations.length < 2 || result.verdict === 'proved'
      ? []
      : table(obligations.map(({ verdict, formula }) => ['', verdict, printable(formula)]));
  if (result.verdict === 'unknown') return [...reportUnknown(result), ...each];
  const lines = [
    `${result.verdict}: ${result.formulas.map(printable).join('; ')}  (${arithmetic(result)})`,
    ...(result.assumptions ?? []).map((text) => `  assuming ${printable(text)}`),
  ];
  if (result.verdict === 'refuted') {
    const hint = result.hint ? [`  hint: ${printable(result.hint)}`] : [];
    return [
      ...lines,
      ...each,
      ...counterexample(result.counterexample, 'expected', 'actual'),
      ...blocks(result),
      ...hint,
      ...(result.conflicts ?? []).map(({ sum, carry, sumWeight, carryWeight }) =>
        printable(
          `  hint: an adder's sum ${sum} weighs ${sumWeight}, but its carry ${carry} weighs ${carryWeight}`,
        ),
      ),
      method(result),
    ];
  }
  if (result.uncheckedOutputs.length > 0)
    lines.push(`  not mentioned, so not checked: ${listSome(result.uncheckedOutputs)}`);
  if (result.certified !== undefined)
    lines.push(result.certified ? '  every step is in the certificate' : '  not certified');
  return [...lines, ...blocks(result), method(result)];
}

export function reportIdentify(result: IdentifyResult): string[] {
  if (result.verdict === 'unknown') return reportUnknown(result);
  const { formulas, modulus, irreducible, standard, montgomery, reversed, words = {} } = result;
  const { signed, misplaced } = result;
  const field = signed
    ? signed.length > 0
      ? ', signed'
      : ', unsigned'
    : ` ${formatField(result).replace('modulo', 'over')}`;
  const facts = [
    modulus &&
      `the modulus is ${irreducible ? 'irreducible' : 'reducible'}, and ${standard ? `that of ${standard}` : 'not a standard one'}`,
    montgomery && `the constant is the Montgomery factor x^-${modulus?.[0]}`,
    result.assumptions && `assuming ${result.assumptions.join(' and ')}`,
    signed?.length && `in two's complement: ${listSome(signed)}`,
    misplaced &&
      (misplaced.length === 2
        ? `the outputs ${misplaced.join(' and ')} are exchanged`
        : `the outputs ${listSome(misplaced)} are out of order`),
    reversed.length > 0 && `the bits of ${listSome(reversed)} are reversed`,
    ...Object.entries(words).map(
      ([name, ports]) => `from the least significant bit, ${name}=${ports.join()}`,
    ),
  ];
  return [
    ...formulas.map((formula) => printable(formula + field)),
    ...facts.flatMap((fact) => (fact ? [printable(`  ${fact}`)] : [])),
    ...blocks(result),
    method(result).replace('by', 'proved by'),
  ];
}

export function placeText({ file, line }: NetPlace): string {
  return line === undefined ? '' : `${file}:${line}`;
}

export function reportRepair(result: RepairResult): string[] {
  if (result.verdict === 'refuted') {
    const second = Object.entries(result.secondInputs ?? {}).map((pair) => pair.join(' = '));
    return [
      second.length > 0
        ? 'refuted: no function will do, since the black box cannot tell these two inputs apart'
        : 'refuted: no function will do, since this input fails whatever its value is',
      ...counterexample(result.counterexample, 'expected', 'actual'),
      ...(second.length > 0 ? [printable(`  second input  ${second.join(', ')}`)] : []),
      method(result),
    ];
  }
  const at = (place: NetPlace): string =>
    printable(place.name + (place.line ? ` (${placeText(place)})` : ''));
  if (result.verdict === 'unknown') {
    const suspects = (result.suspects ?? []).map(
      (suspect) =>
        `  suspect ${at(suspect)} explains ${Math.round(100 * suspect.explains)}% of the failures`,
    );
    return [...reportUnknown(result), ...suspects];
  }
  const { changes, output, suspects = [], uncheckedOutputs = [] } = result;
  const others = suspects.filter(({ name }) => !changes.some((change) => change.name === name));
  return [
    printable(
      `proved: ${output}, with ${changes.length > 0 ? plural(changes.length, 'change') : 'no change'}`,
    ),
    ...changes.map(
      (change) =>
        `  ${at(change)} ${printable(change.before ? `was ${change.before}, and is now ${change.after}` : `is ${change.after}`)}`,
    ),
    ...(others.length > 0 ? [`  other suspects: ${listSome(others.map(at), 4)}`] : []),
    ...(uncheckedOutputs.length > 0
      ? [`  not mentioned, so not checked: ${listSome(uncheckedOutputs)}`]
      : []),
    method(result),
  ];
}

export function reportCheck(result: CheckResult): string[] {
  if (result.verdict === 'unknown') return reportUnknown(result);
  if (result.core)
    return [
      `proved: ${plural(result.core.length, 'equation')} of the file cannot all hold`,
      method(result),
    ];
  return [
    `proved: ${result.formulas.map(printable).join('; ')}`,
    `  all ${plural(result.steps, 'step')} of the certificate hold`,
    method(result),
  ];
}

export function reportEquiv(result: EquivResult, files: readonly string[]): string[] {
  if (result.verdict === 'unknown') return reportUnknown(result);
  const [a, b] = files.map(printable);
  if (result.verdict === 'proved') {
    const credits = Object.entries(result.provedBy).map(
      ([engine, names]) =>
        `  ${engine} proved ${plural(names.length, 'output')}: ${listSome(names)}`,
    );
    return [
      `proved: ${a} and ${b} are equivalent`,
      ...(credits.length > 1 ? credits : []),
      ...blocks(result),
      method(result),
    ];
  }
  return [
    `refuted: ${a} and ${b} differ`,
    ...counterexample(result.counterexample, 'first', 'second'),
    ...blocks(result),
    method(result),
  ];
}

export function reportGenerate(result: GenerateResult | IntegerGenerateResult): string[] {
  const { architecture, gates, output, bug, spec, clocking } = result;
  const target = output === undefined ? '' : `${printable(output)}: `;
  const isMultiplier = spec[0] === 'z = a*b';
  const lines = [
    `wrote ${target}${architecture}${isMultiplier ? ' multiplier' : ''} ${'signed' in result ? `on ${result.signed ? 'signed ' : ''}integers` : formatField(result)}, ${plural(gates, 'gate')}`,
  ];
  const flags = Object.entries(clocking ?? {}).flatMap(([flag, values]) =>
    [values].flat().map((value) => ` --${flag} ${value}`),
  );
  if ('signed' in result && result.signed) flags.push(' --signed');
  if ('assume' in result) flags.push(...(result.assume ?? []).map((text) => ` --assume '${text}'`));
  if (flags.length > 0 || !isMultiplier)
    lines.push(`  verify it with --spec '${spec.join('; ')}'${flags.join('')}`);
  if (bug)
    lines.push(
      `  planted bug: ${bug.change} at ${bug.net}${bug.module ? ` in ${bug.module}` : ''}`,
    );
  return lines;
}

export function reportConvert({
  output,
  format,
  gates,
  latches,
  renamed,
}: ConvertResult): string[] {
  const target = output === undefined ? '' : `${printable(output)}: `;
  const state = latches > 0 ? `, ${plural(latches, 'flip-flop')}` : '';
  const lines = [`wrote ${target}${format}, ${plural(gates, 'gate')}${state}`];
  if (renamed.length > 0)
    lines.push(`  renamed ${listSome(renamed.map(({ from, to }) => `${from} to ${to}`))}`);
  return lines;
}

function blocks({
  blocks: all = [],
  suspects = [],
}: {
  blocks?: BlockReport[];
  suspects?: string[];
}): string[] {
  const [MAX_BLOCKS, MAX_CHARACTERS] = [8, 120];
  const lines = all.slice(0, MAX_BLOCKS).map(({ module, formulas }) => {
    const text = formulas?.join('; ') ?? 'no short formula';
    return printable(
      `  block ${module}: ${text.length > MAX_CHARACTERS ? `${text.slice(0, MAX_CHARACTERS)}…` : text}`,
    );
  });
  if (all.length > MAX_BLOCKS) lines.push(`  and ${plural(all.length - MAX_BLOCKS, 'more block')}`);
  return suspects.length > 0
    ? [...lines, `  the fault is most likely in ${listSome(suspects)}`]
    : lines;
}

export function method({ engine, seconds }: ResultBase & { engine: string }): string {
  const { total, ...stages } = seconds;
  const parts = Object.entries(stages).map(([stage, spent]) => `${stage} ${spent.toFixed(2)}`);
  return `  by ${engine} in ${total.toFixed(2)} s (${parts.join(', ')})`;
}
