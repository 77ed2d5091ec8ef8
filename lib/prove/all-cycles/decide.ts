// Decides a problem for every cycle of every run, and says what is left if that gives up.
import type * as native from '../../../binding.js';
import { explain, runJob } from '../../addon/job.js';
import { type EngineSettings, joinEngines } from '../../addon/settings.js';
import { LimitError } from '../../base/errors.js';
import type { Run } from '../../base/run.js';
import { listSome, plural } from '../../base/text.js';
import { latchNames } from '../../clocked/scope.js';
import type { Stream } from '../../clocked/stream.js';
import { writeTraces } from '../../clocked/vcd.js';
import { blocksFor } from '../blocks.js';
import { type Counterexample, describeInputs } from '../counterexample.js';
import type { Outcome } from '../decide.js';
import { encodeProblem } from '../encode.js';
import { blameHazard } from '../hazards.js';
import type { Problem } from '../problem.js';
import { onePerEngine, Undecided } from '../solve.js';
import { replayTrace } from './replay.js';
import { nativeSchedule } from './schedule.js';

const INDUCTION = 'induction';

/** How the flip-flops of both designs in turn start. */
export type Starts = Pick<native.AllCyclesVerdict, 'starts' | 'isOverwritten'>;

/** Throws `Undecided` at a limit. */
export async function decideAllCycles(
  problem: Problem,
  stream: Stream,
  settings: EngineSettings,
  run: Run,
  { vcd, onPaired }: { vcd?: string; onPaired?: (starts: Starts) => void },
): Promise<Outcome> {
  const schedule = nativeSchedule(problem, stream);
  const blocks = blocksFor(problem.terms.field, settings.engine);
  const encoded = await run.stage('spec', encodeProblem(problem, { blocks, keepsWords: true }));
  const verdict = await runJob('allCycles', { problem: encoded, schedule, settings }, run);
  const { isProved, trace, failure } = verdict;
  if (verdict.starts.length > 0) onPaired?.(verdict);
  const engine = joinEngines([INDUCTION, ...verdict.engines]);
  const goals = problem.goals.map(() => ({ isProved, engine, enginesByBit: [] }));
  if (isProved) return { decision: { verdict: 'proved', engine }, goals };
  const cause = failure && explain(failure, run);
  if (cause && !(cause instanceof LimitError)) throw cause;
  if (!trace) throw undecided(problem, stream, verdict, cause);

  if (trace.restsOnLooseStart) judgeLooseStart(problem, stream, verdict, run);
  const replayed = await run.stage('replay', replayTrace(problem, schedule, trace, verdict.starts));
  const { operands } = replayed.witness;
  const { mismatches, symptoms, traces } = replayed.failure;
  const pins = problem.words.inputs.filter(({ ports }) => ports[0] < schedule.pinCount);
  const counterexample: Counterexample = {
    inputs: describeInputs({ inputs: pins }, operands),
    mismatches,
    cycle: trace.lastCycle,
  };
  const error = await run.stage(
    'replay',
    blameHazard(replayed.problem, operands, symptoms, counterexample),
  );
  if (error) throw error;
  counterexample.trace = traces[0].cycles;
  if (traces[1]) counterexample.secondTrace = traces[1].cycles;
  await writeTraces(vcd, traces, run);
  return {
    decision: { verdict: 'refuted', engine: trace.engine, counterexample },
    goals,
    replayed,
  };
}

/** By design: the names of some flip-flops, which are numbered through both. */
function namesBySide({ sides }: Problem, latches: Iterable<number>): string[][] {
  const all = [...new Set(latches)];
  let first = 0;
  return sides.map(({ netlist }) => {
    const own = all.map((latch) => latch - first).filter((latch) => netlist.latches[latch]);
    first += netlist.latches.length;
    return latchNames(netlist, own);
  });
}

const listBySide = (names: string[][]): string =>
  names
    .flatMap((own, at) =>
      own.length > 0 ? `${listSome(own)} in the ${at ? 'second' : 'first'}` : [],
    )
    .join(', and ');

/** With as many left over on each side, a pairing may have been missed, and the trace with it. */
function judgeLooseStart(
  problem: Problem,
  stream: Stream,
  verdict: native.AllCyclesVerdict,
  run: Run,
): void {
  const loose = [...verdict.isLoose.keys()].filter((latch) => verdict.isLoose[latch]);
  const ofFirst = loose.filter((latch) => latch < problem.sides[0].netlist.latches.length);
  const cause = `they differ for some start of registers that have no initial value and no partner: ${listBySide(namesBySide(problem, loose))}`;
  if (2 * ofFirst.length === loose.length)
    throw undecided(
      problem,
      stream,
      { ...verdict, unpaired: Uint32Array.from(loose) },
      new LimitError('method', cause),
    );
  run.note(stream.resetCycles > 0 ? cause : `${cause}; if a reset sets them, give it with --reset`);
}

function undecided(
  problem: Problem,
  stream: Stream,
  { unpaired, open, provedBefore, reports }: native.AllCyclesVerdict,
  limit: LimitError | undefined,
): Undecided {
  const isEquiv = problem.sides.length > 1;
  const names = namesBySide(problem, isEquiv ? unpaired : []);
  const unproved = namesBySide(problem, open);
  const hasUnpaired = names.flat().length > 0;
  const status = [
    open.length > 0 &&
      `the next states of these registers were not proved equal: ${listSome(unproved[0].length > 0 ? unproved[0] : unproved[1])}`,
    provedBefore > 0 && `no run fails in its first ${plural(provedBefore, 'cycle')}`,
  ].filter((text) => typeof text === 'string');
  const advice = [
    stream.resetCycles === 0 && !limit && 'if there is a reset, give it with --reset',
    hasUnpaired && 'compare a netlist that was made without retiming or re-encoding',
    'check a run of fixed length, with --cycles and --sample',
  ].filter((text) => typeof text === 'string');
  return new Undecided(
    limit ?? new LimitError('method', 'induction did not prove it, and no failing run was found'),
    {
      open: problem.goals.map(({ text }) => text),
      ...(hasUnpaired && { unpaired: { first: names[0], second: names[1] } }),
      engines: [
        ...(status.length > 0
          ? [{ engine: INDUCTION, applies: true, status: status.join('; ') }]
          : []),
        ...(open.length > 0 || limit ? onePerEngine(reports) : []),
      ],
      advice,
    },
    problem.goals.map(() => false),
  );
}
