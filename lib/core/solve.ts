// Asks the native core about a circuit's outputs.
import { availableParallelism } from 'node:os';
import type { Problem, Settled, Solution } from '../../binding.js';
import { InputError, LimitError } from '../errors.js';
import { checkChoice, checkInteger } from '../run/options.js';
import type { Run } from '../run/run.js';
import { addon } from './addon.js';
import { explain, runJob } from './job.js';

export const ENGINES = ['auto', 'lanes', 'zdd', 'classical', 'sat', 'rewrite'] as const;
export const VECTOR_WIDTHS = ['auto', 'avx512', 'avx2', 'portable'] as const;

export interface EngineOptions {
  engine?: (typeof ENGINES)[number];
  /** The default is one for each core. */
  threads?: number;
  /** The vector width of the `lanes` engine. The default is the widest available. */
  vector?: (typeof VECTOR_WIDTHS)[number];
}

export type EngineSettings = Pick<Problem, 'engine' | 'threads' | 'vector' | 'simulateFirst'>;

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
    simulateFirst: true,
  };
}

/** Either a witness was found, or every output is settled. */
export type Answer =
  | { witness: NonNullable<Solution['witness']> }
  | ({ witness?: undefined; outputs: Settled[] } & Pick<
      Solution,
      'certificate' | 'hasMergedBlocks'
    >);

export async function solve(request: Problem, run: Run): Promise<Answer> {
  const { outputs, witness, certificate, hasMergedBlocks, failure } = await runJob(
    'solve',
    request,
    run,
  );
  if (witness) return { witness };
  if (failure) throw explain(failure, run);
  const settled = outputs.filter((output) => output !== null);
  const open = request.circuit.outputs.length - settled.length;
  if (request.goal === 'findOne' && settled.some(({ terms }) => terms !== 0n))
    throw new Error('a non-zero remainder came with no witness');
  if (open === 0) return { outputs: settled, certificate, hasMergedBlocks };
  if (request.engine === 'rewrite')
    throw new LimitError(
      'method',
      'rewriting, which takes only equations between integers, did not settle it; try --engine auto',
    );
  throw new LimitError(
    'method',
    `${open} of ${outputs.length} output bits have too high a degree bound and too many inputs ` +
      `for the ${request.engine} engine; try --engine auto`,
  );
}

/** Such as `lanes+zdd`. */
export function joinEngines(engines: Iterable<string>): string {
  return [...new Set(engines)].sort().join('+');
}
