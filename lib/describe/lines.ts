// The lines and phrases that the reports of several commands share.

import type { ResultBase, Unknown } from '../base/result.js';
import { listSome, plural, printable } from '../base/text.js';
import { formatField } from '../formula/field.js';
import type { NetPlace } from '../netlist/nets.js';
import type { BlockReport } from '../prove/blocks.js';
import type { SpecSummary } from '../prove/specification.js';
import { scopeLines } from './scope.js';
import { table } from './table.js';

export function reportUnknown(
  result: Pick<Unknown, 'reason'> & Partial<Omit<Unknown, 'verdict' | 'limit'>>,
): string[] {
  const { reason, open = [], engines = [], advice = [], slowestStage, seconds } = result;
  const reports = [
    ...engines.filter(({ applies }) => applies),
    ...engines.filter(({ applies }) => !applies),
  ];
  return [
    `unknown: ${printable(reason)}`,
    ...(open.length > 0 ? [`  not proved: ${listSome(open)}`] : []),
    ...unpairedLines(result).map((line) => `  ${printable(line)}`),
    ...scopeLines(result),
    ...(slowestStage && seconds
      ? [
          `  ${seconds[slowestStage].toFixed(2)} s of ${seconds.total.toFixed(2)} s went to ${slowestStage}`,
        ]
      : []),
    ...table(
      reports.map(({ engine, applies, status }) => [
        '',
        engine,
        applies ? status : `does not apply: ${status}`,
      ]),
    ),
    ...advice.slice(1).map((text) => `  or ${printable(text)}`),
  ];
}

export function unpairedLines({ unpaired }: Pick<Unknown, 'unpaired'>): string[] {
  return Object.entries(unpaired ?? {}).flatMap(([side, names]) =>
    names.length > 0 ? `registers of the ${side} design that did not pair: ${listSome(names)}` : [],
  );
}

export function arithmetic(result: Pick<SpecSummary, 'signed' | 'modulus'>): string {
  const { signed } = result;
  if (!signed) return formatField(result);
  return signed.length > 0 ? `integers; signed: ${listSome(signed)}` : 'unsigned integers';
}

export function placeText({ file, line }: NetPlace): string {
  return line === undefined ? '' : `${file}:${line}`;
}

export function blocks({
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

export function statistics({ stats = {} }: ResultBase): string[] {
  return table(Object.entries(stats).map(([name, value]) => ['', name, `${value}`]));
}
