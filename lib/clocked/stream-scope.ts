// The scope of a verdict about all cycles.
import type { DesignScope, InputScope, RegisterScope, Scope } from '../base/scope.js';
import { hex } from '../base/text.js';
import type { Schedule } from './schedule.js';
import { drivenScope, latchNames } from './scope.js';
import type { Stream } from './stream.js';

/** By flip-flop of all designs in turn. Two that start alike have literals of one variable. */
interface Starts {
  starts: ArrayLike<number>;
  isOverwritten: ArrayLike<number>;
}

/** @param scope That of the schedules, which bind the ports in one cycle. */
export function scopeOfStream(
  scope: Scope,
  schedules: readonly Schedule[],
  stream: Stream,
  paired?: Starts,
): Scope {
  const { latency, resetCycles } = stream;
  const registers = paired && registersOf(schedules, paired);
  const designs = scope.designs.map(({ cycles: _, ...design }, at): DesignScope => {
    const { netlist } = schedules[at];
    return {
      ...design,
      timing: 'unbounded',
      ...(schedules.length === 1 && { latency }),
      inputs: inputsOf(design.inputs, schedules[at], stream),
      outputs: design.outputs.flatMap((output): DesignScope['outputs'] => {
        if (output.mode !== 'compared') return [output];
        return [false, true].flatMap((ofBox) => {
          const names = output.names.filter((name) => netlist.boxPins.has(name) === ofBox);
          const cycles = { first: ofBox ? 0 : resetCycles + latency };
          return names.length > 0 ? { names, mode: 'compared', cycles } : [];
        });
      }),
      registers: registers?.[at] ?? design.registers,
    };
  });
  return { ...scope, designs };
}

function inputsOf(
  bound: InputScope[],
  { words }: Schedule,
  { holds, resets }: Stream,
): InputScope[] {
  const held = new Set(
    holds.flatMap(({ port }) => (words.has(port) ? words.find(port).ports : [])),
  );
  const free = bound
    .flatMap(({ mode, names }) => (mode === 'driven' ? [] : names))
    .flatMap((name) => {
      const { ports } = words.inputs.find((word) => word.name === name) ?? words.find(name);
      const own = ports.filter((port) => !held.has(port));
      return own.length === ports.length ? name : own.map((port) => words.nameOf(port));
    });
  return [
    ...(free.length > 0 ? [{ names: free, mode: 'free' } as const] : []),
    ...bound.filter(({ mode }) => mode === 'driven'),
    ...holds.map((hold): InputScope => {
      const [{ value = 0n, repeats }, after] = hold.changes;
      const isReset = resets.some(({ port }) => port === hold.port);
      if (!isReset || hold.changes.length > 2 || after.value !== undefined)
        return drivenScope(hold);
      return {
        names: [hold.port],
        mode: 'reset',
        value: hex(value),
        cycles: { first: 0, last: repeats - 1 },
      };
    }),
  ];
}

function registersOf(
  schedules: readonly Schedule[],
  { starts, isOverwritten }: Starts,
): RegisterScope[][] {
  const firsts = [0, schedules[0].initial.length];
  const counts = schedules.map(({ initial }, side) => {
    const own = new Map<number, number>();
    for (const latch of initial.keys()) {
      const variable = starts[firsts[side] + latch] >> 1;
      own.set(variable, (own.get(variable) ?? 0) + 1);
    }
    return own;
  });
  return schedules.map(({ netlist }, side) => {
    const kinds = netlist.latches.map((_, latch): RegisterScope['start'] => {
      const variable = starts[firsts[side] + latch] >> 1;
      if (netlist.resets[latch] !== undefined) return 'initial';
      if (isOverwritten[firsts[side] + latch]) return 'any';
      if (variable === 0) return 'constant';
      if (counts[side].get(variable) !== 1) return 'merged';
      return counts[1 - side]?.has(variable) ? 'paired' : 'any';
    });
    return (['initial', 'any', 'paired', 'merged', 'constant'] as const).flatMap((start) => {
      const names = latchNames(
        netlist,
        [...kinds.keys()].filter((latch) => kinds[latch] === start),
      );
      return names.length > 0 ? { names, start } : [];
    });
  });
}
