// How long calls hold their host's event loop, and how soon an abort ends them.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { cached, mustExecute, pathOf, ROOT, UNATE } from './measure.mjs';
import { table } from './report.mjs';
import { circuit, FIELDS } from './tools.mjs';

function inHost(label, call, file, options = {}, copies = 1) {
  const host = join(ROOT, 'bench', 'host.cjs');
  const output = mustExecute([
    process.execPath,
    host,
    call,
    file,
    JSON.stringify(options),
    `${copies}`,
  ]);
  return { label, ...JSON.parse(output) };
}

export function embedding({ quick }) {
  const [large, wide] = quick ? [64, 64] : [1225, 571];
  const reads = ['blif', 'v', 'aag'].map((extension) => {
    const field = ['--field', `${large},1,0`, '--allow-reducible'];
    const file = cached(`read${large}.${extension}`, (part) => [
      ...UNATE,
      'generate',
      'mastrovito',
      ...field,
      '-o',
      part,
    ]);
    const megabytes = (statSync(pathOf(file)).size / 1e6).toFixed(0);
    return inHost(`\`readNetlist\`, ${megabytes} MB of .${extension}`, 'readNetlist', file);
  });
  const product = (width) => ({ spec: 'z = a*b', field: FIELDS[width] });
  const small = circuit('montgomery', 163);
  const rows = [
    ...reads,
    inHost(`\`verify\` Montgomery ${wide}`, 'verify', circuit('montgomery', wide), product(wide)),
    inHost(`\`identify\` Itoh-Tsujii ${wide}`, 'identify', circuit('itoh-tsujii', wide)),
    ...['zdd', 'sat'].map((engine) =>
      inHost(`2 s of the \`${engine}\` engine`, 'verify', circuit('montgomery', wide), {
        ...product(wide),
        engine,
        timeout: 2,
      }),
    ),
    inHost('32 calls of `verify` at once, Montgomery 163', 'verify', small, product(163), 32),
  ];
  const worst = (job, key, most) => {
    const time = Math.max(...rows.map((row) => row[key]));
    return [job, `${most} ms`, `${time.toFixed(0)} ms`, time <= most];
  };
  const targets = [
    worst('Longest hold of the event loop', 'held', 50),
    worst('Slowest abort', 'aborted', 100),
  ];
  const results = table(
    ['Call', 'Longest hold, ms', 'Slowest abort, ms'],
    rows.map(({ label, held, aborted }) => [label, held.toFixed(0), aborted.toFixed(0)]),
  );
  return { markdown: results, targets };
}
