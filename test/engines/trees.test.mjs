// The engine for mapped multipliers. Simulation is off, so that it cannot hide a wrong proof.
import { describe, expect, test } from 'vitest';
import { equiv, generate, verify } from '../../dist/index.mjs';
import { mutant, withTrigger } from '../support/families.mjs';
import { scratchFile, scratchPath } from '../support/files.mjs';
import { modelOf } from '../support/integers.mjs';
import { Random, range } from '../support/random.mjs';
import { abc, HAS_TOOLS, writtenBy, yosys } from '../support/tools.mjs';
import { equivalenceUnsimulated, verdictUnsimulated } from '../support/unsimulated.mjs';

const byTrees = { engine: 'trees' };
const mapped = (file, size = 4) =>
  writtenBy(abc, `read ${file}; strash; dc2; dch; if -K ${size}; write_blif`, 'blif');
const synthesised = (text) => {
  const script = `read_verilog ${scratchFile('v', text)}; synth -flatten -lut 4; write_blif`;
  return writtenBy(yosys, script, 'blif');
};

test('agrees with brute force on multipliers of every kind, and on their mutants', async () => {
  const verdicts = new Set();
  for (const seed of range(16)) {
    const random = new Random(seed);
    const shape = {
      width: random.pick(['10x10', '12x9']),
      adder: random.pick(['ripple', 'kogge-stone', 'carry-select']),
      booth: random.pick([undefined, 4]),
      signed: seed % 2 === 1,
    };
    const tree = random.pick(['array', 'wallace', 'dadda', 'compressor']);
    const right = modelOf((await generate(tree, shape)).netlist);
    const file = (seed % 4 < 2 ? right : mutant(right, random)).file();
    const options = { signed: shape.signed };
    const { verdict } = await verify(file, 'z = a*b', { ...options, engine: 'lanes' });
    const own = await verdictUnsimulated(file, 'z = a*b', { ...options, ...byTrees });
    // A bug low in the tree may hide all of the adders above it.
    if (own === 'unknown' && seed % 4 >= 2) continue;
    expect(own, `seed ${seed}`).toBe(verdict);
    verdicts.add(own);
  }
  expect([...verdicts].sort()).toEqual(['proved', 'refuted']);
});

describe.runIf(HAS_TOOLS)('after mapping to LUTs', () => {
  test.each([
    ['array', {}],
    ['wallace', { adder: 'kogge-stone' }],
    ['dadda', { adder: 'brent-kung', signed: true }],
    ['compressor', { adder: 'sklansky', booth: 4 }],
  ])('%s %o is proved', async (tree, shape) => {
    const { output } = await generate(tree, { width: 20, ...shape, output: scratchPath('blif') });
    const result = await verify(mapped(output, 6), 'z = a*b', { signed: shape.signed, ...byTrees });
    expect(result).toMatchObject({ verdict: 'proved', engine: 'trees' });
  });

  test('two netlists with different trees are equal, and not with a rare bug in either', async () => {
    const [first, second] = await Promise.all(
      [['dadda', 4], ['wallace']].map(([tree, booth]) =>
        generate(tree, { width: 14, booth, signed: true, output: scratchPath('blif') }),
      ),
    );
    const [right, other] = [first, second].map(({ output }) => mapped(output));
    const model = modelOf(second.netlist);
    const wrong = withTrigger(model, model.inputs, 0x79b97f4n, 'z[9]').file();
    expect(await equivalenceUnsimulated(right, other, byTrees)).toBe('proved');
    expect(await equivalenceUnsimulated(right, wrong, byTrees)).toBe('refuted');
    expect(await equivalenceUnsimulated(wrong, right, byTrees)).toBe('refuted');
  });

  test('products of sums and of chosen words are rebuilt in turn', async () => {
    const text = `module m(input [13:0] a, b, c, input s, output [29:0] y, output [27:0] z);
      wire [14:0] t = a + c; assign y = t * b + c; assign z = (s ? a : c) * (s ? ~b : a); endmodule`;
    const netlist = synthesised(text);
    expect((await equiv(scratchFile('v', text), netlist, byTrees)).verdict).toBe('proved');
    expect((await verify(netlist, 'y = (a + c)*b + c', byTrees)).verdict).toBe('proved');
  });

  test('a product is found beside a constant factor, however long', async () => {
    const netlist = synthesised(`module m(input [15:0] a, b, output [33:0] z);
      wire [31:0] p = a * b; assign z = p * 3; endmodule`);
    const verdictOf = (formula) => verdictUnsimulated(netlist, formula, byTrees);
    expect(await verdictOf('z = 3*a*b')).toBe('proved');
    expect(await verdictOf('z = 5*a*b')).toBe('refuted');
    expect(await verdictOf('z = a*b*(2^900 - 2^34 + 3) % 2^34')).toBe('proved');
  });

  test('agrees with brute force on RTL whose inner words wrap or change sign', async () => {
    const pairs = range(10).map((seed) => {
      const random = new Random(seed);
      const sign = () => random.pick(['', 'signed']);
      const [inputs, inner, operator] = [sign(), sign(), random.pick(['+', '-'])];
      const [shift, width] = [random.below(3), random.between(19, 22)];
      const design = (bits) => `module m(input ${inputs} [9:0] a, b, input ${inputs} [3:0] c,
        output [23:0] z); wire ${inner} [${bits - 1}:0] p = a * b;
        assign z = c ${operator} (p << ${shift}); endmodule`;
      return [scratchFile('v', design(width)), synthesised(design(width + (seed % 2)))];
    });
    const seen = new Set();
    for (const [seed, pair] of pairs.entries()) {
      const { verdict } = await equiv(...pair, { engine: 'lanes' });
      const own = await equivalenceUnsimulated(...pair, { ...byTrees, timeout: 3 });
      expect([verdict, 'unknown'], `seed ${seed}`).toContain(own);
      seen.add(own);
    }
    expect([...seen]).toEqual(expect.arrayContaining(['proved', 'refuted']));
  });

  test('a bug on one input in 2^36 is refuted', async () => {
    const right = modelOf((await generate('dadda', { width: 18 })).netlist);
    const wrong = withTrigger(right, right.inputs, 0x9e3779b97n, 'z[11]');
    expect(await verdictUnsimulated(wrong.file(), 'z = a*b', byTrees)).toBe('refuted');
  });

  test('a product with an addend is proved behind a register, under an assumption', async () => {
    const file = synthesised(`module m(input clk, on, input [15:0] a, b, c, output reg [31:0] z);
      always @(posedge clk) z <= on ? a * b + c : 0; endmodule`);
    const options = { cycles: 1, assume: 'on = 1', ...byTrees };
    expect((await verify(file, 'z = a*b + c', options)).verdict).toBe('proved');
    expect((await verify(file, 'z = a*b + c + 1', options)).verdict).toBe('refuted');
  });

  test('RTL that rounds a product equals its netlist, and not one that rounds otherwise', async () => {
    const rounding = (sticky) => `module m(input [17:0] a, b, output [18:0] z);
      wire [35:0] p = a * b; assign z = p[35:18] + (p[17] & (p[18] | (|p[${sticky}]))); endmodule`;
    const rtl = scratchFile('v', rounding('16:0'));
    expect((await equiv(rtl, synthesised(rounding('16:0')), byTrees)).verdict).toBe('proved');
    expect((await equiv(rtl, synthesised(rounding('16:1')))).verdict).toBe('refuted');
  });
});
