// Field multipliers, dividers and roots after each synthesis flow.
import { writeFileSync } from 'node:fs';
import { GENLIB } from '../test/support/cells.mjs';
import { abc, cached, execute, pathOf, UNATE } from './measure.mjs';
import { table } from './report.mjs';
import { circuit, integerCircuit } from './tools.mjs';

const LIMIT = 10;
const FLOWS = {
  dc2: 'dc2',
  cells: 'read_genlib gates.genlib; dc2; dch; map',
  delay:
    'read_genlib gates.genlib; &get -n; &st; &dch; &nf; &st; &syn2; &if -g -K 6; &synch2; &nf; &put',
  lut6: 'dc2; dch; if -K 6; mfs2',
};
const MODULI = { 8: 'aes', 32: '32,7,3,2,0' };

function circuitsOf(width) {
  const multipliers = ['mastrovito', 'montgomery', 'karatsuba'].map((architecture) => ({
    title: `${architecture} --field ${MODULI[width]}`,
    file: circuit(architecture, width, MODULI[width]),
    flags: ['--spec', 'z = a*b', '--field', MODULI[width]],
  }));
  const arrays = [
    `restoring-divider --width ${width}`,
    `non-restoring-divider --width ${(3 * width) / 4}`,
    `constant-divider --width ${width} --divisor 23`,
    `restoring-root --width ${width}`,
    `non-restoring-root --width ${width}`,
  ].map((title) => ({ title, ...integerCircuit(title) }));
  return [...multipliers, ...arrays];
}

function timeAfter(flow, { file, flags }) {
  const mapped = cached(`${flow}-${file.replace(/blif$/, 'aig')}`, (to) =>
    abc(`read ${file}; strash; ${FLOWS[flow]}; strash; write_aiger -s ${to}`),
  );
  const start = performance.now();
  const { status } = execute([...UNATE, 'verify', mapped, ...flags, '--timeout', `${LIMIT}`]);
  if (status !== 0 && status !== 3) throw new Error(`${mapped} ended with ${status}`);
  return status === 0 ? ((performance.now() - start) / 1000).toFixed(2) : `> ${LIMIT}`;
}

export function mappedKinds({ quick }) {
  writeFileSync(pathOf('gates.genlib'), GENLIB);
  const flows = Object.keys(FLOWS);
  const rows = circuitsOf(quick ? 8 : 32).map((design) => [
    `\`${design.title}\``,
    ...flows.map((flow) => timeAfter(flow, design)),
  ]);
  const scripts = flows.map((flow) => [flow, `\`${FLOWS[flow]}\``]);
  return {
    markdown: `${table(['Circuit', ...flows], rows)}\n\n${table(['Flow', 'ABC script'], scripts)}`,
  };
}
