// The options of a run with no end, in which the inputs may change in every cycle.
import { InputError } from '../base/errors.js';
import { checkInteger, checkTexts } from '../base/options.js';
import { quote } from '../base/text.js';
import {
  type ClockOptions,
  type Drive,
  parseDrive,
  parseResets,
  type ResetOptions,
  type Timing,
  type TraceOptions,
  withResets,
} from './timing.js';

export interface Stream {
  /** With the pins that have one value throughout. It has as many cycles as bind the ports: 0. */
  timing: Timing;
  latency: number;
  /** The pins whose values change with the cycle. They stay operands. */
  holds: Drive[];
  /** Nothing is compared in the cycles of a reset. */
  resets: Drive[];
  resetCycles: number;
}

const MAX_CYCLES = 100_000;

export function parseStream(
  options: Omit<ClockOptions, 'cycles'> & ResetOptions & TraceOptions & { latency?: number },
): Stream {
  const stray = (['sample', 'done'] as const).find((key) => options[key] !== undefined);
  if (stray) throw new InputError(`--${stray} needs --cycles, and does not go with all cycles`);
  const resets = parseResets(options.reset);
  const drives = withResets(checkTexts('--drive', options.drive).map(parseDrive), resets);
  const isConstant = ({ changes }: Drive): boolean =>
    changes.length === 1 && changes[0].value !== undefined;
  const holds = drives.filter((drive) => !isConstant(drive));
  const late = holds.find(({ changes }) => changes[changes.length - 1].cycle > MAX_CYCLES);
  if (late) throw new InputError(`${quote(late.port)} must settle within ${MAX_CYCLES} cycles`);
  return {
    timing: { cycles: 0, latency: 0, drives: drives.filter(isConstant), samples: [] },
    latency: checkInteger('--latency', options.latency ?? 0, 0, MAX_CYCLES),
    holds,
    resets,
    resetCycles: Math.max(0, ...resets.map(({ changes }) => changes[0].repeats)),
  };
}
