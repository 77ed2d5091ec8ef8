// Runs one job of the native core under a call's limits.
import type { Failure, Outcome, Tasks, Upload } from '../../binding.js';
import { InputError } from '../errors.js';
import { type Graph, graphBytes, inSteps, NODES_PER_STEP } from '../netlist/graph.js';
import { onAbort } from '../run/abort.js';
import type { Run } from '../run/run.js';
import { addon } from './addon.js';

/** Throws if the job fails. */
export async function runTask<Name extends keyof Tasks>(
  task: Name,
  request: Tasks[Name][0],
  run: Run,
): Promise<Tasks[Name][1]> {
  const outcome = await runJob(task, request, run);
  if (outcome.failure) throw explain(outcome.failure, run);
  return outcome;
}

export function explain(failure: Failure, run: Run): Error {
  if (failure.kind === 'time') return run.outOfTime();
  if (failure.kind === 'memory') return run.outOfMemory();
  return failure.kind === 'invalid' ? new InputError(failure.message) : failure;
}

// Settles once the job has ended, so that its threads and memory are gone by then. Only an abort
// does not wait for a job that is slow to free them.
export async function runJob<Name extends keyof Tasks>(
  task: Name,
  request: Tasks[Name][0],
  run: Run,
): Promise<Outcome<Name>> {
  const PROGRESS_MILLISECONDS = 100;
  const ABORT_MILLISECONDS = 40;
  run.check();
  // The circuit exists on both sides.
  const ownBytes = graphBytes(request.circuit);
  run.requireMemory(2 * ownBytes);
  const upload = await uploadOf(request.circuit, run);
  const limits = { maxBytes: run.maxBytes - ownBytes, seconds: run.secondsLeft };

  let deliver: (outcome: Outcome<Name>) => void;
  let impatience: NodeJS.Timeout | undefined;
  const ended = new Promise<Outcome<Name>>((resolve) => {
    deliver = resolve;
  });
  const job = addon().startJob({ ...request, ...limits, task, upload }, (outcome) =>
    deliver(outcome),
  );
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
    impatience = setTimeout(() => deliver({ seconds: {} } as Outcome<Name>), ABORT_MILLISECONDS);
  });

  const outcome = await ended;
  clearInterval(timer);
  clearTimeout(impatience);
  stopListening();
  run.signal?.throwIfAborted();
  if (listenerErrors.length > 0) throw listenerErrors[0];
  for (const [stage, spent] of Object.entries(outcome.seconds)) run.addSeconds(stage, spent);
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
