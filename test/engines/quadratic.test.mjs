// Multipliers that are wide enough for the engines to reduce all outputs at once.
import { expect, test } from 'vitest';
import { equiv, generate, readNetlist, reduce, verify } from '../../dist/index.mjs';
import { disguised, fieldMultiplier, mutant } from '../support/families.mjs';
import { Random, range } from '../support/random.mjs';

const MODULUS = [127, 1, 0];
const SPEC = 'z = a*b';
const claim = { field: MODULUS.join(), stats: true };
const made = async (architecture) => (await generate(architecture, { field: 'B-163' })).netlist;
const polynomials = ({ outputs }) => outputs.map(({ polynomial }) => polynomial);

test.each(['karatsuba', 'montgomery'])('%s has the polynomials of Mastrovito', async (name) => {
  const options = { print: true, stats: true, threads: 1 };
  const expected = await reduce(await made('mastrovito'), { ...options, engine: 'zdd' });
  expect(expected.stats.zddOutputsTogether).toBe(0);
  for (const [engine, counter] of [
    ['zdd', 'zddOutputsTogether'],
    ['lanes', 'lanesQuadraticOutputs'],
  ]) {
    const result = await reduce(await made(name), { ...options, engine });
    expect(result.stats[counter], engine).toBe(163);
    expect(polynomials(result), engine).toEqual(polynomials(expected));
  }
});

test('it serves an assumption and equiv', async () => {
  const netlist = await made('montgomery');
  const results = [
    await verify(netlist, SPEC, { ...claim, field: 'B-163', assume: 'a != 0' }),
    await equiv(netlist, await made('karatsuba'), { stats: true }),
  ];
  for (const result of results)
    expect(result).toMatchObject({ verdict: 'proved', stats: { lanesQuadraticOutputs: 163 } });
});

test('mutants of disguised multipliers get the verdicts of one ZDD for each output', async () => {
  const verdicts = new Set();
  for (const seed of range(5)) {
    const random = new Random(seed);
    const correct = disguised(fieldMultiplier(MODULUS), random);
    const netlist = await readNetlist((seed % 4 ? mutant(correct, random) : correct).file());
    const { verdict } = await verify(netlist, SPEC, { ...claim, engine: 'lanes' });
    expect(verdict, `seed ${seed}`).toBe(
      (await verify(netlist, SPEC, { ...claim, engine: 'zdd' })).verdict,
    );
    verdicts.add(verdict);
  }
  expect([...verdicts].sort()).toEqual(['proved', 'refuted']);
});
