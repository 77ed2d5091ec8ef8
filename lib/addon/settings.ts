// The options that choose and tune the engines.
import { availableParallelism } from 'node:os';
import type { Settings } from '../../binding.js';
import { InputError } from '../base/errors.js';
import { checkChoice, checkInteger } from '../base/options.js';
import { addon } from './addon.js';
import { z3Command } from './z3.js';

export const ENGINES = [
  'auto',
  'lanes',
  'zdd',
  'classical',
  'sat',
  'rewrite',
  'rows',
  'words',
  'integers',
  'trees',
] as const;
export const VECTOR_WIDTHS = ['auto', 'avx512', 'avx2', 'neon', 'portable'] as const;

export interface EngineOptions {
  engine?: (typeof ENGINES)[number];
  /** The default is one for each core. */
  threads?: number;
  /** The vector width of the `lanes` engine. The default is the widest available. */
  vector?: (typeof VECTOR_WIDTHS)[number];
}

export type EngineSettings = Settings;

export function engineSettings(options: EngineOptions): EngineSettings {
  const available = addon().vectorWidths;
  const vector = checkChoice('--vector', options.vector ?? 'auto', VECTOR_WIDTHS);
  if (vector !== 'auto' && !available.includes(vector)) {
    throw new InputError(`this processor has no ${vector}; it can run ${available.join(', ')}`);
  }
  return {
    engine: checkChoice('--engine', options.engine ?? 'auto', ENGINES),
    threads: checkInteger(
      '--threads',
      options.threads ?? Math.min(availableParallelism(), 1024),
      1,
      1024,
    ),
    vector: vector === 'auto' ? available[0] : vector,
    simulates: true,
    z3Command: z3Command(),
  };
}

/** Such as `lanes+zdd`. */
export function joinEngines(engines: Iterable<string>): string {
  return [...new Set(engines)].sort().join('+');
}
