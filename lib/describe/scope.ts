// A verdict's scope, in words.
import type {
  CycleRange,
  DesignScope,
  InputScope,
  OutputScope,
  Sampling,
  Scope,
} from '../base/scope.js';
import { fromHex, listSome, plural, printable } from '../base/text.js';

/** To go under a verdict. */
export function scopeLines({ scope }: { scope?: Scope }): string[] {
  return (scope ? describeScope(scope) : []).map((line, at) =>
    at === 0 ? `  scope: ${line}` : `    ${line}`,
  );
}

/** A plain combinational proof has one line. What two designs have in common is said once. */
export function describeScope({ designs, assumptions }: Scope): string[] {
  if (designs.length === 0) return [];
  const [ofFirst, ofSecond = ofFirst] = designs.map(factsOf);
  const facts = [
    ...ofFirst.map((fact) => (ofSecond.includes(fact) ? fact : `in the first, ${fact}`)),
    ...ofSecond.filter((fact) => !ofFirst.includes(fact)).map((fact) => `in the second, ${fact}`),
  ];
  const isLimited = assumptions.length > 0 || designs.some(hasInputs('driven'));
  const spans = new Set(designs.map((design) => spanOf(design, isLimited)));
  const heading =
    spans.size === 1
      ? `${designs.map(titleOf).join(' and ')}, ${[...spans][0]}`
      : designs.map((design) => `${titleOf(design)}, ${spanOf(design, isLimited)}`).join(', and ');
  const when = designs[0].timing === 'unbounded' ? ', of the start or in every cycle' : '';
  return [heading, ...assumptions.map((text) => `assuming ${text}${when}`), ...facts].map(
    printable,
  );
}

/** Why a proof is not one of every cycle on every input, in a few words. Empty if it is. */
export function limitsOf({ designs, assumptions }: Scope): string {
  const ranges = designs
    .flatMap(({ outputs }) => outputs)
    .flatMap((output) => (output.mode === 'compared' && output.cycles) || []);
  const isEndless = designs.some(({ timing }) => timing === 'unbounded');
  const first = ranges.reduce((most, range) => Math.max(most, range.first), 0);
  const when = [...new Set((isEndless ? [{ first }] : ranges).map(rangeText))];
  const starts = designs.flatMap(({ registers }) => registers.map(({ start }) => start));
  const isRestricted = starts.includes('merged') || starts.includes('constant');
  const modes = (['held', 'driven'] as const).filter((mode) => designs.some(hasInputs(mode)));
  return [
    when.length > 0 && `in ${when.length > 2 ? listSome(when, 3) : when.join(' and ')}`,
    isEndless &&
      (isRestricted || starts.includes('paired')) &&
      `if registers start ${isRestricted ? 'as listed below' : 'equal to their partners'}`,
    designs.some(({ blackBoxes }) => blackBoxes) && 'with the same black boxes',
    modes.length > 0 && `with inputs ${modes.join(' or ')}`,
    assumptions.length > 0 && `assuming ${listSome(assumptions, 3)}`,
  ]
    .filter(Boolean)
    .join(', ');
}

const hasInputs =
  (wanted: InputScope['mode']) =>
  ({ inputs }: DesignScope): boolean =>
    inputs.some(({ mode }) => mode === wanted);

function titleOf({ name, top, parameters = {} }: DesignScope): string {
  const values = Object.entries(parameters).map((pair) => pair.join(' = '));
  return `${top === undefined ? name : `module ${top}`}${values.length > 0 ? ` (${listSome(values)})` : ''}`;
}

function spanOf({ timing, cycles = 0, clock }: DesignScope, isLimited: boolean): string {
  if (timing === 'combinational') return isLimited ? 'combinational' : 'on every input';
  if (timing === 'unbounded') return 'in every cycle';
  const edges = clock
    ? `${plural(cycles, `${clock.edge} edge`)} of ${clock.port}`
    : plural(cycles, 'clock');
  return `for ${edges} and no more`;
}

function factsOf({
  timing,
  inputs,
  outputs,
  registers,
  unknownBits,
  frontEnd,
  latency,
  blackBoxes,
}: DesignScope): string[] {
  const isReset =
    timing === 'unbounded' && outputs.some((own) => own.mode === 'compared' && own.cycles?.first);
  const STARTS = {
    initial: 'their initial values',
    any: 'any value',
    paired: 'any value, the same in both designs',
    merged: 'any value, but tied to other flip-flops of the same design',
    constant: `the value that they settle to${isReset ? ' or are reset to' : ''}, which is assumed`,
  };
  const isClocked = timing !== 'combinational';
  return [
    ...abridged(outputs.flatMap(outputFact)),
    ...(latency === undefined
      ? []
      : [
          `against the inputs of ${latency > 0 ? `${plural(latency, 'cycle')} before` : 'the same cycle'}`,
        ]),
    ...inputs
      .filter(({ mode }) => isClocked || mode !== 'free')
      .map((input) => `${inputFact(input)}: ${listSome(input.names)}`),
    ...registers.map(
      ({ start, names }) => `registers that start at ${STARTS[start]}: ${listSome(names)}`,
    ),
    ...(blackBoxes
      ? [
          `black boxes, whose inputs are compared and whose outputs count as equal: ${listSome(blackBoxes)}`,
        ]
      : []),
    ...(unknownBits
      ? [`for every value of ${plural(unknownBits, 'bit')} that a simulator may show as x`]
      : []),
    ...(frontEnd?.startsWith('read_slang') ? [`read with ${frontEnd}`] : []),
  ];
}

function abridged(facts: string[]): string[] {
  const MAX_FACTS = 12;
  if (facts.length <= MAX_FACTS) return facts;
  // What is not checked comes last, and must not be lost.
  return facts.toSpliced(
    MAX_FACTS - 3,
    facts.length - MAX_FACTS + 1,
    'and more, which --json lists',
  );
}

function inputFact(input: InputScope): string {
  switch (input.mode) {
    case 'free':
      return 'inputs that are free in every cycle';
    case 'held':
      return 'inputs held at one value for the whole run';
    case 'sampled':
      return `sampled in ${samplingText(input)}, and free otherwise`;
    case 'reset':
      return `held at ${fromHex(input.value)} in ${rangeText(input.cycles)}, and then free`;
    case 'driven': {
      const steps = input.values.map(({ from, value }) => {
        const shown = value === 'x' ? 'any value' : fromHex(value) < 10n ? fromHex(value) : value;
        return from === 0 ? `${shown}` : `then ${shown} from cycle ${from}`;
      });
      return `driven to ${listSome(steps)}`;
    }
  }
}

function outputFact(output: OutputScope): string[] {
  const names = listSome(output.names);
  if (output.mode === 'unchecked') return [`not checked: ${names}`];
  if (output.mode === 'done') {
    const { first, last } = output.cycles;
    const early = first === last ? '' : `, and in no other from cycle ${first}`;
    return [`must be ${fromHex(output.value)} in cycle ${last}${early}: ${names}`];
  }
  const { cycles } = output;
  return cycles ? [`compared in ${samplingText({ ...output, cycles })}: ${names}`] : [];
}

function samplingText({ cycles, word, msbFirst }: Sampling): string {
  return `${rangeText(cycles)}${word === undefined ? '' : ` as ${word}`}${msbFirst ? ', high bits first' : ''}`;
}

function rangeText({ first, last }: CycleRange): string {
  if (last === undefined) return first === 0 ? 'every cycle' : `every cycle from ${first} on`;
  return first === last ? `cycle ${first}` : `cycles ${first} to ${last}`;
}
