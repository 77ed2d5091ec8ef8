import type { Diagram, Reduction } from '../../binding.js';
import { type EngineOptions, engineSettings, joinEngines } from '../addon/settings.js';
import type { Polynomial } from '../algebra/polynomial.js';
import { Ring } from '../algebra/ring.js';
import { InputError } from '../base/errors.js';
import { orUnknown, type ResultBase, stamp, type Unknown } from '../base/result.js';
import { Run, type Steps } from '../base/run.js';
import type { Scoped } from '../base/scope.js';
import { scopeOf } from '../clocked/scope.js';
import { type ClockOptions, parseTiming } from '../clocked/timing.js';
import { type Circuit, loadNetlist, type ReadOptions } from '../formats/read.js';
import { Words } from '../netlist/words.js';
import { encodeObserved } from '../prove/encode.js';
import { oneDesign } from '../prove/problem.js';
import { settledSchedule } from '../prove/settled.js';
import { solve } from '../prove/solve.js';
import { freeNames } from '../prove/unroll.js';
import { printPolynomials } from './reduce/print.js';

export interface ReduceOptions extends ReadOptions, EngineOptions, ClockOptions {
  /** Give each output its polynomial as text. */
  print?: boolean;
  /** Give each output its polynomial as a ZDD, in a ring over the circuit's inputs. */
  zdd?: boolean;
}

interface ReducedOutput {
  name: string;
  /** A decimal number, which can be far too large for a double. */
  terms: string;
  /** -1 for the zero polynomial. */
  degree: number;
  engine: string;
  /** The division steps that it took, some of which may have served other outputs too. `lanes` counts none. */
  steps?: number;
  /** With `print`. */
  polynomial?: string;
  /** With `zdd`. */
  zdd?: Polynomial;
}

interface Reduced extends ResultBase, Scoped {
  verdict: 'reduced';
  engine: string;
  /** Of all outputs together, a decimal number. */
  terms: string;
  degree: number;
  outputs: ReducedOutput[];
}

export type ReduceResult = Reduced | Unknown;

/** Finds each output's canonical Boolean polynomial in the inputs. */
export async function reduce(circuit: Circuit, options: ReduceOptions = {}): Promise<ReduceResult> {
  const run = new Run(options);
  const settings = engineSettings(options);
  const { cycles, drive, sample } = options;
  const timing = parseTiming({ cycles, drive, sample });
  if (['sat', 'rows', 'words', 'integers', 'trees'].includes(settings.engine))
    throw new InputError(
      `--engine ${settings.engine} finds no polynomials; it is for verify and equiv`,
    );
  return orUnknown(run, async (declare) => {
    const netlist = await loadNetlist(circuit, options, run, { keepsHazards: !!timing });
    const schedule = await settledSchedule(netlist, timing, run);
    const ports = schedule ?? netlist;
    const scope = declare(scopeOf([{ netlist, schedule }]));
    const question = options.print || options.zdd ? 'polynomials' : 'summaries';
    const problem = await run.stage(
      'spec',
      encodeObserved(oneDesign(netlist, schedule, new Words(ports)), { question }),
    );
    const { reductions: settled, freeInputs } = await solve(
      problem,
      settings,
      run,
      ({ reductions }) => ({
        open: ports.outputs.filter((_, at) => !reductions[at]?.engine),
        advice: [
          'these polynomials may be huge, as those of integer arithmetic are; verify and identify do not need them',
        ],
      }),
    );
    const variables = schedule
      ? [...ports.inputs, ...freeNames(schedule, freeInputs)]
      : ports.inputs;

    const terms = settled.reduce((sum, output) => sum + output.terms, 0n);
    const outputs = settled.map((output, index) => describe(ports.outputs[index], output));
    const diagrams = settled.flatMap((output) => (output.diagram ? [output.diagram] : []));
    if (options.print) {
      const texts = await run.stage('print', printPolynomials(diagrams, variables, terms, run));
      for (const [index, text] of texts.entries()) outputs[index].polynomial = text;
    }
    if (options.zdd) {
      const ring = new Ring(variables, { maxMemory: options.maxMemory });
      await run.stage('export', attachZdds(outputs, diagrams, ring));
    }
    const degree = settled.reduce((most, output) => Math.max(most, output.degree), -1);
    return stamp(run, {
      verdict: 'reduced',
      engine: joinEngines(settled.map(({ engine }) => engine)),
      terms: String(terms),
      degree,
      outputs,
      scope,
    });
  });
}

function describe(name: string, { terms, degree, engine, steps }: Reduction): ReducedOutput {
  return { name, terms: String(terms), degree, engine, ...(engine === 'lanes' ? {} : { steps }) };
}

function* attachZdds(outputs: ReducedOutput[], diagrams: Diagram[], ring: Ring): Steps<void> {
  for (const [index, diagram] of diagrams.entries()) {
    outputs[index].zdd = ring.load(diagram);
    yield index / diagrams.length;
  }
}
