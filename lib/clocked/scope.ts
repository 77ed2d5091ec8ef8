// Works out a verdict's scope from the netlists and their schedules. No engine has a part in it.

import type {
  DesignScope,
  InputScope,
  OutputScope,
  RegisterScope,
  Sampling,
  Scope,
} from '../base/scope.js';
import { hex } from '../base/text.js';
import { isHazard, type Netlist } from '../netlist/netlist.js';
import { Words } from '../netlist/words.js';
import type { Schedule } from './schedule.js';
import type { Drive, Sample } from './timing.js';

interface Design {
  netlist: Netlist;
  schedule?: Schedule;
  /** A number for each operand, which its partner in the other design has too. */
  operands?: readonly number[];
}

interface Question {
  assumptions?: string[];
  /** The formulas, with the operands and results that they mention. The default is all results. */
  conditions?: readonly { ports: readonly number[] }[];
}

export function scopeOf(
  designs: readonly Design[],
  { assumptions = [], conditions }: Question = {},
): Scope {
  const mentioned = conditions && new Set(conditions.flatMap(({ ports }) => ports));
  return {
    designs: designs.map(({ netlist, schedule, operands = [] }, at) => {
      const firstResult = (schedule ?? netlist).inputs.length;
      const isCompared = (result: number): boolean => mentioned?.has(firstResult + result) ?? true;
      if (!schedule) return combinational(netlist, isCompared);
      const shared = new Set(designs[1 - at]?.operands);
      return scheduled(schedule, isCompared, (operand) => shared.has(operands[operand]));
    }),
    assumptions: [...assumptions],
  };
}

/** Of a question about the states, in which every input is free in every cycle. */
export function scopeOfAllCycles(netlist: Netlist): Scope {
  const ports = [...netlist.inputs.keys()].filter((port) => port !== netlist.clock?.input);
  const design: DesignScope = {
    ...identityOf(netlist),
    timing: 'unbounded',
    ...clockOf(netlist),
    inputs: group(new Words(netlist), ports, { mode: 'free' }),
    outputs: [],
    registers: registersOf(netlist, () => false),
  };
  return { designs: [design], assumptions: [] };
}

function combinational(netlist: Netlist, isCompared: (output: number) => boolean): DesignScope {
  const words = new Words(netlist);
  const portsWhere = (wanted: boolean): number[] =>
    [...netlist.outputs.keys()]
      .filter((output) => isCompared(output) === wanted)
      .map((output) => netlist.inputs.length + output);
  return {
    ...identityOf(netlist),
    timing: 'combinational',
    inputs: group(words, [...netlist.inputs.keys()], { mode: 'free' }),
    outputs: [
      ...group(words, portsWhere(true), { mode: 'compared' }),
      ...group(words, portsWhere(false), { mode: 'unchecked' }),
    ],
    registers: [],
  };
}

function scheduled(
  schedule: Schedule,
  isCompared: (result: number) => boolean,
  isShared: (operand: number) => boolean,
): DesignScope {
  const { netlist, words, timing, done, initial } = schedule;
  // A flag may name a pin that only the other design has.
  const [drives, samples] = [
    timing.drives.filter(({ port }) => words.has(port)),
    timing.samples.filter(({ port }) => words.has(port)),
  ];
  const portsOf = ({ port }: { port: string }): number[] => words.find(port).ports;
  const inputCount = netlist.inputs.length;
  const donePort = done && inputCount + done.output;
  const named = new Set([
    ...[...drives, ...samples].flatMap(portsOf),
    netlist.clock?.input,
    donePort,
  ]);
  // With no state, and nothing that changes, one cycle is like any other.
  const isTimeless =
    netlist.latches.length + samples.length === 0 &&
    !done &&
    drives.every(({ changes }) => changes.length === 1);

  const inputs: InputScope[] = [
    ...group(
      words,
      [...netlist.inputs.keys()].filter((port) => !named.has(port) && !isHazard(netlist, port)),
      { mode: isTimeless ? 'free' : 'held' },
    ),
    ...drives.map((drive) => drivenScope(drive, timing.cycles)),
    ...samples
      .filter(({ port }) => !words.find(port).isOutput)
      .map(
        (sample): InputScope => ({ names: [sample.port], mode: 'sampled', ...samplingOf(sample) }),
      ),
  ];

  const comparedIn = new Map<number, number[]>();
  for (const { from, reads } of schedule.intervals()) {
    const ports = reads.flatMap(({ output, result }) =>
      isCompared(result) ? inputCount + output : [],
    );
    if (ports.length > 0) comparedIn.set(from, ports);
  }
  const compared = new Set([...comparedIn.values()].flat());
  const outputPorts = netlist.outputs.map((_, output) => inputCount + output);
  const last = timing.cycles;
  const outputs: OutputScope[] = [
    ...group(
      words,
      outputPorts.filter((port) => compared.has(port) && !named.has(port)),
      { mode: 'compared', ...(!isTimeless && { cycles: { first: last, last } }) },
    ),
    ...samples.flatMap((sample) => sampledOutput(sample, words, comparedIn)),
    ...(done
      ? group(words, [inputCount + done.output], {
          mode: 'done',
          value: done.isInverted ? '0x0' : '0x1',
          cycles: { first: done.lowFrom, last },
        })
      : []),
    ...group(
      words,
      outputPorts.filter((port) => !compared.has(port) && port !== donePort),
      { mode: 'unchecked' },
    ),
  ];
  return {
    ...identityOf(netlist),
    ...(isTimeless ? { timing: 'combinational' } : { timing: 'bounded', cycles: last }),
    ...clockOf(netlist),
    inputs,
    outputs,
    registers: registersOf(netlist, (latch) => isShared((initial[latch] >> 1) - 1)),
    ...(netlist.hazards.length > 0 && { unknownBits: netlist.hazards.length }),
  };
}

export function drivenScope({ port, changes }: Drive, lastCycle = Infinity): InputScope {
  const values = changes
    .filter(({ cycle }) => cycle <= lastCycle)
    .map(({ cycle, value }) => ({ from: cycle, value: value === undefined ? 'x' : hex(value) }));
  return { names: [port], mode: 'driven', values };
}

/** A sample of which the formulas mention only a part is listed cycle by cycle. */
function sampledOutput(
  sample: Sample,
  words: Words,
  comparedIn: Map<number, number[]>,
): OutputScope[] {
  const own = new Set(words.find(sample.port).ports);
  const sampling = samplingOf(sample);
  const { first, last = first } = sampling.cycles;
  const parts = [...comparedIn]
    .filter(([cycle]) => cycle >= first && cycle <= last)
    .map(([cycle, all]) => ({ cycle, ports: [...new Set(all)].filter((port) => own.has(port)) }));
  if (parts.filter(({ ports }) => ports.length === own.size).length > last - first)
    return [{ names: [sample.port], mode: 'compared', ...sampling }];
  return parts.flatMap(({ cycle, ports }) =>
    group(words, ports, { mode: 'compared', cycles: { first: cycle, last: cycle } }),
  );
}

function samplingOf({ word, first, last }: Sample): Sampling {
  return {
    cycles: { first: Math.min(first, last), last: Math.max(first, last) },
    ...(word !== undefined && { word }),
    ...(first > last && { msbFirst: true }),
  };
}

function identityOf({
  name,
  hierarchy,
  blackBoxes,
}: Netlist): Pick<DesignScope, 'name' | 'top' | 'parameters' | 'frontEnd' | 'blackBoxes'> {
  const module = hierarchy?.top.module;
  return {
    name,
    ...(module && { top: module.name }),
    ...(module?.parameters.size && { parameters: Object.fromEntries(module.parameters) }),
    ...(module?.frontEnd && { frontEnd: module.frontEnd }),
    ...(blackBoxes.length > 0 && { blackBoxes: blackBoxes.map((box) => box.name) }),
  };
}

function clockOf({ clock, edge = 'rising', inputs }: Netlist): Pick<DesignScope, 'clock'> {
  return clock ? { clock: { port: inputs[clock.input], edge } } : {};
}

function registersOf(
  { name, latches, resets, registers }: Netlist,
  isPaired: (latch: number) => boolean,
): RegisterScope[] {
  const words = new Words({ name, inputs: latches, outputs: [], vectors: registers });
  const starts = latches.map((_, latch) =>
    resets[latch] !== undefined ? 'initial' : isPaired(latch) ? 'paired' : 'any',
  );
  return (['initial', 'any', 'paired'] as const).flatMap((start) =>
    group(
      words,
      [...latches.keys()].filter((latch) => starts[latch] === start),
      { start },
    ),
  );
}

/** Whole registers by their own names, and other flip-flops by theirs. */
export function latchNames(
  { name, latches, registers }: Netlist,
  some: readonly number[],
): string[] {
  if (some.length === 0) return [];
  return group(new Words({ name, inputs: latches, outputs: [], vectors: registers }), some, {})[0]
    .names;
}

/** One entry for all of these ports, or none if there are none. */
function group<const Fields>(
  words: Words,
  ports: readonly number[],
  fields: Fields,
): ({ names: string[] } & Fields)[] {
  const wanted = new Set(ports);
  const names = words.all.flatMap((word) => {
    const own = word.ports.filter((port) => wanted.has(port));
    return own.length === word.ports.length && own.length > 1
      ? [word.name]
      : own.map((port) => words.nameOf(port));
  });
  return names.length > 0 ? [{ names, ...fields }] : [];
}
