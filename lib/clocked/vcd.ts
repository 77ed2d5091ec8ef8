// Traces as a value change dump, for waveform viewers.
import type { Run } from '../base/run.js';
import { writeChunks } from '../formats/files.js';
import type { Trace } from './trace.js';

const KINDS = ['inputs', 'state', 'outputs'] as const;

/** A name may hold no blank, and must not look like a keyword or a bit select. */
const plain = (name: string): string => name.replace(/[^\w.@']/g, '_');

/** Those of one design or of two, if there is a file. */
export async function writeTraces(
  file: string | undefined,
  traces: readonly Trace[],
  run: Run,
): Promise<void> {
  if (file === undefined) return;
  const scopes = traces.length > 1 ? ['first', 'second'] : ['design'];
  await run.timed('write', () =>
    writeChunks(file, writeVcd(traces.map((trace, at) => [scopes[at], trace])), run),
  );
}

/** A cycle takes 10 ns. Values change as it starts, which is when the clock rises. */
export function* writeVcd(
  traces: readonly (readonly [scope: string, trace: Trace])[],
): Generator<string> {
  const CLOCK = '!';
  const changes = new Map<number, string>();
  let signals = 0;
  yield `$timescale 1ns $end\n$scope module counterexample $end\n$var wire 1 ${CLOCK} clock $end\n`;
  for (const [scope, { cycles, words }] of traces) {
    yield `$scope module ${scope} $end\n`;
    for (const kind of KINDS) {
      yield `$scope module ${kind} $end\n`;
      for (const [name, { ports }] of words[kind]) {
        const width = ports.length;
        const code = `s${(signals++).toString(36)}`;
        yield `$var wire ${width} ${code} ${plain(name)}${width > 1 ? ` [${width - 1}:0]` : ''} $end\n`;
        for (const [at, { cycle, [kind]: values }] of cycles.entries()) {
          const earlier = cycles[at - 1];
          const isAfterGap = earlier !== undefined && earlier.cycle !== cycle - 1;
          const add = (when: number, digits: string): unknown =>
            changes.set(
              when,
              `${changes.get(when) ?? ''}${width > 1 ? `b${digits} ` : digits}${code}\n`,
            );
          if (isAfterGap) add(earlier.cycle + 1, 'x');
          if (isAfterGap || earlier?.[kind][name] !== values[name])
            add(cycle, BigInt(values[name]).toString(2));
          else changes.set(cycle, changes.get(cycle) ?? '');
        }
      }
      yield '$upscope $end\n';
    }
    yield '$upscope $end\n';
  }
  yield '$upscope $end\n$enddefinitions $end\n';
  const cycles = [...changes.keys()].sort((a, b) => a - b);
  for (const cycle of cycles)
    yield `#${10 * cycle}\n${Number(cycle > 0)}${CLOCK}\n${changes.get(cycle)}#${10 * cycle + 5}\n0${CLOCK}\n`;
  yield `#${10 * (cycles[cycles.length - 1] + 1)}\n`;
}
