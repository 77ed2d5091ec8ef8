// What a register, a mode pin, a wrapper or a sibling adds to the proof of a bare circuit.
import { readFileSync, writeFileSync } from 'node:fs';
import { generate } from '../dist/index.mjs';
import { families, SETTINGS } from '../test/support/settings.mjs';
import { formatTime, pathOf } from './measure.mjs';
import { table } from './report.mjs';
import { flagsOf, ours, slowDown } from './tools.mjs';

async function timesOf({ architecture, shape, sibling }) {
  const made = await generate(architecture, { ...shape, output: pathOf('family.blif') });
  const text = readFileSync(made.output, 'utf8');
  const runs = Object.values(SETTINGS).map((setting) => {
    const { blif, spec, options } = setting(made, text);
    writeFileSync(pathOf('setting.blif'), blif);
    return ours(['verify', 'setting.blif', ...flagsOf({ spec, field: shape.field, ...options })]);
  });
  await generate(sibling.architecture, { ...sibling.shape, output: pathOf('sibling.aig') });
  const { cycles, drive } = made.clocking ?? {};
  const flags = flagsOf({ cycles, drive, assume: made.assume });
  return [...runs, ours(['equiv', 'family.blif', 'sibling.aig', ...flags])];
}

export async function composition({ quick }) {
  const sizes = quick
    ? { field: '41,3,0', normal: 'onb2:41', width: 32 }
    : { field: 'B-163', normal: 'onb2:173', width: 64 };
  const columns = [...Object.keys(SETTINGS), 'against a sibling'];
  const rows = [];
  for (const family of families(sizes)) rows.push([family.architecture, await timesOf(family)]);

  const worstAt = (at) => {
    const ratio = ([, runs]) => runs[at].seconds / runs[0].seconds;
    const [name, runs] = rows.reduce((worst, row) => (ratio(row) > ratio(worst) ? row : worst));
    return slowDown(`The worst family, ${columns[at]}: ${name}`, runs[at], runs[0], 'bare', 3);
  };
  const markdown = [
    `Seconds to prove each family in the fields ${sizes.field} and ${sizes.normal}, or at ${sizes.width} bits.`,
    table(
      ['Family', ...columns],
      rows.map(([name, runs]) => [name, ...runs.map(formatTime)]),
    ),
  ];
  return { markdown: markdown.join('\n\n'), targets: [1, 2, 3, 4].map(worstAt) };
}
