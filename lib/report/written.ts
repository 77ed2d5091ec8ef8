// What generate and convert wrote, as text for a person.
import type { ConvertResult } from '../convert/convert.js';
import type { GenerateResult, IntegerGenerateResult } from '../generate/generate.js';
import { formatField } from '../spec/field.js';
import { listSome, plural, printable } from '../text.js';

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
