// Dividers and square roots, beside ABC's cec on the restoring and the non-restoring design.
import { abc, formatTime, measure } from './measure.mjs';
import { measuredTable, table } from './report.mjs';
import { integerCircuit, ours, within } from './tools.mjs';

// The title, what to generate, the target in seconds, and the published time.
const JOBS = [
  ['Restoring divider, 255-bit dividend', 'restoring-divider --width 255x128', 3, 17],
  ['Restoring divider, 1,023-bit dividend', 'restoring-divider --width 1023x512', 60, 564],
  ['Non-restoring divider, 128 bits', 'non-restoring-divider --width 128', 15, 148],
  ['Restoring square root, 256 bits', 'restoring-root --width 256', 30, 1067],
  ['Division by 283, 32 bits', 'constant-divider --width 32 --divisor 283', 2, 644],
];
const ABC_LIMIT = 10;

function prove(recipe) {
  const { file, flags } = integerCircuit(recipe);
  return ours(['verify', file, ...flags], 120);
}

function besideAbc(kind, width) {
  const recipes = ['restoring', 'non-restoring'].map((way) => `${way}-${kind} --width ${width}`);
  const [first, second] = recipes.map((recipe) => integerCircuit(recipe).file);
  const cec = measure(abc(`cec ${first} ${second}`), ABC_LIMIT);
  const hasDecided = cec.over || /are (NOT )?equivalent/i.test(cec.stdout);
  return [
    `${kind}, ${width} bits`,
    ...recipes.map((recipe) => formatTime(prove(recipe))),
    hasDecided ? formatTime(cec) : 'gave up',
  ];
}

export function division({ quick }) {
  const rows = (quick ? [8] : [8, 16, 64]).flatMap((width) =>
    ['divider', 'root'].map((kind) => besideAbc(kind, width)),
  );
  const targets = JOBS.filter(([, , most]) => !quick || most <= 3).map(
    ([title, recipe, most, published]) =>
      within(`${title} (published: ${published.toLocaleString('en')} s)`, prove(recipe), most),
  );
  const header = ['Circuit', '`verify`, restoring', '`verify`, non-restoring', 'ABC `cec`'];
  return { markdown: `${measuredTable(targets)}\n\n${table(header, rows)}`, targets };
}
