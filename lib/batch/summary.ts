// The few facts about each job that tables and plots need.

import type { ResultBase } from '../base/result.js';
import type { Scope } from '../base/scope.js';
import { listSome } from '../base/text.js';
import { describeScope, limitsOf } from '../describe/scope.js';
import { neededInputs } from '../prove/counterexample.js';
import type { CommandName, JobResult } from './job.js';
import type { JournalEntry } from './journal.js';

export const OUTCOMES = [
  'proved',
  'identified',
  'reduced',
  'refuted',
  'unknown',
  'error',
  'crash',
] as const;
export type Outcome = (typeof OUTCOMES)[number];

export interface JobSummary {
  name: string;
  command: CommandName;
  /** The verdict, `error` for bad input, or `crash` for a fault of unate or the death of its process. */
  outcome: Outcome;
  seconds: number;
  engine: string;
  /** The start of the reason, the error, the counterexample or the formula, and of any notes. */
  detail: string;
  /** What the verdict covers, in words. Empty if the result does not say. */
  scope: string;
}

export interface BatchSummary extends ResultBase {
  /** The number of jobs with each outcome. */
  counts: Record<Outcome, number>;
  /** By name. */
  jobs: JobSummary[];
}

export const isSuccess = ({ outcome }: Pick<JobSummary, 'outcome'>): boolean =>
  OUTCOMES.indexOf(outcome) < OUTCOMES.indexOf('refuted');

export const needsAttention = (job: JobSummary): boolean =>
  !isSuccess(job) || (job.outcome === 'proved' && job.detail !== '');

export function summariseJob({ name, command, result }: JournalEntry): JobSummary {
  const outcome = result.verdict ?? (result.error.kind === 'input' ? 'error' : 'crash');
  const limits = isSuccess({ outcome }) ? fromScope(result, limitsOf) : '';
  const detail = [detailOf(result), limits, result.notes ?? []].flat().filter(Boolean).join('; ');
  return {
    name,
    command,
    outcome,
    seconds: result.seconds.total,
    engine: 'engine' in result ? String(result.engine) : '',
    detail: shortened(detail),
    scope: shortened(fromScope(result, (scope) => describeScope(scope).join('; '))),
  };
}

function shortened(text: string): string {
  const MAX_LENGTH = 1000;
  // A slice of a string would keep all of it alive.
  return text.length > MAX_LENGTH ? `${Buffer.from(text.slice(0, MAX_LENGTH))}…` : text;
}

/** A stored result may have no scope, or a damaged one. */
function fromScope(result: JobResult, describe: (scope: Scope) => string): string {
  try {
    return 'scope' in result && result.scope ? describe(result.scope) : '';
  } catch {
    return 'its scope cannot be read';
  }
}

/** A result from a journal or a queue may lack any field but its verdict. */
function detailOf(result: JobResult): string {
  switch (result.verdict) {
    case undefined:
      return result.error.message;
    case 'unknown':
      return String(result.reason);
    case 'reduced':
      return `${result.terms} terms, degree ${result.degree}`;
    case 'identified':
      return [result.formulas].flat().join('; ');
    case 'refuted': {
      const inputs = neededInputs(result.counterexample ?? { inputs: {} });
      // The inputs of one cycle do not bring a clocked design to its failure.
      const cycle = result.counterexample?.cycle;
      if (cycle !== undefined) return `wrong in cycle ${cycle}`;
      return `wrong at ${inputs.map(([word, value]) => `${word} = ${value}`).join(', ') || 'every input'}`;
    }
    default: {
      const unchecked =
        'uncheckedOutputs' in result ? [result.uncheckedOutputs].flat().map(String) : [];
      return unchecked.length > 0 ? `not checked: ${listSome(unchecked)}` : '';
    }
  }
}

export function tally(jobs: JobSummary[]): Pick<BatchSummary, 'counts' | 'jobs'> {
  const counts = Object.fromEntries(
    OUTCOMES.map((outcome) => [outcome, 0]),
  ) as BatchSummary['counts'];
  for (const { outcome } of jobs) counts[outcome]++;
  return { counts, jobs: jobs.sort((a, b) => (a.name < b.name ? -1 : 1)) };
}
