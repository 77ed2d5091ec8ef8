// Proves a claim again by rewriting alone, and writes down every step.
import { ask } from '../clocked/subject.js';
import type { EngineSettings } from '../core/solve.js';
import { LimitError } from '../errors.js';
import { writeChunks } from '../formats/files.js';
import type { Run } from '../run/run.js';
import type { Claim } from './decide.js';

// Another engine may have found the proof, and rewriting alone might never end.
const MIN_SECONDS = 60;
const TIMES_SPENT = 100;

/** Returns whether there is one. If not, a note says why. */
export async function certify(
  claim: Claim,
  file: string,
  settings: EngineSettings,
  run: Run,
): Promise<boolean> {
  const limited = run.within(Math.max(MIN_SECONDS, TIMES_SPENT * run.timings().total));
  const certifiedNodes = claim.sides[0].netlist.graph.left.length;
  let cause = 'rewriting alone does not prove it';
  try {
    const question = {
      ...settings,
      engine: 'rewrite',
      goal: 'findOne',
      finish: claim.miterOf,
      certifiedNodes,
    } as const;
    const { answer } = await ask(claim, question, limited);
    if (answer.witness) throw new Error('a claim that was proved has a counterexample');
    if (answer.certificate) {
      await writeChunks(file, [answer.certificate], run);
      return true;
    }
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    if (error.limit !== 'method') cause = `rewriting alone reached its ${error.limit} limit`;
  } finally {
    run.addSeconds('certify', limited.timings().total);
  }
  run.note(`no certificate was written, since ${cause}; the proof is not certified`);
  return false;
}
