// reach beside ABC's, and core on the equations of two multipliers that are said to differ.
import { writeFileSync } from 'node:fs';
import { generate } from '../dist/index.mjs';
import { randomMachine } from '../test/support/machines.mjs';
import { abc, formatTime, measure, pathOf } from './measure.mjs';
import { table } from './report.mjs';
import { ours, slowDown, within } from './tools.mjs';

const LIMIT = 20;

function besideAbc(latches, seed) {
  const file = 'machine.bench';
  writeFileSync(pathOf(file), randomMachine(seed, { inputs: 5, latches, gates: 3 * latches }).text);
  const { result } = ours(['reach', file], LIMIT);
  const script = `read ${file}; init -z; strash; reach -y -B 10000000 -F 100000`;
  const theirs = measure(abc(script), LIMIT);
  const own = result ? { seconds: result.seconds.total } : { over: LIMIT };
  const title = `${latches} flip-flops, seed ${seed}`;
  return {
    row: [title, result?.states, result?.depth, formatTime(own), formatTime(theirs)],
    title,
    own: { seconds: own.seconds ?? Infinity },
    theirs: { seconds: theirs.seconds ?? LIMIT },
  };
}

/** A gate a line, and then that some output differs. */
async function miterEquations(field) {
  const lines = [];
  const outputs = [];
  for (const architecture of ['mastrovito', 'montgomery']) {
    const { graph } = (await generate(architecture, { field })).netlist;
    const name = (node) => `${node > graph.inputCount ? architecture : 'x'}${node}`;
    const value = (literal) => (literal & 1 ? `(${name(literal >> 1)} + 1)` : name(literal >> 1));
    for (let node = graph.inputCount + 1; node < graph.left.length; node++)
      lines.push(
        `${name(node)} = ${value(graph.left[node])} ${graph.isXor[node] ? '+' : '*'} ${value(graph.right[node])}`,
      );
    outputs.push(Array.from(graph.outputs, value));
  }
  return [...lines, outputs[0].map((own, bit) => `(${own} + ${outputs[1][bit]} + 1)`).join(' * ')];
}

async function cores() {
  const rows = [];
  const targets = [];
  for (const field of ['4,1,0', '5,2,0', '6,1,0', '7,3,2,1,0']) {
    const equations = await miterEquations(field);
    writeFileSync(pathOf('miter.txt'), equations.join('\n'));
    const plain = ours(['core', 'miter.txt'], LIMIT);
    const full = ours(
      ['core', 'miter.txt', '--certificate', 'cofactors.txt', '--timeout', `${LIMIT}`],
      2 * LIMIT,
    );
    const [written, checked] = full.result.certified
      ? [full, ours(['check', 'cofactors.txt', 'miter.txt'], LIMIT)].map(formatTime)
      : ['none', '–'];
    rows.push([equations.length, plain.result?.core.length, formatTime(plain), written, checked]);
    targets.push(within(`\`core\`, ${equations.length} polynomials`, plain, 10));
  }
  return { rows, targets };
}

export async function states({ quick }) {
  const machines = (quick ? [10] : [10, 15, 20, 25]).flatMap((latches) =>
    [1, 2, 3].map((seed) => besideAbc(latches, seed)),
  );
  const ratio = ({ own, theirs }) => own.seconds / theirs.seconds;
  const [worst] = machines.toSorted((a, b) => ratio(b) - ratio(a));
  const { rows, targets } = await cores();
  targets.unshift(
    slowDown(`\`reach\`, at its worst: ${worst.title}`, worst.own, worst.theirs, 'ABC', 5),
  );
  const tables = [
    table(
      ['Machine', 'States', 'Depth', '`reach`', 'ABC `reach`'],
      machines.map(({ row }) => row),
    ),
    table(['Polynomials', 'In the core', '`core`', 'With cofactors', '`check`'], rows),
  ];
  return { markdown: tables.join('\n\n'), targets };
}
