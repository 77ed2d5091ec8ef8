// A result as one page of HTML. It has no script, and loads nothing.

import type { Unsettled } from '../../base/errors.js';
import type { ResultBase } from '../../base/result.js';
import { fromHex, plural } from '../../base/text.js';
import { leftOut, traceTable } from '../../describe/counterexample.js';
import { arithmetic, placeText, unpairedLines } from '../../describe/lines.js';
import { xmlText } from '../../describe/markup.js';
import { describeScope, limitsOf } from '../../describe/scope.js';
import type { Words } from '../../netlist/words.js';
import { type Counterexample, type Mismatch, neededInputs } from '../../prove/counterexample.js';
import type { SpecSummary } from '../../prove/specification.js';
import type { Change, Suspect } from '../repair/describe.js';
import { STYLE } from './style.js';

export interface Reported extends ResultBase, Partial<SpecSummary> {
  verdict: 'proved' | 'refuted' | 'unknown';
  engine?: string;
  reason?: string;
  hint?: string;
  unpaired?: Unsettled['unpaired'];
  counterexample?: Counterexample;
  changes?: Change[];
}

interface Exhibits {
  title: string;
  command: string;
  words: Words | undefined;
  suspects: Suspect[];
  drawing: string | undefined;
}

/** Markup. Anything else that is put into a page is text. */
class Html {
  constructor(readonly markup: string) {}
}

type Content = Html | string | number | false | undefined | Content[];

function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  const markup = (value: Content): string => {
    if (value instanceof Html) return value.markup;
    if (Array.isArray(value)) return value.map(markup).join('');
    return value === false || value === undefined ? '' : xmlText(String(value));
  };
  return new Html(parts.map((part, at) => part + markup(values[at])).join(''));
}

const MAX_ROWS = 40;
const MAX_BITS = 4096;

const section = (title: string, content: Content): Html =>
  html`<section><h2>${title}</h2>${content}</section>\n`;
const table = (rows: Content[][]): Html =>
  html`<table>${rows.slice(0, MAX_ROWS).map((cells) => html`<tr>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>\n`)}</table>${rows.length > MAX_ROWS && html`<p>and ${rows.length - MAX_ROWS} more</p>`}`;
const code = (text: Content): Html => html`<code>${text}</code>`;

export function pageOf(result: Reported, exhibits: Exhibits): string {
  const { verdict, counterexample, changes, formulas, scope } = result;
  const limits = verdict === 'proved' && scope && limitsOf(scope);
  const { title, command, suspects, drawing } = exhibits;
  const before = changes?.length ? ' before the repair' : '';
  return html`<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${verdict}: ${title}</title><style>${new Html(STYLE)}</style>
<h1><span class="verdict ${verdict}">${changes?.length ? 'repaired and proved' : verdict}</span> ${title}${limits && `, ${limits}`}</h1>
${[result.reason, result.hint && `Hint: ${result.hint}`, ...unpairedLines(result), ...(result.notes ?? [])].map((text) => text && html`<p>${text}</p>`)}
${
  formulas &&
  section(
    `Formula (${arithmetic(result)})`,
    formulas.map((text) => html`<p>${code(text)}</p>`),
  )
}
${scope && section('Scope', html`<ul>${describeScope(scope).map((line) => html`<li>${line}</li>`)}</ul>`)}
${changes?.length ? section('Change', table(changes.map((change) => [code(change.name), placeText(change), change.before && html`was ${code(change.before)}`, html`is ${code(change.after)}`]))) : false}
${strips(result, exhibits.words, before)}
${counterexample && section(`Counterexample${before}`, valuesOf(counterexample))}
${counterexample && tracesOf(counterexample)}
${suspects.length > 0 && section('Suspects', [table(suspects.map((suspect) => [code(suspect.name), placeText(suspect), `explains ${Math.round(100 * suspect.explains)}% of the failures`])), drawing && html`<figure>${new Html(drawing)}<figcaption>The logic around the first suspect, with its values on the counterexample. A circle inverts.</figcaption></figure>`])}
${section(`Time${result.engine ? `, by ${result.engine}` : ''}`, times(result))}
${section('To repeat it', html`<pre>${command}</pre>`)}
</html>
`.markup;
}

function strips(
  { verdict, counterexample, uncheckedOutputs = [], scope }: Reported,
  words: Words | undefined,
  before: string,
): Content {
  if (!words || (verdict === 'unknown' && !counterexample)) return false;
  const mismatches = counterexample?.mismatches ?? [];
  const unchecked = new Set(uncheckedOutputs);
  const others = mismatches.filter(({ name }) => !words.outputs.some((word) => word.name === name));
  const row = (name: string, kinds: string[]): Content[] => [
    code(name),
    html`<div class="strip">${kinds
      .slice(0, MAX_BITS)
      .map((kind, bit) => html`<i class="${kind}" title="bit ${bit}"></i>`)
      .reverse()}</div>`,
  ];
  const rows = words.outputs.map(({ name, ports }) => {
    const own = mismatches.filter((mismatch) => mismatch.name === name);
    const wrong = new Set(own.flatMap(({ bits }) => bits));
    // A formula that fails on several words, or as a comparison, does not say which bits are wrong.
    const isUnclear = own.length > 0 ? wrong.size === 0 : others.length > 0;
    return row(
      name,
      ports.map((port, bit) =>
        wrong.has(bit)
          ? 'fails'
          : isUnclear || unchecked.has(words.nameOf(port))
            ? 'open'
            : 'passes',
      ),
    );
  });
  for (const { name, bits, expected, actual } of others.filter(({ bits }) => bits.length > 0)) {
    const width = 4 * (Math.max(expected.length, actual.length) - 2);
    rows.push(
      row(
        name,
        Array.from({ length: width }, (_, bit) => (bits.includes(bit) ? 'fails' : 'passes')),
      ),
    );
  }
  const key = html`<p class="key"><i class="passes"></i> right <i class="fails"></i> wrong <i class="open"></i> not decided. The lowest bit is last.</p>`;
  return section(
    counterexample
      ? `Output bits on the counterexample${before}`
      : `Output bits, ${(scope && limitsOf(scope)) || 'on every input'}`,
    [table(rows), key],
  );
}

function valuesOf(example: Counterexample): Content {
  const rows: Content[][] = neededInputs(example)
    .slice(0, MAX_ROWS / 2)
    .map(([name, value]) => ['input', code(name), code(value)]);
  for (const mismatch of example.mismatches) {
    const { name, relation, expected, actual, bits } = mismatch;
    rows.push(
      ['expected', code(name), code(`${relation ?? ''} ${expected}`.trim())],
      ['actual', code(name), code(actual)],
    );
    if (bits.length > 0) rows.push([`${plural(bits.length, 'bit')} wrong`, '', binary(mismatch)]);
  }
  return [table(rows), leftOut(example).map((text) => html`<p>${text}</p>`)];
}

function tracesOf({ cycle, trace, secondTrace }: Counterexample): Content {
  const tables = [trace, secondTrace].map(
    (own) => own && html`<pre>${traceTable(own).join('\n')}</pre>`,
  );
  return (
    trace && section(cycle === undefined ? 'Trace' : `Trace, which fails in cycle ${cycle}`, tables)
  );
}

/** The expected bits above the actual ones, in two's complement. */
function binary({ expected, actual, bits }: Mismatch): Html {
  const width = Math.min(4 * (Math.max(expected.length, actual.length) - 2), MAX_BITS);
  const wrong = new Set(bits);
  const sides = [expected, actual].map(fromHex);
  const digit = (value: bigint, bit: number): Content => {
    const text = `${(value >> BigInt(bit)) & 1n}`;
    return wrong.has(bit) ? html`<mark>${text}</mark>` : text;
  };
  const nibbles = Array.from({ length: width / 4 }, (_, nibble) => {
    const [above, below] = sides.map((value) =>
      [3, 2, 1, 0].map((bit) => digit(value, 4 * nibble + bit)),
    );
    return html`<span class="nibble">${above}<br>${below}</span>`;
  });
  return code(nibbles.reverse());
}

function times({ seconds: { total, ...stages } }: Reported): Html {
  const bar = (spent: number): Html =>
    html`<div class="bar" style="width:${((100 * spent) / Math.max(total, spent, 1e-9)).toFixed(1)}%"></div>`;
  return html`<div class="times">${table([...Object.entries(stages), ['total', total] as const].map(([stage, spent]) => [stage, `${spent.toFixed(2)} s`, bar(spent)]))}</div>`;
}
