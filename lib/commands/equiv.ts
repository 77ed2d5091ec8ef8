import { type EngineOptions, type EngineSettings, engineSettings } from '../addon/settings.js';
import { InputError } from '../base/errors.js';
import { checkChoice, checkTexts } from '../base/options.js';
import { type Declare, orUnknown, stamp, type Unknown } from '../base/result.js';
import { atOnce, Run } from '../base/run.js';
import type { Scoped } from '../base/scope.js';
import { listSome } from '../base/text.js';
import { needsSchedule, Schedule, scheduleOf } from '../clocked/schedule.js';
import { scopeOf } from '../clocked/scope.js';
import { parseStream } from '../clocked/stream.js';
import { scopeOfStream } from '../clocked/stream-scope.js';
import {
  type ClockOptions,
  parseTiming,
  type ResetOptions,
  type TraceOptions,
} from '../clocked/timing.js';
import { type Circuit, loadSide, type ReadOptions } from '../formats/read.js';
import { requireParameters } from '../formats/rtl-options.js';
import { refuseToReplace } from '../formats/write.js';
import type { Netlist } from '../netlist/netlist.js';
import { Words } from '../netlist/words.js';
import { decideAllCycles, type Starts } from '../prove/all-cycles/decide.js';
import { decide, NO_ENGINE, type Outcome, type Proved, type Refuted } from '../prove/decide.js';
import { checkDomain } from '../prove/domain.js';
import { equivalenceProblem } from '../prove/equivalence.js';
import { MATCHES, type Match, outputsBeside, pairClocks } from '../prove/pairing.js';
import type { Problem } from '../prove/problem.js';
import {
  type ArithmeticOptions,
  loadAssumptions,
  type Specification,
} from '../prove/specification.js';
import { HtmlReport, type HtmlReportOptions } from './page/html-report.js';

export interface EquivOptions
  extends Omit<ReadOptions, 'top'>,
    Omit<ClockOptions, 'cycles'>,
    ResetOptions,
    TraceOptions,
    HtmlReportOptions,
    EngineOptions,
    ArithmeticOptions {
  /** The top module of both circuits, or of each. */
  top?: string | readonly [string, string];
  /** The clocks after which the outputs are read, for both circuits or for each. Without it,
   * two clocked circuits are compared in every cycle. */
  cycles?: number | readonly [number, number];
  /** How ports pair. The default is by name. */
  match?: Match;
}

interface Credits {
  /** By engine, the first circuit's outputs that it proved. */
  provedBy: Record<string, string[]>;
}

export type EquivResult = (Proved & Scoped & Credits) | (Refuted & Scoped) | Unknown;

/**
 * Decides whether two circuits compute the same function. A counterexample uses the first one's
 * names, and calls its values the expected ones.
 */
export async function equiv(
  a: Circuit,
  b: Circuit,
  options: EquivOptions = {},
): Promise<EquivResult> {
  const run = new Run(options);
  const settings = engineSettings(options);
  const match = checkChoice('--match', options.match ?? 'name', MATCHES);
  const tops = forEachSide('--top', checkTexts('--top', options.top));
  const cycles = forEachSide('--cycles', [options.cycles].flat());
  if (a === '-' && b === '-') throw new InputError('only one circuit can come from standard input');
  const htmlReport = new HtmlReport('equiv', [a, b], options);
  const result = await orUnknown(run, async (declare): Promise<EquivResult> => {
    await htmlReport.refuseToReplace([a, b, options.library], [options.vcd]);
    await refuseToReplace('--vcd', options.vcd, [a, b, options.library]);
    const specification = await loadAssumptions(options, run);
    const purpose = { keepsHazards: true, cutsBlackBoxes: options.cycles === undefined };
    const first = await loadSide(a, { ...options, top: tops[0] }, run, purpose);
    const second = await loadSide(b, { ...options, top: tops[1], isSecond: true }, run, purpose);
    requireParameters(options, [first, second]);
    pairClocks(first, second, run);
    const isClocked = [first, second].every(({ latches }) => latches.length > 0);
    const isEndless = options.cycles === undefined && (isClocked || options.reset !== undefined);
    if (isEndless)
      return equivForAllCycles(
        [first, second],
        { ...options, match },
        { specification, settings, htmlReport, declare, run },
      );
    const schedules = [
      scheduleBeside(first, second, { ...options, cycles: cycles[0] }, match),
      scheduleBeside(second, first, { ...options, cycles: cycles[1] }, match),
    ];
    const unchecked = schedules.flatMap((schedule) => schedule?.unchecked ?? []);
    if (unchecked.length > 0)
      run.note(`only the clocked circuit has ${listSome(unchecked)}, so that is not checked`);
    const problem = await run.stage(
      'spec',
      equivalenceProblem([first, second], schedules, { match }, specification),
    );
    const scope = declare(
      scopeOf(problem.sides, { assumptions: problem.assumptions.map(({ text }) => text) }),
    );
    await checkDomain(problem, settings, run);
    htmlReport.show(problem);
    const { decision, goals, witness } = await decide(problem, settings, run, options.vcd);
    if (
      witness &&
      (options.report ?? options.testbench) !== undefined &&
      !problem.sides[0].schedule?.isClocked
    ) {
      // The second circuit is the one under suspicion. The witness is known to meet the assumptions.
      const reversed = atOnce(
        equivalenceProblem(
          [second, first],
          schedules.toReversed(),
          { match, isSecondRight: true },
          { ...specification, assumed: [], signed: false },
        ),
      );
      htmlReport.show(
        reversed,
        Uint8Array.from(problem.sides[1].operands, (operand) => witness[operand]),
        undefined,
        problem.words,
      );
    }
    if (decision.verdict === 'refuted') return stamp(run, { ...decision, scope });
    return stamp(run, { ...decision, provedBy: creditsOf(problem, goals), scope });
  });
  await htmlReport.write(result);
  return result;
}

interface Context {
  specification: Specification;
  settings: EngineSettings;
  htmlReport: HtmlReport;
  declare: Declare;
  run: Run;
}

async function equivForAllCycles(
  netlists: [Netlist, Netlist],
  options: EquivOptions & { match: Match },
  { specification, settings, htmlReport, declare, run }: Context,
): Promise<EquivResult> {
  const stream = parseStream(options);
  const schedules = netlists.map((netlist, at) => {
    const other = new Words(netlists[1 - at]);
    return new Schedule(netlist, stream.timing, { mayLack: (name) => other.has(name) });
  });
  const problem = {
    ...(await run.stage('spec', equivalenceProblem(netlists, schedules, options, specification))),
    stream,
  };
  const bound = scopeOf(problem.sides, {
    assumptions: problem.assumptions.map(({ text }) => text),
  });
  await checkDomain(problem, settings, run);
  let scope = declare(scopeOfStream(bound, schedules, stream));
  const onPaired = (starts: Starts): void => {
    scope = declare(scopeOfStream(bound, schedules, stream, starts));
  };
  htmlReport.show(problem);
  const { decision, goals, replayed } = await decideAllCycles(problem, stream, settings, run, {
    vcd: options.vcd,
    onPaired,
  });
  htmlReport.showTrace(replayed);
  if (decision.verdict === 'refuted') return stamp(run, { ...decision, scope });
  return stamp(run, { ...decision, provedBy: creditsOf(problem, goals), scope });
}

function creditsOf({ goals, words }: Problem, results: Outcome['goals']): Credits['provedBy'] {
  const engines = goals.flatMap(({ ports }, at) => {
    const { engine, enginesByBit } = results[at];
    return ports.map((port, bit) => ({
      port,
      engine: enginesByBit[bit] || engine || enginesByBit.findLast(Boolean) || NO_ENGINE,
    }));
  });
  const provedBy: Credits['provedBy'] = {};
  for (const { port, engine } of engines.sort((a, b) => a.port - b.port)) {
    provedBy[engine] ??= [];
    provedBy[engine].push(words.nameOf(port));
  }
  return provedBy;
}

function forEachSide<T>(option: string, values: readonly T[]): (T | undefined)[] {
  if (values.length > 2)
    throw new InputError(`give ${option} once for both circuits, or once for each`);
  return [values[0], values.at(-1)];
}

/** A combinational reference takes its operands at once, and needs no control or status pins. */
function scheduleBeside(
  netlist: Netlist,
  other: Netlist,
  options: ClockOptions & ResetOptions & TraceOptions,
  match: Match,
): Schedule | undefined {
  const isReference = netlist.latches.length === 0 && other.latches.length > 0;
  const timing = parseTiming(
    isReference ? { ...options, sample: undefined, done: undefined } : options,
  );
  const otherWords = timing && new Words(other);
  const hasReference = match === 'name' && netlist.latches.length > 0 && other.latches.length === 0;
  return scheduleOf(netlist, timing, {
    mayLack: (name) => otherWords?.has(name) ?? false,
    unchecked: new Set(hasReference ? outputsBeside(netlist, other) : []),
    hasHazards: needsSchedule(other),
  });
}
