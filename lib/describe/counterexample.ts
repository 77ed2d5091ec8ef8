import { listSome, plural, printable } from '../base/text.js';
import type { TraceCycle } from '../clocked/trace.js';
import { type Counterexample, neededInputs } from '../prove/counterexample.js';
import { table } from './table.js';

export function counterexample(
  example: Counterexample,
  expectedLabel: string,
  actualLabel: string,
): string[] {
  const { inputs, mismatches, cycle: last, trace = [], secondTrace = [] } = example;
  const shown = new Map(neededInputs(example));
  // The trace has them.
  const listed = last !== undefined && secondTrace.length > 0 ? [] : [...shown];
  const rows = listed.map(([name, value]) => ['input', printable(name), `= ${value}`]);
  for (const { name, expected, actual, relation = '=', bits } of mismatches) {
    const parts = [expected, actual].map((value) => value.split('0x'));
    const [signs, digits] = [0, 1].map((part) =>
      Math.max(parts[0][part].length, parts[1][part].length),
    );
    const [wanted, found] = parts.map(
      ([sign, value]) => `${sign.padStart(signs)}0x${value.padStart(digits, '0')}`,
    );
    rows.push(
      [expectedLabel, printable(name), `${relation} ${wanted}`],
      [actualLabel, printable(name), `${'='.padEnd(relation.length)} ${found}`],
    );
    const [noun, verb] = bits.length === 1 ? ['bit', 'differs'] : ['bits', 'differ'];
    if (bits.length > 0) rows.push(['', '', `  ${noun} ${listSome(bits.map(String))} ${verb}`]);
  }
  const traces = [trace, secondTrace].flatMap((cycles) => {
    const idle = (['inputs', 'state'] as const).flatMap((kind) =>
      Object.keys(cycles[0]?.[kind] ?? {}).filter(
        (name) => !shown.has(name) && cycles.every((cycle) => cycle[kind][name] === inputs[name]),
      ),
    );
    return traceTable(cycles, new Set(idle));
  });
  const when = last === undefined ? [] : [`it fails in cycle ${last}`];
  return [...when, ...table(rows), ...leftOut(example), ...traces].map((line) => `  ${line}`);
}

/** A sentence, if any input word is not shown. */
export function leftOut(example: Counterexample): string[] {
  const count = Object.keys(example.inputs).length - neededInputs(example).length;
  if (count === 0) return [];
  const words = example.trace
    ? `${count} ${count === 1 ? 'input or initial value' : 'inputs or initial values'}`
    : plural(count, 'input');
  return [`left out: ${words}, set to 0, that the failure does not depend on`];
}

/** The ends of the run and of long values. JSON and VCD have all. */
export function traceTable(trace: TraceCycle[], hidden?: ReadonlySet<string>): string[] {
  const [CYCLES_AT_EACH_END, MAX_WORDS, MAX_DIGITS] = [6, 12, 16];
  if (trace.length === 0) return [];
  const cellsOf = ({ inputs, state, outputs }: TraceCycle): [string, string][] => {
    const ports = [
      Object.entries(inputs).filter(([name]) => !hidden?.has(name)),
      Object.entries(outputs),
    ].map((words) => words.slice(0, MAX_WORDS));
    const room = Math.max(MAX_WORDS - ports.flat().length, 0);
    return [
      ...ports[0],
      ...Object.entries(state)
        .filter(([name]) => !(name in outputs) && !hidden?.has(name))
        .slice(0, room),
      ...ports[1],
    ];
  };
  const short = (value: string): string =>
    value.length - 2 > MAX_DIGITS ? `…${value.slice(1 - MAX_DIGITS)}` : value.slice(2);
  const rows = trace.map((cycle) => [
    `${cycle.cycle}`,
    ...cellsOf(cycle).map(([, value]) => short(value)),
  ]);
  if (rows.length > 2 * CYCLES_AT_EACH_END + 1)
    rows.splice(
      CYCLES_AT_EACH_END,
      rows.length - 2 * CYCLES_AT_EACH_END,
      rows[0].map((_, column) => (column ? '' : '…')),
    );
  return table([['cycle', ...cellsOf(trace[0]).map(([name]) => printable(name))], ...rows]);
}
