// Runs one job of the native core under a call's limits.
import { availableParallelism } from 'node:os';
import type { Failure, Outcome, Problem, Settled, Upload } from '../../binding.js';
import { InputError, LimitError } from '../errors.js';
import { type Graph, graphBytes, inSteps, NODES_PER_STEP } from '../netlist/graph.js';
import { onAbort } from '../run/abort.js';
import { checkChoice, checkInteger } from '../run/options.js';
import type { Run } from '../run/run.js';
import { addon } from './addon.js';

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

export type Request = Omit<Problem, 'maxBytes' | 'seconds' | 'upload'>;

/** Either a witness was found, or every output is settled. */
export type Answer =
  | { witness: NonNullable<Outcome['witness']> }
  | { witness?: undefined; outputs: Settled[]; certificate?: Uint8Array };

export async function solve(request: Request, run: Run): Promise<Answer> {
  const { outputs, witness, certificate, failure, seconds } = await runJob(request, run);
  for (const [stage, spent] of Object.entries(seconds)) run.addSeconds(stage, spent);
  if (witness) return { witness };
  if (failure) throw explain(failure, run);
  const settled = outputs.filter((output) => output !== null);
  const open = request.circuit.outputs.length - settled.length;
  if (request.goal === 'findOne' && settled.some(({ terms }) => terms !== 0n))
    throw new Error('a non-zero remainder came with no witness');
  if (open === 0) return { outputs: settled, certificate };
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

function explain(failure: Failure, run: Run): Error {
  if (failure.kind === 'time') return run.outOfTime();
  if (failure.kind === 'memory') return run.outOfMemory();
  return failure.kind === 'invalid' ? new InputError(failure.message) : failure;
}

// Settles once the job has ended, so that its threads and memory are gone by then. Only an abort
// does not wait for a job that is slow to free them.
async function runJob(request: Request, run: Run): Promise<Outcome> {
  const PROGRESS_MILLISECONDS = 100;
  const ABORT_MILLISECONDS = 40;
  run.check();
  // The circuit exists on both sides.
  const ownBytes = graphBytes(request.circuit);
  run.requireMemory(2 * ownBytes);
  const upload = await uploadOf(request.circuit, run);
  const limits = { maxBytes: run.maxBytes - ownBytes, seconds: run.secondsLeft };

  let deliver: (outcome: Outcome) => void;
  let impatience: NodeJS.Timeout | undefined;
  const ended = new Promise<Outcome>((resolve) => {
    deliver = resolve;
  });
  const job = addon().startJob({ ...request, ...limits, upload }, (outcome) => deliver(outcome));
  const cancel = (): void => job.cancel();
  const listenerErrors: unknown[] = [];
  const timer = setInterval(() => {
    const { stage, done, total } = job.progress();
    try {
      run.report({ stage, fraction: total > 0 ? Math.min(done / total, 1) : undefined });
    } catch (error) {
      listenerErrors.push(error);
      cancel();
    }
  }, PROGRESS_MILLISECONDS);
  const stopListening = onAbort(run.signal, () => {
    cancel();
    impatience = setTimeout(deliver, ABORT_MILLISECONDS, { outputs: [], seconds: {} });
  });

  const outcome = await ended;
  clearInterval(timer);
  clearTimeout(impatience);
  stopListening();
  run.signal?.throwIfAborted();
  if (listenerErrors.length > 0) throw listenerErrors[0];
  return outcome;
}

/** Copying a large circuit at once would hold the event loop. */
async function uploadOf(circuit: Graph, run: Run): Promise<Upload | undefined> {
  if (circuit.left.length <= NODES_PER_STEP) return undefined;
  const upload = addon().upload(circuit, 1);
  try {
    await run.stage(
      'simplify',
      inSteps(0, circuit.left.length, (_, to) => addon().upload(circuit, to, upload)),
    );
    return upload;
  } catch (error) {
    addon().upload(circuit, 0, upload);
    throw error;
  }
}

/** Such as `lanes+zdd`. */
export function joinEngines(engines: Iterable<string>): string {
  return [...new Set(engines)].sort().join('+');
}
