import { type Schedule, scheduleOf } from '../clocked/schedule.js';
import { type ClockOptions, parseTiming, type TraceOptions } from '../clocked/timing.js';
import { type EngineOptions, engineSettings } from '../core/solve.js';
import { InputError } from '../errors.js';
import { type Circuit, loadNetlist, type ReadOptions } from '../formats/read.js';
import { refuseToReplace } from '../formats/write.js';
import { miterOf } from '../netlist/miter.js';
import type { Netlist, Ports } from '../netlist/netlist.js';
import { checkChoice, checkTexts } from '../run/options.js';
import { orUnknown, stamp, type Unknown } from '../run/result.js';
import { Run, type Steps } from '../run/run.js';
import { type FieldOptions, resolveOptionalField } from '../spec/field.js';
import { valueOfPorts, type Word, Words } from '../spec/words.js';
import { listSome } from '../text.js';
import { asIntegers } from './as-integers.js';
import { type ByBlocks, type Context, equivByBlocks } from './by-blocks.js';
import { type Mismatch, mismatchOf } from './counterexample.js';
import { type Claim, decide, type Proved, type Refuted } from './decide.js';
import { MATCHES, type Match, namesMissingFrom, outputsBeside, pairPorts } from './pairing.js';

export interface EquivOptions
  extends Omit<ReadOptions, 'top'>,
    Omit<ClockOptions, 'cycles'>,
    TraceOptions,
    EngineOptions,
    Pick<FieldOptions, 'field' | 'normal'> {
  /** The top module of both circuits, or of each. */
  top?: string | readonly [string, string];
  /** The clocks after which the outputs are read, for both circuits or for each. */
  cycles?: number | readonly [number, number];
  /** How ports pair. The default is by name. */
  match?: Match;
}

interface Credits {
  /** By engine, the first circuit's outputs that it proved. */
  provedBy: Record<string, string[]>;
}

export type EquivResult = (Proved & Credits) | Refuted | Unknown;

interface Pairing {
  /** The first circuit's ports, with any operands that only the second has. */
  ports: Ports;
  /** For each input of the second, its partner in those. */
  inputs: number[];
  /** For each output of the first, its partner in the second. */
  outputs: number[];
}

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
  return orUnknown(run, async () => {
    await refuseToReplace('--vcd', options.vcd, [a, b, options.library]);
    const field = await run.stage('spec', resolveOptionalField(options));
    const first = await loadNetlist(a, { ...options, top: tops[0] }, run);
    const second = await loadNetlist(b, { ...options, top: tops[1] }, run);
    const schedules = [
      scheduleBeside(first, second, { ...options, cycles: cycles[0] }, match),
      scheduleBeside(second, first, { ...options, cycles: cycles[1] }, match),
    ];
    const unchecked = schedules.flatMap((schedule) => schedule?.unchecked ?? []);
    if (unchecked.length > 0)
      run.note(`only the clocked circuit has ${listSome(unchecked)}, so that is not checked`);
    const pairing = pair(schedules[0] ?? first, schedules[1] ?? second, schedules, match);
    const { ports, inputs, outputs } = pairing;
    const words = new Words(ports);
    const claim: Claim = {
      sides: [
        {
          netlist: first,
          schedule: schedules[0],
          operands: [...(schedules[0] ?? first).inputs.keys()],
        },
        { netlist: second, schedule: schedules[1], operands: inputs },
      ],
      operandCount: ports.inputs.length,
      words,
      *miterOf(both) {
        const graph = yield* miterOf(both, outputs, run);
        return { graph, ...(!field && asIntegers(both, outputs, words)) };
      },
      mismatches: (operands, results) => mismatchesOf(words, outputs, [...operands], results),
      byBlocks: schedules[0]
        ? undefined
        : byBlocks(first, second, pairing, words, { field, settings, run }),
      vcd: options.vcd,
    };
    const { decision, engines } = await decide(claim, settings, run);
    if (decision.verdict === 'refuted') return stamp(run, decision);
    const provedBy: Credits['provedBy'] = {};
    for (const [index, name] of ports.outputs.entries()) {
      const engine = engines[index] ?? 'words';
      provedBy[engine] ??= [];
      provedBy[engine].push(name);
    }
    return stamp(run, { ...decision, provedBy });
  });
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
  options: ClockOptions & TraceOptions,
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
  });
}

/** A flip-flop with no reset value needs no partner: the claim is then for each of its values. */
function pair(
  first: Ports,
  second: Ports,
  [ofFirst, ofSecond]: (Schedule | undefined)[],
  match: Match,
): Pairing {
  const widened = (ports: Ports, other: Schedule | undefined): Ports => {
    const { name, inputs, outputs, vectors, fragments } = ports;
    const states = match === 'name' && other ? other.inputs.slice(other.firstState) : [];
    return {
      name,
      outputs,
      vectors,
      fragments,
      inputs: [...inputs, ...namesMissingFrom(inputs, states)],
    };
  };
  const ports = widened(first, ofSecond);
  const inputs = pairPorts(widened(second, ofFirst), ports, 'inputs', match).slice(
    0,
    second.inputs.length,
  );
  return { ports, inputs, outputs: pairPorts(first, second, 'outputs', match) };
}

function byBlocks(
  first: Netlist,
  second: Netlist,
  { inputs, outputs }: Pairing,
  words: Words,
  context: Context,
): ByBlocks {
  const partners = new Map(inputs.map((partner, input) => [partner, input]));
  const inSecond = (word: Word): Word => ({
    ...word,
    ports: word.ports.map(
      (port) => partners.get(port) ?? inputs.length + outputs[port - inputs.length],
    ),
  });
  return equivByBlocks(
    [
      { netlist: first, inputs: words.inputs, outputs: words.outputs },
      { netlist: second, inputs: words.inputs.map(inSecond), outputs: words.outputs.map(inSecond) },
    ],
    context,
  );
}

function* mismatchesOf(
  words: Words,
  partners: number[],
  operands: number[],
  [ofFirst, ofSecond]: number[][],
): Steps<Mismatch[]> {
  const expected = operands.concat(ofFirst);
  const actual = operands.concat(partners.map((partner) => ofSecond[partner]));
  yield;
  return words.outputs.flatMap(({ name, ports }) =>
    mismatchOf(name, valueOfPorts(ports, expected), valueOfPorts(ports, actual)),
  );
}
