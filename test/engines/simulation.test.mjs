import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { equiv, generate, readNetlist, verify } from '../../dist/index.mjs';
import { bitsOf } from '../support/circuit.mjs';
import { withTrigger } from '../support/families.mjs';
import { scratchFile, scratchPath } from '../support/files.mjs';
import { modelOf } from '../support/integers.mjs';
import { Random } from '../support/random.mjs';
import { withRareBug } from '../support/rare-bugs.mjs';

async function made(architecture, shape) {
  const output = scratchPath('blif');
  const { spec, assume } = await generate(architecture, { ...shape, output });
  const planted = (kind, seed) =>
    scratchFile(
      'blif',
      withRareBug(readFileSync(output, 'utf8'), kind, new Random(seed), assume && 'b'),
    );
  return { output, spec, options: { field: shape.field, assume, hint: false }, planted };
}

// It takes no integers and no flat design here, which leaves the search alone.
const ALONE = { engine: 'words', timeout: 20 };

describe('a bug behind a net that random inputs never set', () => {
  test.each([
    ['array', { width: 24 }],
    ['dadda', { width: 24, booth: 4, adder: 'kogge-stone' }],
    ['non-restoring-divider', { width: 24 }],
    ['restoring-root', { width: 48 }],
  ])('is found by the search alone in %s', async (architecture, shape) => {
    const { spec, options, planted } = await made(architecture, shape);
    for (const [seed, kind] of ['inputs', 'nearby', 'scattered'].entries()) {
      const result = await verify(planted(kind, seed), spec.join(' && '), { ...options, ...ALONE });
      expect(result.verdict, kind).toBe('refuted');
    }
  });

  test('is found in a block that other blocks feed', async () => {
    const { spec, options, planted } = await made('itoh-tsujii', { field: '41,3,0' });
    const result = await verify(planted('scattered', 1), spec, { ...options, timeout: 20 });
    expect(result.verdict).toBe('refuted');
  });

  test('is found where it compares the middle of a product with a constant', async () => {
    const right = modelOf(await readNetlist((await made('wallace', { width: 48 })).output));
    const middle = bitsOf('z', 96)
      .slice(8, 48)
      .map((port) => right.outputs.get(port));
    const wrong = withTrigger(right, middle, 0x9e3779b97fn).file();
    expect((await verify(wrong, 'z = a*b', { hint: false, ...ALONE })).verdict).toBe('refuted');
  });

  test('is found in a pair of unlike multipliers', async () => {
    const first = await made('array', { width: 24 });
    const second = await made('wallace', { width: 24, booth: 4 });
    const result = await equiv(first.planted('scattered', 2), second.output, ALONE);
    expect(result.verdict).toBe('refuted');
  });

  test('is found before the rows of a divider need large diagrams', async () => {
    const { spec, options, planted } = await made('restoring-divider', { width: 32 });
    const limits = { threads: 1 };
    const result = await verify(planted('inputs', 3300), spec.join(' && '), {
      ...options,
      ...limits,
    });
    expect(result.verdict).toBe('refuted');
    expect(result.engine).toBe('rows');
  });

  test('is not made up where the rare nets are right', async () => {
    const { output, spec, options } = await made('restoring-divider', { width: 16 });
    expect((await verify(output, spec, { ...options, ...ALONE })).verdict).toBe('unknown');
  });
});
