// Clocked and hierarchical designs, and identify.
import { join } from 'node:path';
import { cached, formatTime, ROOT, UNATE } from './measure.mjs';
import { table } from './report.mjs';
import {
  buildReference,
  checkTerms,
  circuit,
  FIELDS,
  ours,
  PUBLISHED,
  published,
  reference,
  slowDown,
  speedUp,
} from './tools.mjs';

const PRODUCT = ['--spec', 'z = a*b'];
// The reference reads only flat circuits: `isFlat`, unrolled, or one `module`.
const FAMILIES = {
  rh: { title: 'RH', spec: PRODUCT, isClocked: true, target: [410, 30] },
  agnew: { title: 'Agnew', spec: PRODUCT, isClocked: true, target: [410, 30] },
  'block-d': {
    title: 'Block D',
    spec: ['--spec', 'z = b^2*(c + a^2)'],
    isFlat: true,
    target: [409, 50],
  },
  'montgomery-blocks': {
    title: 'Montgomery by blocks',
    spec: PRODUCT,
    module: 'montgomery_product',
  },
  'point-addition': {
    title: 'Point addition',
    spec: ['--spec-file', join(ROOT, 'examples', 'point-addition.txt')],
    widths: [163, 283, 571],
  },
  'itoh-tsujii': {
    title: 'Itoh-Tsujii',
    spec: ['--spec', 'z = a^(2^k - 2)'],
    widths: [163, 283, 571],
  },
  mastrovito: { title: 'Mastrovito', spec: PRODUCT, widths: [163, 283, 571] },
};

function measureRow(architecture, width) {
  const { title, spec, isClocked, isFlat, module, target } = FAMILIES[architecture];
  const field = isClocked ? `onb2:${width}` : FIELDS[width];
  const file = circuit(architecture, width, field);
  const clock = isClocked ? ['--cycles', `${width}`] : [];
  const row = {
    architecture,
    width,
    name: `${title} ${width}`,
    verify: ours(['verify', file, ...spec, '--field', field, ...clock]),
    identify: ours(['identify', file, ...clock]),
  };
  if (!isFlat && !isClocked && !module) return row;

  const flattening = module ? ['--top', module] : clock;
  const flat = isFlat
    ? file
    : cached(`flat-${file}`, (part) => [...UNATE, 'convert', file, ...flattening, '-o', part]);
  const [reduce, zr] = [ours(['reduce', flat]), reference(flat, target?.[0] === width)];
  checkTerms([reduce, zr]);
  return { ...row, reduce, zr };
}

function targets(rows) {
  const find = (architecture, width) =>
    rows.find((row) => row.architecture === architecture && row.width === width);
  const addition = find('point-addition', 571).verify;
  const cost = (row) => row.identify.seconds / row.verify.seconds;
  const costliest = rows.reduce((worst, row) => (cost(row) > cost(worst) ? row : worst));
  return [
    ...Object.entries(FAMILIES)
      .filter(([, { target }]) => target)
      .map(([architecture, { target }]) => {
        const { name, reduce, zr } = find(architecture, target[0]);
        return speedUp(`\`reduce\` ${name}`, reduce, zr, target[1]);
      }),
    slowDown(
      '`verify` Point addition 571',
      addition,
      find('mastrovito', 571).verify,
      'Mastrovito 571',
      10,
    ),
    [
      '`verify` Point addition 571',
      'under 4 GB',
      `${addition.megabytes.toFixed(0)} MB`,
      addition.megabytes < 4000,
    ],
    slowDown(
      `\`identify\`, at worst (${costliest.name})`,
      costliest.identify,
      costliest.verify,
      '`verify`',
      3,
    ),
  ];
}

export function datapath({ quick }) {
  buildReference();
  const rows = Object.entries(FAMILIES).flatMap(([architecture, family]) => {
    const widths = family.widths ?? Object.keys(PUBLISHED[architecture]).map(Number);
    return widths.slice(0, quick ? 1 : undefined).map((width) => measureRow(architecture, width));
  });
  const results = table(
    ['Circuit', '`reduce`', 'Our reference', 'Published', '`verify`', 'Its peak MB', '`identify`'],
    rows.map(({ name, architecture, width, reduce, zr, verify, identify }) => [
      name,
      formatTime(reduce),
      formatTime(zr),
      zr ? published(architecture, width) : '–',
      formatTime(verify),
      verify.megabytes.toFixed(0),
      formatTime(identify),
    ]),
  );
  return { markdown: results, targets: quick ? [] : targets(rows) };
}
