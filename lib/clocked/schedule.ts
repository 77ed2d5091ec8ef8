// Binds a timing to a netlist. Seen through its schedule, a clocked circuit is a function from
// operands to results, with ports like any other.
import { InputError } from '../base/errors.js';
import { listSome, plural, quote } from '../base/text.js';
import type { Range } from '../netlist/bits.js';
import { FALSE, inputLiteral } from '../netlist/graph.js';
import { MAX_PORTS } from '../netlist/limits.js';
import type { Netlist, Ports } from '../netlist/netlist.js';
import { type Word, Words } from '../netlist/words.js';
import { stateOperands } from './state-operands.js';
import type { Drive, Sample, Timing } from './timing.js';

/** A constant, the literal of an operand, or `ANYTHING`. */
export type Feed = number;
export const ANYTHING: Feed = -1;

/** Cycles in which nothing changes from outside. */
export interface Interval {
  from: number;
  count: number;
  /** By input. Valid until the next interval. */
  feeds: Int32Array;
  /** An interval that reads has one cycle. */
  reads: { output: number; result: number }[];
  /** Whether `done` must be off. */
  isEarly: boolean;
  /** The last cycle, which no clock ends. */
  isLast: boolean;
}

interface Event {
  /** By input. */
  feeds: Map<number, Feed>;
  reads: Interval['reads'];
}

/** What a second circuit changes. */
interface Company {
  /** Whether the other has this name, so that this one need not. */
  mayLack(name: string): boolean;
  /** Outputs that are no results. */
  unchecked: ReadonlySet<string>;
  /** Whether the other needs a schedule for them, and so both do. */
  hasHazards?: boolean;
}

export class Schedule implements Ports {
  readonly name: string;
  /** The operands: inputs that are held or sampled, then flip-flops with no reset value. */
  readonly inputs: string[] = [];
  /** The results. */
  readonly outputs: string[] = [];
  readonly unchecked: string[] = [];
  readonly vectors: Map<string, Range>;
  readonly fragments: ReadonlyMap<string, string>;
  /** Where the flip-flops start among the operands. */
  readonly firstState: number;
  /** By flip-flop. */
  readonly initial: Feed[];
  readonly done?: { output: number; isInverted: boolean; lowFrom: number };
  /** The inputs that are driven with one value throughout, which formulas may name. */
  readonly constants = new Map<string, { word: Word; value: bigint }>();
  /** Of the netlist's own ports. */
  readonly words: Words;
  readonly #events = new Map<number, Event>();
  /** By port: the option that has dealt with it. */
  readonly #claims = new Map<number, string>();

  constructor(
    readonly netlist: Netlist,
    readonly timing: Timing,
    private readonly company: Partial<Company> & { tiesHazards?: boolean } = {},
  ) {
    const { mayLack = () => false, unchecked = new Set(), tiesHazards } = company;
    this.name = netlist.name;
    this.vectors = new Map(netlist.vectors);
    this.words = new Words(netlist);
    const applies = ({ port }: { port: string }): boolean => this.words.has(port) || !mayLack(port);
    if (netlist.clock) this.#claims.set(netlist.clock.input, 'the clock');
    const { length } = netlist.inputs;
    for (let input = length - netlist.hazards.length; input < length; input++) {
      this.#claims.set(input, 'a hazard');
      this.#eventAt(0).feeds.set(input, tiesHazards ? FALSE : ANYTHING);
    }
    for (const drive of timing.drives.filter(applies)) this.#addDrive(drive);
    for (const sample of timing.samples.filter(applies)) this.#addSample(sample);
    if (timing.done && applies(timing.done)) this.done = this.#bindDone(timing.done);

    for (const [port, name] of [...netlist.inputs, ...netlist.outputs].entries()) {
      if (this.#claims.has(port)) continue;
      if (port < netlist.inputs.length) this.#takeInput(port, name);
      else if (unchecked.has(name)) this.unchecked.push(name);
      else this.#take(port, timing.cycles, name);
    }
    this.firstState = this.inputs.length;
    const state = stateOperands(netlist, [...this.inputs, ...this.outputs, ...netlist.outputs]);
    const feeds = new Map(state.all.map((name) => [name, this.#addOperand(name)]));
    this.initial = state.names.map((name, at) =>
      Number(name === undefined ? netlist.resets[at] : feeds.get(name)),
    );
    for (const [name, range] of state.vectors) this.vectors.set(name, range);
    this.fragments = new Map([
      ...this.words.brokenIn([...this.inputs, ...this.outputs]),
      ...state.fragments,
    ]);
    if (this.outputs.length === 0) throw this.#error('the circuit has no outputs to check');
    for (const names of [this.inputs, this.outputs]) {
      const seen = new Set<string>();
      const repeated = names.find((name) => seen.size === seen.add(name).size);
      if (repeated)
        throw this.#error(
          `${quote(repeated)} would name two bits; name each sample, as in --sample b=bus@2`,
        );
    }
    this.#eventAt(0);
    this.#eventAt(timing.cycles);
  }

  /** Whether it does more than drive some pins of a combinational circuit. */
  get isClocked(): boolean {
    return !this.timing.isUntimed;
  }

  /** For a run with no end: the same ports, in a run that ends in this cycle. */
  endingIn(cycles: number, latency: number): Schedule {
    return new Schedule(this.netlist, { ...this.timing, cycles, latency }, this.company);
  }

  *intervals(): Generator<Interval> {
    const { cycles } = this.timing;
    const starts = [...this.#events.keys()]
      .filter((cycle) => cycle <= cycles)
      .sort((a, b) => a - b);
    const feeds = new Int32Array(this.netlist.inputs.length);
    for (const [at, from] of starts.entries()) {
      const { feeds: changes, reads } = this.#eventAt(from);
      for (const [input, feed] of changes) feeds[input] = feed;
      const isLast = from === cycles;
      const isEarly = !isLast && from >= (this.done?.lowFrom ?? cycles);
      yield { from, count: isLast ? 1 : starts[at + 1] - from, feeds, reads, isEarly, isLast };
    }
  }

  #addDrive({ port, changes }: Drive): void {
    const word = this.#claim(port, '--drive');
    if (word.isOutput) throw this.#error(`--drive: ${quote(port)} is an output`);
    const [{ value: first }] = changes;
    if (first !== undefined && changes.every(({ value }) => value === first))
      this.constants.set(port, { word, value: BigInt.asUintN(word.ports.length, first) });
    for (const { cycle, value } of changes) {
      if (
        value !== undefined &&
        value !== (value < 0n ? BigInt.asIntN : BigInt.asUintN)(word.ports.length, value)
      )
        throw this.#error(
          `--drive: ${value} does not fit the ${plural(word.ports.length, 'bit')} of ${quote(port)}`,
        );
      const { feeds } = this.#eventAt(cycle);
      for (const [bit, input] of word.ports.entries())
        feeds.set(input, value === undefined ? ANYTHING : Number((value >> BigInt(bit)) & 1n));
    }
  }

  /** In the cycles in which it is not sampled, an input may be anything. */
  #addSample({ port, word: newName, first, last }: Sample): void {
    const { ports, isOutput } = this.#claim(port, '--sample');
    const count = Math.abs(last - first) + 1;
    if (count * ports.length > MAX_PORTS)
      throw this.#error(`--sample makes a word of more than ${MAX_PORTS} bits`);
    const name = newName ?? (count > 1 ? port : undefined);
    if (name !== undefined) this.vectors.delete(name);
    const names = [...this.netlist.inputs, ...this.netlist.outputs];
    for (let step = 0; step < count; step++) {
      const cycle = first + step * Math.sign(last - first);
      for (const [bit, at] of ports.entries()) {
        this.#take(
          at,
          cycle,
          name === undefined ? names[at] : `${name}[${step * ports.length + bit}]`,
        );
        if (isOutput) continue;
        for (const { feeds } of [this.#eventAt(0), this.#eventAt(cycle + 1)])
          if (!feeds.has(at)) feeds.set(at, ANYTHING);
      }
      this.#eventAt(cycle + 1);
    }
  }

  #bindDone({
    port,
    isInverted,
    lowFrom = this.timing.cycles,
  }: NonNullable<Timing['done']>): Schedule['done'] {
    const { ports, isOutput } = this.#claim(port, '--done');
    if (!isOutput || ports.length > 1)
      throw this.#error(`--done: ${quote(port)} is not an output of one bit`);
    this.#eventAt(lowFrom);
    return { output: ports[0] - this.netlist.inputs.length, isInverted, lowFrom };
  }

  #takeInput(port: number, name: string): void {
    const { cycles, latency } = this.timing;
    const cycle = latency === undefined ? 0 : cycles - latency;
    for (const free of latency === undefined ? [] : [0, cycle + 1])
      this.#eventAt(free).feeds.set(port, ANYTHING);
    this.#take(port, cycle, name);
  }

  #take(port: number, cycle: number, name: string): void {
    const { feeds, reads } = this.#eventAt(cycle);
    const output = port - this.netlist.inputs.length;
    if (output >= 0) reads.push({ output, result: this.outputs.push(name) - 1 });
    else if ((feeds.get(port) ?? ANYTHING) === ANYTHING) feeds.set(port, this.#addOperand(name));
    else
      throw this.#error(
        `--sample takes ${quote(this.netlist.inputs[port])} twice in cycle ${cycle}`,
      );
  }

  #addOperand(name: string): Feed {
    return inputLiteral(this.inputs.push(name) - 1);
  }

  /** A port may be sampled several times, as one bus that carries both operands is. */
  #claim(name: string, option: string): Word {
    const word = this.words.find(name);
    for (const port of word.ports) {
      const earlier = this.#claims.get(port);
      if (earlier && !(earlier === option && option === '--sample'))
        throw this.#error(
          `${option}: ${quote(name)} is already ${earlier.startsWith('-') ? 'given to ' : ''}${earlier}`,
        );
      this.#claims.set(port, option);
    }
    return word;
  }

  #eventAt(cycle: number): Event {
    const event = this.#events.get(cycle) ?? { feeds: new Map(), reads: [] };
    this.#events.set(cycle, event);
    return event;
  }

  #error(cause: string): InputError {
    return new InputError(cause, { file: this.name });
  }
}

const UNTIMED: Timing = { isUntimed: true, cycles: 0, drives: [], samples: [] };

export const needsSchedule = ({ hazards, drivenInputs }: Netlist): boolean =>
  hazards.length + drivenInputs.size > 0;

/** Nothing for a combinational circuit that is neither clocked nor driven, unless there are hazards. */
export function scheduleOf(
  netlist: Netlist,
  timing: Timing | undefined,
  company?: Company,
): Schedule | undefined {
  const hasHazards = company?.hasHazards || needsSchedule(netlist);
  const own = timing ?? (hasHazards ? UNTIMED : undefined);
  if (netlist.latches.length === 0 || (own && !own.isUntimed))
    return own && new Schedule(netlist, own, company);
  throw new InputError(
    `it has flip-flops (${listSome(netlist.latches, 3)}); say with --cycles how many clocks to run it for`,
    { file: netlist.name },
  );
}
