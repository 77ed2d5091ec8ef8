// Hands a problem to the native core, and says what is left if that gives up.
import type * as native from '../../binding.js';
import { explain, runJob } from '../addon/job.js';
import type { EngineSettings } from '../addon/settings.js';
import { type EngineReport, LimitError, type Unsettled } from '../base/errors.js';
import type { Run } from '../base/run.js';

/** @internal A limit, with what was proved before it. */
export class Undecided extends LimitError {
  constructor(
    { limit, message }: LimitError,
    unsettled: Unsettled,
    /** By goal. */
    readonly areProved: boolean[],
  ) {
    super(limit, message, unsettled);
  }
}

/** An engine may have several seats in the portfolio. Those that had a turn say the most. */
export function onePerEngine(reports: readonly EngineReport[]): EngineReport[] {
  return [...new Set(reports.map(({ engine }) => engine))].map((engine) => {
    const own = reports.filter((report) => report.engine === engine);
    const applies = own.some((report) => report.applies);
    const statuses = own.filter((report) => report.applies === applies).map(({ status }) => status);
    const news = statuses.filter((status) => status !== 'it had no turn yet');
    return { engine, applies, status: [...new Set(news)].join('; ') || statuses[0] };
  });
}

/**
 * It has a witness, or else every goal is proved.
 * @param explainOpen Adds what the caller knows of the goals that stay open.
 */
export async function solve(
  problem: native.Problem,
  settings: EngineSettings,
  run: Run,
  explainOpen: (solution: native.Solution) => Unsettled = () => ({}),
): Promise<native.Solution> {
  const solution = await runJob('solve', { problem, settings }, run);
  const { witness, failure, goals, reports } = solution;
  if (witness || (!failure && goals.every(({ isProved }) => isProved))) return solution;
  const { engine } = settings;
  const status =
    reports.findLast((report) => report.engine === engine && report.applies)?.status ??
    reports.find((report) => report.engine === engine)?.status;
  const cause = failure
    ? explain(failure, run)
    : new LimitError(
        'method',
        status ? `the ${engine} engine did not settle it: ${status}` : 'no engine settled it',
      );
  if (!(cause instanceof LimitError)) throw cause;
  const { advice = [], ...own } = explainOpen(solution);
  const unsettled = {
    ...own,
    ...(reports.length > 0 && { engines: onePerEngine(reports) }),
    advice: engine === 'auto' ? advice : ['try --engine auto'],
  };
  throw new Undecided(
    cause,
    unsettled,
    goals.map(({ isProved }) => isProved),
  );
}
