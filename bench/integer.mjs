// Integer multipliers: growth with width, beside ABC's &polyn, and the cost of a certificate.
import { statSync } from 'node:fs';
import { abc, cached, formatTime, measure, pathOf } from './measure.mjs';
import { measuredTable, table } from './report.mjs';
import { integerCircuit, ours, within } from './tools.mjs';

const FAMILIES = {
  'Array, ripple': 'array',
  'Wallace, Brent-Kung': 'wallace --adder brent-kung',
  'Dadda, Ladner-Fischer': 'dadda --adder ladner-fischer',
  'Signed Booth, compressors, Kogge-Stone': 'compressor --adder kogge-stone --booth 4 --signed',
};
const LIMITS = { 64: 2, 128: 10 };
const ABC_LIMIT = 20;

function prove(recipe, width, ...more) {
  const { file, flags } = integerCircuit(`${recipe} --width ${width}`);
  return ours(['verify', file, ...flags, ...more], 120);
}

function largest() {
  const job = 'Wallace, Brent-Kung 512';
  const run = prove(FAMILIES['Wallace, Brent-Kung'], 512);
  const memory = [job, 'under 4 GB', `${run.megabytes?.toFixed(0)} MB`, run.megabytes < 4096];
  return [within(job, run, 60), memory];
}

function besideAbc(widths) {
  const ownArray = (width) =>
    cached(`abc-array${width}.aig`, (file) =>
      abc(`gen -m -N ${width} array.blif; read array.blif; strash; write_aiger ${file}`),
    );
  const verify = (width) => {
    const words = ['--inputs', `a:${width},b:${width}`, '--outputs', `z:${2 * width}`];
    return ours(['verify', ownArray(width), '--spec', 'z = a*b', ...words], 120);
  };
  const polyn = (file) => measure(abc(`&r ${file}; &polyn`), ABC_LIMIT);
  return Object.entries({
    'Array, ripple, by ABC `&polyn`': (width) =>
      polyn(integerCircuit(`array --width ${width}`).file),
    "ABC's own array": verify,
    "ABC's own array, by ABC `&polyn`": (width) => polyn(ownArray(width)),
  }).map(([title, run]) => [title, ...widths.map((width) => formatTime(run(width)))]);
}

function certificates(width) {
  const rows = Object.entries(FAMILIES).map(([title, recipe]) => {
    const written = prove(recipe, width, '--certificate', 'proof.lpac');
    if (!written.result?.certified) throw new Error(`${title} has no certificate`);
    const { file, flags } = integerCircuit(`${recipe} --width ${width}`);
    const checked = ours(['check', 'proof.lpac', file, ...flags], 120);
    const megabytes = (statSync(pathOf('proof.lpac')).size / 1e6).toFixed(1);
    return [`${title} ${width}`, formatTime(written), formatTime(checked), megabytes];
  });
  return table(['Circuit', '`verify --certificate`', '`check`', 'MB'], rows);
}

export function integer({ quick }) {
  const widths = quick ? [16, 32] : [32, 64, 128, 256];
  const targets = [];
  const rows = Object.entries(FAMILIES).map(([title, recipe]) => [
    title,
    ...widths.map((width) => {
      const run = prove(recipe, width);
      if (width in LIMITS) targets.push(within(`${title} ${width}`, run, LIMITS[width]));
      return formatTime(run);
    }),
  ]);
  rows.push(...besideAbc(widths));
  const tables = [table(['Bits', ...widths], rows), certificates(widths[1])];
  const widest = quick ? [] : largest();
  if (!quick) tables.push(measuredTable(widest));
  return { markdown: tables.join('\n\n'), targets: [...targets, ...widest] };
}
