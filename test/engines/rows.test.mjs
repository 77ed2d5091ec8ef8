import { describe, expect, test } from 'vitest';
import { generate, identify, readNetlist, verify } from '../../dist/index.mjs';
import { bitsOf, Circuit } from '../support/circuit.mjs';
import { disguised, mutant, withTrigger } from '../support/families.mjs';
import { scratchFile, scratchPath, unate } from '../support/files.mjs';
import { modelOf, resultOf, SEEDS } from '../support/integers.mjs';
import { Random, range } from '../support/random.mjs';
import { abc, HAS_TOOLS, writtenBy } from '../support/tools.mjs';

const FAMILIES = [
  ['restoring-divider', { width: 24 }],
  ['restoring-divider', { width: '47x24' }],
  ['non-restoring-divider', { width: 24 }],
  ['non-restoring-divider', { width: '40x16' }],
  ['constant-divider', { width: 32, divisor: 283 }],
  ['restoring-root', { width: 48 }],
  ['non-restoring-root', { width: 47 }],
];
const BY_ROWS = { verdict: 'proved', engine: 'rows' };

describe.each(FAMILIES)('%s %j', (family, shape) => {
  test('computes what it should, is proved and is recognised', async () => {
    const { netlist, spec, assume } = await generate(family, shape);
    const [a, b] = [0xabcdefn, BigInt(shape.divisor ?? 0x91)];
    const isRoot = family.endsWith('root');
    const [q, r] = isRoot ? [3355n, a - 3355n ** 2n] : [a / b, a % b];
    const digits = netlist.outputs.filter((name) => name[0] === 'q').length;
    expect(resultOf(modelOf(netlist), { a, b })).toBe(q | (r << BigInt(digits)));
    expect(await verify(netlist, spec, { assume })).toMatchObject(BY_ROWS);
    const found = await identify(netlist);
    expect([found.formulas[0], found.assumptions]).toEqual([spec[0], assume]);
  });

  test('its mutants are refuted', async () => {
    for (const bug of range(6)) {
      const { netlist, spec, assume } = await generate(family, { ...shape, bug });
      expect(
        (await verify(netlist, spec, { assume, hint: false, timeout: 30 })).verdict,
        `bug ${bug}`,
      ).toBe('refuted');
    }
  });

  test.runIf(HAS_TOOLS)('is proved after synthesis', async () => {
    const output = scratchPath('aig');
    const { spec, assume } = await generate(family, { ...shape, output });
    expect(
      await verify(writtenBy(abc, `read ${output}; dc2; write_aiger -s`, 'aig'), spec, {
        assume,
      }),
    ).toMatchObject(BY_ROWS);
  });
});

describe.runIf(HAS_TOOLS).each([
  [
    'restoring-root',
    { width: 32 },
    'dc2; &get -n; &syn2; &if -g -K 6; &st; &if -g -K 6; &st; &put',
  ],
  ['non-restoring-root', { width: 32 }, 'dc2; dch; if -K 6; mfs2'],
  [
    'constant-divider',
    { width: 32, divisor: 283 },
    '&get -n; &syn2; &if -g -K 6; &synch2; &if -K 4; &put',
  ],
])('%s %j, when mapping has hidden its remainders', (family, shape, flow) => {
  test('is proved, and refuted with a bug on one input', async () => {
    const output = scratchPath('aig');
    const { spec } = await generate(family, { ...shape, output });
    const mapped = writtenBy(abc, `read ${output}; ${flow}; strash; write_aiger -s`, 'aig');
    const options = { engine: 'rows', hint: false };
    expect(await verify(mapped, spec, options)).toMatchObject(BY_ROWS);
    const model = modelOf(await readNetlist(mapped));
    const wrong = withTrigger(model, bitsOf('a', 32), 0x9e3779b9n, 'r[3]');
    expect((await verify(wrong.file(), spec, options)).counterexample.inputs.a).toBe('0x9e3779b9');
  });
});

test('small mutants, against an engine that tries every input', async () => {
  const verdicts = new Set();
  // Few mutants are still right, and one of those must be among them.
  for (const seed of range(Math.max(SEEDS / 4, 30))) {
    const random = new Random(seed);
    const [family, shape] = FAMILIES[seed % FAMILIES.length];
    const width = family.endsWith('divider') && !shape.divisor ? random.pick([7, '9x5']) : 14;
    const { netlist, spec, assume } = await generate(family, { ...shape, width });
    const right = modelOf(netlist);
    // A bug on one input of thousands gets past the samples, and so tests the induction itself.
    const wrong =
      seed % 2
        ? mutant(right, random)
        : withTrigger(right, right.inputs, random.bits(14), random.pick([...right.outputs.keys()]));
    const file = (seed % 3 ? wrong : disguised(wrong, random)).file();
    const { verdict } = await verify(file, spec, { assume, hint: false });
    expect(verdict, `seed ${seed}`).toBe(
      (await verify(file, spec, { assume, hint: false, engine: 'lanes' })).verdict,
    );
    verdicts.add(verdict);
  }
  expect(verdicts.size).toBe(2);
});

test('a bug that needs one divisor of 2^32', async () => {
  const { netlist, spec, assume } = await generate('non-restoring-divider', { width: '63x32' });
  const wrong = withTrigger(modelOf(netlist), bitsOf('b', 32), 0xdeadbeefn, 'r[7]');
  expect((await verify(wrong.file(), spec, { assume, hint: false })).counterexample.inputs.b).toBe(
    '0xdeadbeef',
  );
});

describe('division by 3 in blocks', () => {
  /** Each block is a table from 2*carry + bit to the quotient bit and the next carry. */
  function chain(width, faultyBlock) {
    const circuit = new Circuit(bitsOf('x', width));
    const zero = circuit.gate(0, 'x[0]');
    let carry = [zero, zero];
    for (const bit of range(width).reverse()) {
      const rows = range(8).map((value) =>
        bit === faultyBlock && value === 3 ? [0, 3] : [Math.floor(value / 3) & 1, value % 3],
      );
      const output = (pick) =>
        circuit.gate(
          rows.reduce((table, row, at) => table | (pick(row) << at), 0),
          `x[${bit}]`,
          ...carry,
        );
      circuit.outputs.set(
        `q[${bit}]`,
        output(([quotient]) => quotient),
      );
      carry = [output(([, rest]) => rest & 1), output(([, rest]) => rest >> 1)];
    }
    circuit.outputs.set('r[0]', carry[0]).set('r[1]', carry[1]);
    return circuit;
  }
  const SPEC = ['x = 3*q + r', 'r < 3'];

  test('is proved', async () =>
    expect(await verify(chain(64).file(), SPEC)).toMatchObject(BY_ROWS));

  test('a block with the right polynomial and the wrong range is refuted', async () => {
    expect(resultOf(chain(3, 1), { x: 7 })).not.toBe(resultOf(chain(3), { x: 7 }));
    for (const [width, block] of [
      [3, 1],
      [64, 30],
    ])
      expect((await verify(chain(width, block).file(), SPEC)).verdict).toBe('refuted');
  });

  test('as the last block it meets the equation, and each obligation is reported', async () => {
    const file = chain(8, 0).file();
    expect((await verify(file, SPEC)).obligations).toEqual([
      { formula: SPEC[0], verdict: 'proved' },
      { formula: SPEC[1], verdict: 'refuted' },
    ]);
    expect(unate(['verify', file, '--spec', SPEC.join(';')]).stdout).toMatch(
      /proved +x = 3\*q \+ r\n +refuted +r < 3\n/,
    );
  });
});

describe('other ways to say it', async () => {
  const divider = (await generate('restoring-divider', { width: 20 })).netlist;
  const root = (await generate('non-restoring-root', { width: 40 })).netlist;
  test.each([
    [divider, 'a = q*b + r; 0 <= r < b', 'b > 0', 'proved'],
    [divider, 'q*b <= a < (q + 1)*b', 'b != 0', 'proved'],
    [divider, 'r = a % b', 'b >= 2^19', 'proved'],
    [divider, 'q = a / b; r < b - 1', 'b != 0', 'refuted'],
    [divider, 'q = a / b; r > 0', 'b != 0', 'refuted'],
    [divider, 'a = q*b + r', undefined, 'proved'],
    [divider, 'a = q*b + r; r < b', undefined, 'refuted'],
    [root, 'q^2 <= a < (q + 1)^2; r <= 2*q', undefined, 'proved'],
    [root, 'q = isqrt(a); r < 2*q', undefined, 'refuted'],
  ])('%#', async (netlist, spec, assume, verdict) => {
    expect((await verify(netlist, spec, { assume, hint: false, timeout: 30 })).verdict).toBe(
      verdict,
    );
  });

  test('an array is wrong where its quotient overflows', async () => {
    const { netlist, spec } = await generate('restoring-divider', { width: '39x20' });
    expect(
      (await verify(netlist, spec, { assume: 'a < (b << 20) + 1; b != 0', hint: false })).verdict,
    ).toBe('refuted');
  });

  test('a fraction', async () => {
    const output = scratchPath('v');
    await generate('restoring-divider', { width: 24, output });
    const top =
      "module top(input [15:0] a, input [23:0] b, output [23:0] q); restoring_divider24 d(.a({a, 8'b0}), .b(b), .q(q)); endmodule";
    expect(
      await verify([scratchFile('v', top), output], 'q = (a << 8) / b', { assume: 'b != 0' }),
    ).toMatchObject(BY_ROWS);
  });
});

test('time may run out at any moment of a hard question', async () => {
  const { netlist } = await generate('non-restoring-divider', { width: '31x16' });
  for (const step of range(12)) {
    const options = { assume: ['b != 0', 'q < 100'], hint: false, timeout: 0.03 * (step + 1) };
    expect((await verify(netlist, 'q = a / b', options)).verdict).toMatch(/unknown|refuted/);
  }
});
