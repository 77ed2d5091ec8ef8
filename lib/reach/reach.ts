import { Trace, type TraceCycle } from '../clocked/trace.js';
import { writeVcd } from '../clocked/vcd.js';
import { runTask } from '../core/job.js';
import { InputError } from '../errors.js';
import { writeChunks } from '../formats/files.js';
import { type Circuit, loadNetlist, type ReadOptions } from '../formats/read.js';
import { refuseToReplace } from '../formats/write.js';
import type { Netlist } from '../netlist/netlist.js';
import { outputValues } from '../netlist/simulate.js';
import { checkInteger, checkTexts } from '../run/options.js';
import { orUnknown, type ResultBase, stamp, type Unknown } from '../run/result.js';
import { Run, type Steps } from '../run/run.js';
import {
  type FieldOptions,
  type FieldSummary,
  resolveOptionalField,
  summarise,
} from '../spec/field.js';
import type { SignOptions } from '../spec/integer/bind.js';
import { type WordOptions, Words } from '../spec/words.js';
import { listSome, plural } from '../text.js';
import { Forbidden } from './condition.js';
import { stateBits, vanishingPolynomial } from './polynomial.js';

export interface ReachOptions
  extends ReadOptions,
    FieldOptions,
    SignOptions,
    Pick<WordOptions, 'word' | 'msbFirst'> {
  /** Conditions of which none may ever hold, such as `'busy & count > 9'`. */
  never?: string | readonly string[];
  /** A file to write a counterexample's waveforms to. */
  vcd?: string;
  /** With `field`: the most states to give a polynomial for. The default is 256. */
  maxDegree?: number;
}

interface Reached extends ResultBase, Partial<FieldSummary> {
  /** `proved` if there are conditions. */
  verdict: 'reached' | 'proved';
  engine: 'zdd';
  /** How many, a decimal number. */
  states: string;
  /** The clocks that the farthest state needs. */
  depth: number;
  /** The flip-flops, from the least significant bit of a state. */
  stateBits: string[];
  never?: string[];
  /** In `T`. Its roots are the states. */
  polynomial?: string;
}

interface Violated extends ResultBase {
  verdict: 'refuted';
  engine: 'zdd';
  never: string[];
  /** No condition can hold in an earlier cycle. */
  counterexample: { condition: string; cycle: number; trace: TraceCycle[] };
}

export type ReachResult = Reached | Violated | Unknown;

const ANY_VALUE = 2;
const DEFAULT_MAX_DEGREE = 256;

/** Finds the states that a clocked circuit can reach from reset, on any inputs. */
export async function reach(circuit: Circuit, options: ReachOptions = {}): Promise<ReachResult> {
  const run = new Run(options);
  const never = checkTexts('--never', options.never);
  const maxDegree = checkInteger(
    '--max-degree',
    options.maxDegree ?? DEFAULT_MAX_DEGREE,
    1,
    2 ** 14,
  );
  const { vcd } = options;
  if (vcd !== undefined && never.length === 0) throw new InputError('--vcd needs --never');
  return orUnknown(run, async (): Promise<ReachResult> => {
    await refuseToReplace('--vcd', vcd, [circuit, options.library]);
    const field = await run.stage('spec', resolveOptionalField(options));
    const netlist = await loadNetlist(circuit, options, run);
    const { name: file, inputs, latches, resets } = netlist;
    if (latches.length === 0) throw new InputError('it has no flip-flops, so no states', { file });
    if (field && field.degree < latches.length)
      throw new InputError(
        `its ${plural(latches.length, 'flip-flop')} do not fit a field of degree ${field.degree}`,
        { file },
      );
    const unset = latches.filter((_, at) => resets[at] === undefined);
    if (unset.length > 0) run.note(`with no reset value, ${listSome(unset)} may start as anything`);

    const forbidden = new Forbidden(netlist, never, options);
    const machine = {
      circuit: await run.stage('spec', forbidden.machine(run)),
      resets: Uint8Array.from(latches, (_, at) => resets[at] ?? ANY_VALUE),
    };
    const { states, depth, variables, trace: steps } = await runTask('reach', machine, run);
    if (!states) {
      const { condition, trace } = await run.stage(
        'replay',
        replay(netlist, forbidden, steps as Uint8Array, depth),
      );
      if (vcd !== undefined)
        await run.timed('write', () => writeChunks(vcd, writeVcd([['circuit', trace]]), run));
      const counterexample = { condition, cycle: depth, trace: trace.cycles };
      return stamp(run, { verdict: 'refuted', engine: 'zdd', never, counterexample });
    }

    const bits = stateBits(netlist);
    const isSmall = states.terms <= maxDegree;
    if (field && !isSmall)
      run.note(`no polynomial: its degree, ${states.terms}, is above --max-degree`);
    const ofBits = bits.map((latch) => variables[inputs.length + latch]);
    const polynomial =
      field &&
      isSmall &&
      (await run.stage('roots', vanishingPolynomial(states.diagram, ofBits, field)));
    return stamp(run, {
      verdict: never.length > 0 ? 'proved' : 'reached',
      engine: 'zdd',
      states: `${states.terms}`,
      depth,
      stateBits: bits.map((latch) => latches[latch]),
      ...(never.length > 0 && { never }),
      ...(field && summarise(field)),
      ...(polynomial && { polynomial }),
    });
  });
}

/** Takes only the inputs from the search, and the first state where it is free. */
function* replay(
  netlist: Netlist,
  forbidden: Forbidden,
  steps: Uint8Array,
  lastCycle: number,
): Steps<{ condition: string; trace: Trace }> {
  const { graph, latches, resets } = netlist;
  const [inputCount, outputCount] = [netlist.inputs.length, netlist.outputs.length];
  const trace = new Trace(netlist, new Words(netlist), lastCycle);
  let state = latches.map((_, at) => resets[at] ?? steps[inputCount + at]);
  for (let cycle = 0; ; cycle++) {
    const start = cycle * graph.inputCount;
    const inputs = [...steps.subarray(start, start + inputCount)];
    const values = yield* outputValues(graph, inputs.concat(state));
    trace.record(cycle, inputs, state, values);
    if (cycle === lastCycle) {
      const condition = forbidden.holdingAt(inputs, state, values.slice(0, outputCount));
      if (condition === undefined) throw new Error('a trace does not replay');
      return { condition, trace };
    }
    state = values.slice(outputCount);
    yield cycle / lastCycle;
  }
}
