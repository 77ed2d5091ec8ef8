// Repairs seeded bugs. Each call is timed inside this process, from file to file, so that Node's
// start-up does not flatter the ratio to verify.
import { generate, repair, verify } from '../dist/index.mjs';
import { pathOf } from './measure.mjs';
import { table } from './report.mjs';

const FAMILIES = [
  ['Mastrovito 163', 'mastrovito', { field: 'B-163' }],
  ['Montgomery 163', 'montgomery', { field: 'B-163' }],
  ['Wallace, Kogge-Stone 64', 'wallace', { width: 64, adder: 'kogge-stone' }],
  ['Booth, Dadda, Han-Carlson 64', 'dadda', { width: 64, adder: 'han-carlson', booth: 4 }],
];
const LIMIT = 10;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function measureFamily([title, architecture, shape], count) {
  const [input, output] = ['faulty.blif', 'repaired.blif'].map(pathOf);
  const options = { field: shape.field, timeout: LIMIT };
  await generate(architecture, { ...shape, output: input });
  const proofs = [];
  while (proofs.length < 5) proofs.push((await verify(input, 'z = a*b', options)).seconds.total);
  const results = [];
  for (let bug = 0; bug < count; bug++) {
    const planted = await generate(architecture, { ...shape, bug, output: input });
    const result = await repair(input, { spec: 'z = a*b', output, ...options });
    results.push(result);
    if (result.verdict !== 'proved')
      console.error(`${title}, seed ${bug}, ${planted.bug.change}: ${result.reason}`);
  }
  const repaired = results.filter(({ verdict }) => verdict === 'proved');
  const times = results.map(({ seconds }) => seconds.total);
  return {
    title,
    repaired: repaired.length,
    single: repaired.filter(({ changes }) => changes.length === 1).length,
    proof: median(proofs),
    median: median(times),
    longest: Math.max(...times),
  };
}

export async function repairs({ quick }) {
  const count = quick ? 10 : 100;
  const rows = [];
  for (const family of FAMILIES) rows.push(await measureFamily(family, count));
  const targets = rows.flatMap(({ title, repaired, median, proof }) => [
    [title, 'at least 95% repaired', `${repaired} of ${count}`, repaired >= 0.95 * count],
    [
      title,
      'median at most 10 times verify',
      `${(median / proof).toFixed(1)} times`,
      median <= 10 * proof,
    ],
  ]);
  const cells = rows.map((row) => [
    row.title,
    row.repaired,
    row.single,
    ...[row.proof, row.median, row.longest].map((seconds) => seconds.toFixed(2)),
  ]);
  return {
    markdown: table(
      ['Circuit', 'Repaired', 'With one change', '`verify`', '`repair`, median', 'Longest'],
      cells,
    ),
    targets,
  };
}
