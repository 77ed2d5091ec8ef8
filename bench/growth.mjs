// How field reduction grows with the circuit, against a process that only reads the file.
import { join } from 'node:path';
import { abc, cached, formatTime, measure, ROOT, UNATE } from './measure.mjs';
import { table } from './report.mjs';
import { checkTerms, ours, titled } from './tools.mjs';

const ARCHITECTURES = ['mastrovito', 'karatsuba', 'montgomery'];
// A pentanomial and, where the width has one, a trinomial.
const MODULI = ['571,10,5,2,0', '1279,16,8,3,0', '1279,216,0', '2281,20,18,4,0', '2281,715,0'];
const ZDD_LIMIT = 20;

const widthOf = (field) => Number.parseInt(field, 10);

function generated(architecture, field) {
  const generate = [...UNATE, 'generate', architecture, '--field', field, '-o'];
  return cached(`${architecture}${field.replaceAll(',', '-')}.aig`, (file) => [...generate, file]);
}

const optimised = (source) =>
  cached(`dc2-${source}`, (file) => abc(`read ${source}; dc2; write ${file}`));

function measureRow(architecture, field, isOptimised) {
  const plain = generated(architecture, field);
  const file = isOptimised ? optimised(plain) : plain;
  const width = widthOf(field);
  const reduce = (engine, limit) => ours(['reduce', file, '--engine', engine], limit);
  const row = {
    architecture,
    width,
    isOptimised,
    name: `${titled(architecture)} ${field}${isOptimised ? ', dc2' : ''}`,
    read: measure([process.execPath, join(ROOT, 'bench', 'read-only.cjs'), file], 60),
    verify: ours(['verify', file, '--spec', 'z = a*b', '--field', field]),
    reduce: reduce('auto'),
    lanes: reduce('lanes'),
    // Beyond this, only Mastrovito's remainders are small enough.
    zdd: (width <= 571 || architecture === 'mastrovito') && reduce('zdd', ZDD_LIMIT),
  };
  checkTerms([row.reduce, row.lanes, row.zdd]);
  return row;
}

function targets(rows) {
  const atWorst = (job, yardstick, most, ratios) => {
    const [name, ratio] = ratios.reduce((worst, next) => (next[1] > worst[1] ? next : worst));
    const measured = `${ratio.toFixed(2)} times (${name})`;
    return [job, `at most ${most} times ${yardstick}`, measured, ratio <= most];
  };
  const bothJobs = (width, yardstickOf) =>
    rows
      .filter((row) => row.width === width)
      .flatMap((row) =>
        ['verify', 'reduce'].map((job) => [row.name, row[job].seconds / yardstickOf(row, job)]),
      );
  const at571 = (name) => rows.find((row) => row.architecture === name && row.width === 571);
  const ofSmallest = (row, job) => at571(row.architecture)[job].seconds;
  const best = ({ lanes, zdd }) => Math.min(lanes.seconds, zdd.seconds ?? Infinity);
  const peak = Math.max(...rows.flatMap((row) => [row.verify.megabytes, row.reduce.megabytes]));
  const { zdd } = at571('montgomery');
  return [
    atWorst(
      '571 bits',
      'reading',
      2,
      bothJobs(571, (row) => row.read.seconds),
    ),
    atWorst('1,279 bits', '571', 6, bothJobs(1279, ofSmallest)),
    atWorst('2,281 bits', '571', 25, bothJobs(2281, ofSmallest)),
    ['2,281 bits', 'under 2 GB', `${peak.toFixed(0)} MB`, peak < 2000],
    ['`--engine zdd`, Montgomery 571', '15 s', `${formatTime(zdd)} s`, zdd.seconds <= 15],
    atWorst(
      '`auto`',
      'the best engine',
      1.5,
      rows.map((row) => [row.name, row.reduce.seconds / best(row)]),
    ),
  ];
}

export function growth({ quick }) {
  const rows = ARCHITECTURES.flatMap((architecture) =>
    (quick ? ['64,4,3,1,0'] : MODULI).flatMap((field) => [
      measureRow(architecture, field, false),
      ...(widthOf(field) <= 571 ? [measureRow(architecture, field, true)] : []),
    ]),
  );
  const markdown = table(
    [
      'Circuit and modulus',
      'AND gates',
      'Reading alone',
      '`verify`',
      '`reduce`',
      '`--engine lanes`',
      '`--engine zdd`',
      'Peak MB',
    ],
    rows.map((row) => [
      row.name,
      JSON.parse(row.read.stdout).gates.toLocaleString('en'),
      ...[row.read, row.verify, row.reduce, row.lanes, row.zdd].map(formatTime),
      Math.max(row.verify.megabytes, row.reduce.megabytes).toFixed(0),
    ]),
  );
  return { markdown, targets: quick ? [] : targets(rows) };
}
