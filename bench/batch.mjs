// Many small jobs: one batch beside a process for each.
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { generate } from '../dist/index.mjs';
import { execute, pathOf, UNATE } from './measure.mjs';
import { table } from './report.mjs';

const FIELD = '16,5,3,1,0';
const FLAGS = ['--spec', 'z = a*b', '--field', FIELD];
const ARCHITECTURES = ['mastrovito', 'montgomery', 'karatsuba'];

/** Every tenth has a bug. */
async function smallCircuits(count) {
  mkdirSync(pathOf('small'), { recursive: true });
  const files = Array.from({ length: count }, (_, at) => `small/${at}.blif`);
  for (const [at, file] of files.entries()) {
    const options = { field: FIELD, output: pathOf(file), bug: at % 10 === 9 ? at : undefined };
    if (!existsSync(options.output)) await generate(ARCHITECTURES[at % 3], options);
  }
  return files;
}

function timed(label, files, command, countRefuted) {
  const start = performance.now();
  const { stdout, stderr } = execute(['time', '-qf', 'peak %M', ...command], {
    input: files.join('\n'),
  });
  const seconds = (performance.now() - start) / 1000;
  if (countRefuted(stdout) !== files.length / 10)
    throw new Error(`${label} went wrong:\n${stderr}`);
  const megabytes = Number(/^peak (\d+)$/m.exec(stderr)[1]) / 1024;
  return { label, jobs: files.length, rate: files.length / seconds, seconds, megabytes };
}

function inBatch(files) {
  rmSync(pathOf('small.jsonl'), { force: true });
  const command = [
    ...UNATE,
    'batch',
    '--manifest',
    '-',
    ...FLAGS,
    '--journal',
    'small.jsonl',
    '--json',
  ];
  return timed('`batch`', files, command, (text) => JSON.parse(text).counts.refuted);
}

export async function batch({ quick }) {
  const count = quick ? 20 : 1000;
  const files = await smallCircuits(10 * count);
  const few = files.slice(0, count);
  const each = ['xargs', '-n1', `-P${availableParallelism()}`, ...UNATE, 'verify', ...FLAGS];
  const rows = [
    timed('A process each', few, each, (text) => text.match(/^refuted/gm)?.length),
    inBatch(few),
    inBatch(files),
  ];
  const [ratio, growth] = [rows[1].rate / rows[0].rate, rows[2].megabytes / rows[1].megabytes];
  const targets = [
    [`${count} jobs`, '20× a process each', `${ratio.toFixed(0)}×`, ratio >= 20],
    [
      'Peak memory with ten times the jobs',
      'at most 1.5 times',
      `${growth.toFixed(2)} times`,
      growth <= 1.5,
    ],
  ];
  const results = table(
    ['Run', 'Jobs', 'Seconds', 'Jobs a second', "Largest process's peak MB"],
    rows.map(({ label, jobs, seconds, rate, megabytes }) => [
      label,
      jobs.toLocaleString('en'),
      seconds.toFixed(1),
      rate.toFixed(0),
      megabytes.toFixed(0),
    ]),
  );
  return { markdown: results, targets };
}
