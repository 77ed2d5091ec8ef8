import { scheduleOf } from '../clocked/schedule.js';
import { subjectOf } from '../clocked/subject.js';
import { type ClockOptions, parseTiming, type TraceOptions } from '../clocked/timing.js';
import { type EngineOptions, engineSettings } from '../core/solve.js';
import { type Circuit, loadNetlist, type ReadOptions } from '../formats/read.js';
import { refuseToReplace } from '../formats/write.js';
import { hintFor } from '../identify/hint.js';
import { orUnknown, stamp, type Unknown } from '../run/result.js';
import { Run } from '../run/run.js';
import { Words } from '../spec/words.js';
import { decide, type Proved, type Refuted } from './decide.js';
import { loadSpecification, type Scope, type SpecOptions } from './specification.js';

export interface VerifyOptions
  extends ReadOptions,
    EngineOptions,
    SpecOptions,
    ClockOptions,
    TraceOptions {
  /** Whether to find out what a refuted circuit computes instead. The default is true. */
  hint?: boolean;
}

export type VerifyResult = (Proved & Scope) | (Refuted & Scope & { hint?: string }) | Unknown;

/** Decides whether the circuit meets the formula, or all of the formulas, on every input. */
export async function verify(
  circuit: Circuit,
  spec: string | readonly string[],
  options: VerifyOptions = {},
): Promise<VerifyResult> {
  const run = new Run(options);
  const settings = engineSettings(options);
  const timing = parseTiming(options);
  return orUnknown(run, async () => {
    const specification = await loadSpecification(spec, options, settings, run);
    await refuseToReplace('--vcd', options.vcd, [circuit, options.library, options.specFile]);
    const netlist = await loadNetlist(circuit, options, run);
    const schedule = scheduleOf(netlist, timing);
    const subject = subjectOf(netlist, schedule, new Words(schedule ?? netlist, options));
    const { claim, scope } = await specification.claimAbout(subject);
    const { decision } = await decide({ ...claim, vcd: options.vcd }, settings, run);
    const wantsHint =
      decision.verdict === 'refuted' && options.hint !== false && !decision.suspects?.length;
    const context = { field: specification.field, settings, run };
    const hint = wantsHint ? await hintFor(netlist, schedule, options, context) : undefined;
    return stamp(run, { ...decision, ...(hint && { hint }), ...scope });
  });
}
