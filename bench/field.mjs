// Field multipliers: unate beside the published method, PolyBoRi and ABC.
import { abc, cached, formatTime, measure, UNATE } from './measure.mjs';
import { plot, table } from './report.mjs';
import {
  buildReference,
  checkTerms,
  circuit,
  FIELDS,
  ours,
  published,
  reference,
  slowDown,
  speedUp,
  titled,
} from './tools.mjs';

const ARCHITECTURES = ['mastrovito', 'karatsuba', 'montgomery'];
// With the -l on its zero-cost steps it takes minutes at 571 bits, and without it over an hour.
const RESYN2 =
  'balance; rewrite; refactor; balance; rewrite; rewrite -z -l; balance; refactor -z -l; rewrite -z -l; balance';
const LIMIT = 20;

const asAiger = (blif) =>
  cached(blif.replace('.blif', '.aig'), (file) => [...UNATE, 'convert', blif, '-o', file]);

function measureFamily(architecture, widths) {
  const rows = [];
  for (const width of widths) {
    const file = circuit(architecture, width);
    const partner = architecture !== 'mastrovito' && circuit('mastrovito', width);
    const isTarget = width === 163 || (width === 571 && !partner);
    const unlessHopeless = (tool, run) =>
      rows.length >= 2 && rows.slice(-2).every((row) => !row[tool]?.seconds) ? undefined : run();
    const row = {
      architecture,
      width,
      auto: ours(['reduce', file]),
      verify: ours(['verify', file, '--spec', 'z = a*b', '--field', FIELDS[width]]),
      zdd: ours(['reduce', file, '--engine', 'zdd'], LIMIT),
      zr: reference(file, isTarget),
      polybori: unlessHopeless('polybori', () => measure(['./reference', 'polybori', file], LIMIT)),
      equiv: partner && ours(['equiv', partner, file]),
      cec:
        partner &&
        unlessHopeless('cec', () =>
          measure(abc(`cec -T 1000000 -C 100000000 ${partner} ${file}`), LIMIT),
        ),
    };
    checkTerms([row.auto, row.zdd, row.zr, row.polybori]);
    if (row.cec?.stdout && !row.cec.stdout.includes('are equivalent')) {
      throw new Error(`cec ended with no proof: ${row.cec.stdout}`);
    }
    rows.push(row);
  }
  return rows;
}

function targets(rows) {
  const find = (architecture, width) =>
    rows.find((row) => row.architecture === architecture && row.width === width);
  const faster = (job, row, engine, least) => speedUp(job, row[engine], row.zr, least);
  const mastrovito = find('mastrovito', 571);
  const slower = (job, row) => slowDown(job, row.auto, mastrovito.auto, 'Mastrovito 571', 2);
  const { megabytes } = mastrovito.auto;
  const optimised = find('montgomery, resyn2', 571);
  return [
    faster('`reduce` Montgomery 163', find('montgomery', 163), 'auto', 300),
    faster('`reduce` Mastrovito 571', mastrovito, 'auto', 20),
    ['`reduce` Mastrovito 571', 'under 1 GB', `${megabytes.toFixed(0)} MB`, megabytes < 1000],
    ...Object.entries({ mastrovito: 3, karatsuba: 3, montgomery: 300 }).map(([name, least]) =>
      faster(`\`--engine zdd\`, ${titled(name)} 163`, find(name, 163), 'zdd', least),
    ),
    slower('`reduce` Montgomery 571', find('montgomery', 571)),
    slower('`reduce` Montgomery 571 after resyn2, from BLIF', optimised),
    slowDown(
      '`reduce` Montgomery 571 after resyn2, from AIGER',
      optimised.fromAiger,
      ours(['reduce', asAiger(circuit('mastrovito', 571))]),
      'Mastrovito 571',
      2,
    ),
  ];
}

function tables(rows) {
  const name = (row) => `${titled(row.architecture)} ${row.width}`;
  const STAGES = ['read', 'simplify', 'lanes'];
  const times = table(
    [
      'Circuit',
      '`reduce`',
      '`--engine zdd`',
      'Our reference',
      'Published',
      'PolyBoRi',
      '`verify`',
      '`equiv`',
      'ABC `cec`',
    ],
    rows.map((row) => [
      name(row),
      ...[row.auto, row.zdd, row.zr].map(formatTime),
      published(row.architecture, row.width),
      ...[row.polybori, row.verify, row.equiv, row.cec].map(formatTime),
    ]),
  );
  const stages = table(
    [
      'Circuit',
      'Terms',
      ...STAGES.map(titled),
      'Start-up and exit',
      'Peak MB',
      "Reference's peak MB",
    ],
    rows.map((row) => {
      const { result, seconds, megabytes } = row.auto;
      const spent = [
        ...STAGES.map((stage) => result.seconds[stage]),
        seconds - result.seconds.total,
      ];
      const peaks = [megabytes, row.zr?.megabytes].map((peak) => peak?.toFixed(0) ?? '–');
      return [
        name(row),
        Number(result.terms).toLocaleString('en'),
        ...spent.map((time) => time.toFixed(2)),
        ...peaks,
      ];
    }),
  );
  return `Seconds for the whole process:\n\n${times}\n\nWhere \`reduce\` spends its seconds and memory:\n\n${stages}`;
}

function plotOf(rows) {
  const SERIES = {
    auto: 'unate',
    zdd: 'unate --engine zdd',
    zr: 'our reference',
    polybori: 'PolyBoRi',
  };
  const points = (architecture, tool) =>
    rows
      .filter((row) => row.architecture === architecture && row[tool]?.seconds)
      .map((row) => [row.width, row[tool].seconds]);
  const panel = (architecture) =>
    Object.fromEntries(
      Object.entries(SERIES).map(([tool, label]) => [label, points(architecture, tool)]),
    );
  return plot(Object.fromEntries(ARCHITECTURES.map((name) => [titled(name), panel(name)])));
}

function optimisedMontgomery() {
  const script = (file) =>
    `read ${circuit('montgomery', 571)}; strash; ${RESYN2}; write_blif ${file}`;
  return cached('montgomery571-resyn2.blif', (file) => abc(script(file)));
}

export function field({ quick }) {
  buildReference();
  if (quick)
    return { markdown: tables(ARCHITECTURES.flatMap((name) => measureFamily(name, [64]))) };

  const optimised = optimisedMontgomery();
  const rows = ARCHITECTURES.flatMap((name) =>
    measureFamily(name, Object.keys(FIELDS).map(Number)),
  );
  rows.push({
    architecture: 'montgomery, resyn2',
    width: 571,
    auto: ours(['reduce', optimised]),
    fromAiger: ours(['reduce', asAiger(optimised)]),
    verify: ours(['verify', optimised, '--spec', 'z = a*b', '--field', FIELDS[571]]),
  });
  return { markdown: tables(rows), targets: targets(rows), svg: plotOf(rows) };
}
