import { type EngineOptions, engineSettings } from '../addon/settings.js';
import { briefly } from '../base/briefly.js';
import { InputError } from '../base/errors.js';
import { orUnknown, stamp, type Unknown } from '../base/result.js';
import { Run } from '../base/run.js';
import { targetsOf } from '../check/check.js';
import { scheduleOf } from '../clocked/schedule.js';
import { parseStream } from '../clocked/stream.js';
import { scopeOfStream } from '../clocked/stream-scope.js';
import {
  type ClockOptions,
  parseTiming,
  type ResetOptions,
  type TraceOptions,
} from '../clocked/timing.js';
import { type Circuit, loadNetlist, type ReadOptions } from '../formats/read.js';
import { refuseToReplace } from '../formats/write.js';
import { Words } from '../netlist/words.js';
import { certify } from '../prove/certify.js';
import type { Proved, Refuted } from '../prove/decide.js';
import { checkDomain } from '../prove/domain.js';
import { type ObligationResult, Obligations } from '../prove/obligations.js';
import { oneDesign } from '../prove/problem.js';
import {
  loadSpecification,
  type SpecOptions,
  type SpecSummary,
  specificationProblem,
} from '../prove/specification.js';
import { hintFor } from './identify/hint.js';
import { type WeightConflict, weightConflicts } from './identify/weights.js';
import { HtmlReport, type HtmlReportOptions } from './page/html-report.js';

export interface VerifyOptions
  extends ReadOptions,
    EngineOptions,
    SpecOptions,
    ClockOptions,
    ResetOptions,
    HtmlReportOptions,
    TraceOptions {
  /** Proves it for all cycles: the outputs meet the formulas on the inputs of this many cycles before. */
  latency?: number;
  /** Whether to find out what a refuted circuit computes instead. The default is true. */
  hint?: boolean;
  /** A file to write a proof to, which `check` replays. Only for integers. */
  certificate?: string;
}

interface Certified {
  /** With the option `certificate`: whether one was written. A note says why not. */
  certified?: boolean;
}

interface Hints {
  /** What it computes instead. */
  hint?: string;
  /** Adders that may be miswired, those nearest the outputs first. */
  conflicts?: WeightConflict[];
}

export type VerifyResult = (
  | (Proved & SpecSummary & Certified)
  | (Refuted & SpecSummary & Hints)
  | Unknown
) & {
  /** The verdict on each formula. */
  obligations?: ObligationResult[];
};

/** Decides whether the circuit meets the formula, or all of the formulas, on every input. */
export async function verify(
  circuit: Circuit,
  spec: string | readonly string[],
  options: VerifyOptions = {},
): Promise<VerifyResult> {
  const run = new Run(options);
  const settings = engineSettings(options);
  for (const key of options.latency === undefined ? [] : (['cycles', 'certificate'] as const))
    if (options[key] !== undefined) throw new InputError(`give only one of --latency and --${key}`);
  const stream = options.latency === undefined ? undefined : parseStream(options);
  const timing = stream?.timing ?? parseTiming(options);
  const htmlReport = new HtmlReport('verify', [circuit], { spec, ...options });
  const obligations = new Obligations();
  const result = await orUnknown(run, async (declare): Promise<VerifyResult> => {
    await htmlReport.refuseToReplace(
      [circuit, options.library, options.specFile],
      [options.vcd, options.certificate],
    );
    const specification = await loadSpecification(spec, options, run);
    const { field } = specification;
    const isInteger = specification.arithmetic === 'integer';
    const { certificate, vcd } = options;
    if (certificate !== undefined && !isInteger)
      throw new InputError('--certificate is for integers; a proof in a field has none');
    for (const key of ['vcd', 'certificate'] as const)
      await refuseToReplace(`--${key}`, options[key], [circuit, options.library, options.specFile]);
    const netlist = await loadNetlist(circuit, options, run, {
      keepsHazards: certificate === undefined,
    });
    const schedule = scheduleOf(netlist, timing);
    const design = oneDesign(netlist, schedule, new Words(schedule ?? netlist, options));
    const { problem, summary } = await run.stage(
      'spec',
      specificationProblem(design, specification, run),
    );
    if (stream && schedule) {
      problem.stream = stream;
      summary.scope = scopeOfStream(summary.scope, [schedule], stream);
    }
    declare(summary.scope);
    await checkDomain(problem, settings, run);
    if (certificate !== undefined) {
      if (timing?.isUntimed)
        throw new InputError(
          'a certificate is about the whole circuit; tie the pins first, with convert --drive',
        );
      await run.stage('certify', targetsOf(netlist, problem.goals));
    }
    htmlReport.show(problem);
    const { decision, witness, replayed } = await obligations.decide(problem, settings, run, vcd);
    htmlReport.show(problem, witness);
    htmlReport.showTrace(replayed);
    if (decision.verdict === 'proved') {
      const certified = certificate !== undefined && {
        certified: await certify(problem, certificate, settings, run),
      };
      return stamp(run, { ...decision, ...summary, ...certified });
    }
    await obligations.recordRefutation(decision.counterexample, problem, settings, run);
    const wantsHint = options.hint !== false && !stream && !decision.suspects?.length;
    const hint = wantsHint
      ? await hintFor(netlist, schedule, options, { field, isInteger, settings, run })
      : undefined;
    const conflicts =
      wantsHint && isInteger && !hint && !netlist.wordCells
        ? await briefly(run, 'hint', (limited) => weightConflicts(problem, limited))
        : undefined;
    return stamp(run, {
      ...decision,
      ...(hint && { hint }),
      ...(conflicts?.length && { conflicts }),
      ...summary,
    });
  });
  await htmlReport.write(result);
  return { ...result, ...obligations.all };
}
