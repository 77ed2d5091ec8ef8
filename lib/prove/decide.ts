// The step that all proofs share: solve a problem, and replay its counterexample.
import type { Solution } from '../../binding.js';
import { type EngineSettings, joinEngines } from '../addon/settings.js';
import { briefly } from '../base/briefly.js';
import type { Unsettled } from '../base/errors.js';
import type { ResultBase } from '../base/result.js';
import type { Run, Steps } from '../base/run.js';
import { writeTraces } from '../clocked/vcd.js';
import { adviceFor } from './advice.js';
import { decideAllCycles } from './all-cycles/decide.js';
import type { ReplayedTrace } from './all-cycles/replay.js';
import { type BlockReport, type Blocks, blocksFor } from './blocks.js';
import { type Counterexample, describeInputs, namesAmong } from './counterexample.js';
import { encodeProblem } from './encode.js';
import { blameHazard, drivenOperandAmong } from './hazards.js';
import { simplified } from './needed.js';
import type { Problem } from './problem.js';
import { type Failure, replay } from './replay.js';
import { solve } from './solve.js';

export interface Proved extends ResultBase {
  verdict: 'proved';
  /** The engines that proved it, such as `lanes` or `lanes+zdd`. */
  engine: string;
  /** The modules that were taken as functions of whole words. */
  blocks?: BlockReport[];
}

export interface Refuted extends ResultBase {
  verdict: 'refuted';
  engine: string;
  counterexample: Counterexample;
  blocks?: BlockReport[];
  /** The blocks in which the fault most likely is. */
  suspects?: string[];
}

/** @internal */
export interface Outcome {
  decision: Omit<Proved, keyof ResultBase> | Omit<Refuted, keyof ResultBase>;
  goals: Solution['goals'];
  /** The operands of a counterexample. */
  witness?: Uint8Array;
  /** In their place, for all cycles. */
  replayed?: ReplayedTrace;
}

/** @internal Gets the credit for a goal that was true once its constants were folded. */
export const NO_ENGINE = 'simplify';

/**
 * @internal Throws `Undecided` at a limit.
 * @param vcd Where to write a counterexample's trace.
 */
export async function decide(
  problem: Problem,
  settings: EngineSettings,
  run: Run,
  vcd?: string,
): Promise<Outcome> {
  const mentioned = [...problem.goals, ...problem.assumptions].flatMap(({ ports }) => ports);
  const misdeclared = drivenOperandAmong(mentioned, problem.sides);
  if (misdeclared) throw misdeclared;
  if (problem.stream) return decideAllCycles(problem, problem.stream, settings, run, { vcd });
  const blocks = blocksFor(problem.terms.field, settings.engine);
  const encoded = await run.stage('spec', encodeProblem(problem, { blocks, keepsWords: true }));
  const describe = ({ modules }: Solution): ReturnType<Blocks['describe']> | undefined =>
    modules.length > 0 ? blocks?.describe(modules) : undefined;
  const solution = await solve(encoded, settings, run, (partial): Unsettled => {
    const found = describe(partial);
    for (const module of found?.suspects ?? [])
      run.note(`block ${module} has no simple formula, and may be wrong`);
    const isOpen = (at: number): boolean => !partial.goals[at]?.isProved;
    const open = problem.goals.filter((_, at) => isOpen(at));
    const pins = problem.sides.flatMap(({ schedule }) =>
      schedule?.done ? `--done ${schedule.timing.done?.port}` : [],
    );
    return {
      open: [
        ...open.map(({ text }) => text),
        ...pins.filter((_, at) => isOpen(problem.goals.length + at)),
      ],
      advice: adviceFor(problem, open, found !== undefined),
    };
  });
  const { witness, goals, engines } = solution;
  const found = describe(solution);
  if (!witness) {
    const engine = joinEngines(engines) || NO_ENGINE;
    return {
      decision: {
        verdict: 'proved',
        engine,
        ...(found && engines.includes('words') && { blocks: found.blocks }),
      },
      goals,
    };
  }
  const { counterexample, operands } = await counterexampleOf(problem, witness, run, vcd);
  return {
    decision: { verdict: 'refuted', engine: witness.engine, counterexample, ...found },
    goals,
    witness: operands,
  };
}

async function counterexampleOf(
  problem: Problem,
  { engine, operands: found, freeOnes }: NonNullable<Solution['witness']>,
  run: Run,
  vcd: string | undefined,
): Promise<{ counterexample: Counterexample; operands: Uint8Array }> {
  function* failureAt(operands: Uint8Array): Steps<Failure> {
    const failure = yield* replay(problem, { operands, freeOnes });
    if (failure) return failure;
    throw new Error(`a counterexample from ${engine} did not replay`);
  }
  const { words } = problem;
  const first = await run.stage('replay', failureAt(found));
  const { witness, failure, needed } = (await briefly(run, 'replay', (limited) =>
    limited.stage('replay', simplified(problem, found, first, failureAt)),
  )) ?? {
    witness: found,
    failure: first,
    needed: new Set(words.inputs),
  };
  const { mismatches, traces } = failure;
  const counterexample: Counterexample = {
    inputs: describeInputs(words, witness),
    needed: namesAmong(words, needed),
    mismatches,
  };
  const error = await run.stage(
    'replay',
    blameHazard(problem, witness, failure.symptoms, counterexample),
  );
  if (error) throw error;
  if (traces[0]) counterexample.trace = traces[0].cycles;
  if (traces[1]) counterexample.secondTrace = traces[1].cycles;
  await writeTraces(vcd, traces, run);
  return { counterexample, operands: witness };
}
