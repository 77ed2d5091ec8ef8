// The options that say how a clocked circuit is run.
import { InputError } from '../base/errors.js';
import { checkInteger, checkTexts } from '../base/options.js';
import { quote } from '../base/text.js';
import { constantOf } from '../formula/statements.js';

export interface ClockOptions {
  /** Outputs are read after this many clocks. Cycles count from 0. */
  cycles?: number;
  /** An input's value, as in `'op=7'`, or one for each cycle, of which the last holds: `'load=0*2,1,x'`. */
  drive?: string | readonly string[];
  /** Takes words in one cycle, as in `'a,b@1'`, or over several, as in `'z=dout@1:8'`. */
  sample?: string | readonly string[];
}

export interface ResetOptions {
  /** Pins that are held in the first cycle, as in `'rst=1'`, or in several, as in `'rst=1*3'`. */
  reset?: string | readonly string[];
}

export interface TraceOptions {
  /** A file for the waveforms of a counterexample. */
  vcd?: string;
  /** An output that must be 1 at the end: `'done'`, `'!busy'`. `'done@2'` must be 0 from cycle 2 until then. */
  done?: string;
}

export interface Drive {
  port: string;
  /** An undefined value may be anything. */
  changes: { cycle: number; value: bigint | undefined; repeats: number }[];
}

export interface Sample {
  port: string;
  /** The new word's name, if it is not the port's. */
  word?: string;
  /** The least significant bits are taken first. */
  first: number;
  last: number;
}

export interface Timing {
  /** Whether it only drives pins of a combinational circuit. It has 0 cycles then. */
  isUntimed?: boolean;
  cycles: number;
  /** If it is there, the inputs are free in every cycle, and operands this long before the last. */
  latency?: number;
  drives: Drive[];
  samples: Sample[];
  done?: { port: string; isInverted: boolean; lowFrom?: number };
}

const MAX_CYCLES = 1e9;

export function parseTiming(
  options: ClockOptions & ResetOptions & TraceOptions,
): Timing | undefined {
  if (options.cycles === undefined) {
    if (options.reset !== undefined) throw new InputError('--reset needs --latency or --cycles');
    const stray = (['sample', 'done', 'vcd'] as const).find((key) => options[key] !== undefined);
    if (stray) throw new InputError(`--${stray} needs --cycles`);
    const drives = checkTexts('--drive', options.drive).map(parseDrive);
    if (drives.some(({ changes }) => changes.length > 1 || changes[0].repeats > 1))
      throw new InputError(
        '--drive needs --cycles for values in several cycles; a product needs parentheses',
      );
    if (drives.some(({ changes }) => changes[0].value === undefined))
      throw new InputError(
        '--drive needs --cycles for x; an input that is not driven has every value',
      );
    return drives.length > 0 ? { isUntimed: true, cycles: 0, drives, samples: [] } : undefined;
  }
  const cycles = checkInteger('--cycles', options.cycles, 0, MAX_CYCLES);
  const dones = checkTexts('--done', options.done);
  if (dones.length > 1) throw new InputError('give --done once');
  const resets = parseResets(options.reset);
  if (resets.some(({ changes }) => changes[0].repeats > cycles))
    throw new InputError('--reset lasts beyond the last cycle');
  return {
    cycles,
    drives: withResets(checkTexts('--drive', options.drive).map(parseDrive), resets),
    samples: checkTexts('--sample', options.sample).flatMap((text) => parseSample(text, cycles)),
    done: dones.map((text) => parseDone(text, cycles))[0],
  };
}

/** Each is a drive with one value. */
export function parseResets(option: ResetOptions['reset']): Drive[] {
  return checkTexts('--reset', option)
    .flatMap(itemsOf)
    .map((text) => {
      const [, expression = ''] = /^.+=([^=]*?)(?:\*\s*[1-9]\d{0,8}\s*)?$/s.exec(text) ?? [];
      if (constantOf(expression) === undefined)
        throw new InputError(`--reset must look like rst=1 or rst_n=0*3, not ${quote(text)}`);
      return parseDrive(text);
    });
}

/** After its reset a pin is free, unless a drive takes over. */
export function withResets(drives: Drive[], resets: Drive[]): Drive[] {
  const isFree = { cycle: 0, value: undefined, repeats: 1 };
  const sequels = resets.map(({ port }) => drives.find((drive) => drive.port === port));
  return [
    ...resets.map(({ port, changes: [first] }, at) => ({
      port,
      changes: [
        first,
        ...(sequels[at]?.changes ?? [isFree]).map((change) => ({
          ...change,
          cycle: first.repeats + change.cycle,
        })),
      ],
    })),
    ...drives.filter((drive) => !sequels.includes(drive)),
  ];
}

/** A `*` and a number at the end of a value repeat it, so a product needs parentheses. */
export function parseDrive(text: string): Drive {
  const [, port, list = ''] = /^(.+)=([^=]+)$/s.exec(text) ?? [];
  let cycle = 0;
  const changes = itemsOf(list).map((item) => {
    const [, expression = item, count = '1'] = /^(.*)\*\s*(\d+)\s*$/s.exec(item) ?? [];
    const value = constantOf(expression);
    if ((value === undefined && !/^\s*x\s*$/i.test(expression)) || !/^[1-9]\d{0,9}$/.test(count))
      throw new InputError(
        `--drive must look like op=7, rst=1,0 or load=0*2,1,x, not ${quote(text)}`,
      );
    cycle += Number(count);
    return { cycle: cycle - Number(count), value, repeats: Number(count) };
  });
  return { port: port.trim(), changes };
}

/** Parted by the commas that are in no parentheses or braces. */
function itemsOf(list: string): string[] {
  const items = [''];
  let depth = 0;
  for (const piece of list.split(/([(){},])/)) {
    depth += Number(piece === '(' || piece === '{') - Number(piece === ')' || piece === '}');
    if (piece === ',' && depth === 0) items.push('');
    else items[items.length - 1] += piece;
  }
  return items;
}

function parseSample(text: string, cycles: number): Sample[] {
  const [, word, list, first, last = first] =
    /^(?:([^=]+)=)?([^=]+)@(\d+)(?::(\d+))?$/s.exec(text) ?? [];
  const ports = list?.split(',').map((port) => port.trim());
  if (!ports || (word && ports.length > 1))
    throw new InputError(`--sample must look like a,b@1 or z=dout@1:8, not ${quote(text)}`);
  const [from, to] = [first, last].map((cycle) => cycleOf('--sample', text, cycle, cycles));
  return ports.map((port) => ({ port, word: word?.trim(), first: from, last: to }));
}

function parseDone(text: string, cycles: number): Timing['done'] {
  const [, mark, port, from] = /^(!?)(.+?)(?:@(\d+))?$/s.exec(text.trim()) ?? [];
  if (!port) throw new InputError('--done needs the name of an output');
  const lowFrom = from === undefined ? undefined : cycleOf('--done', text, from, cycles);
  return { port, isInverted: mark === '!', lowFrom };
}

function cycleOf(option: string, text: string, digits: string, cycles: number): number {
  if (Number(digits) <= cycles) return Number(digits);
  throw new InputError(`${option} ${quote(text)} is past the last cycle, which is ${cycles}`);
}
