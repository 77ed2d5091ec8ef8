// equiv with no --cycles, and verify --latency, on RTL as designers write it.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { batch, equiv, report, verify } from '../../dist/index.js';
import { reportEquiv } from '../../dist/report/proofs.js';
import { LIBERTY } from '../support/cells.mjs';
import { scratchFile, scratchPath } from '../support/files.mjs';
import { HAS_TOOLS, writtenBy, yosys } from '../support/tools.mjs';

const design = (ports, body) =>
  scratchFile('v', `module m(input clk, ${ports});\n${body}\nendmodule\n`);
const verdictOf = async (promise) => (await promise).verdict;
const startsOf = ({ scope }) =>
  scope.designs.map(({ registers }) =>
    Object.fromEntries(registers.map(({ start, names }) => [start, names])),
  );
const reset = 'rst=1';

const accumulator = (addend = 'x * y') =>
  design(
    'input rst, en, input [11:0] a, b, output reg [27:0] z',
    `reg [11:0] x, y;
    always @(posedge clk) begin if (en) {x, y} <= {a, b}; z <= rst ? 0 : z + ${addend}; end`,
  );

describe('starts that must not hide a difference', () => {
  const ports = 'input rst, d, e, output y';

  test('a renamed register that has lost its initial value', async () => {
    const [kept, lost] = ['s = 0', 'k'].map((declared) =>
      design(
        ports,
        `reg ${declared}; always @(posedge clk) if (e) ${declared[0]} <= 0; assign y = d ^ ${declared[0]};`,
      ),
    );
    expect(await verdictOf(equiv(kept, lost))).toBe('refuted');
  });

  test('a register that only one design loads during the reset', async () => {
    const [holds, loads] = ['!rst && e', 'e'].map((enable) =>
      design(ports, `reg r; always @(posedge clk) if (${enable}) r <= d; assign y = r;`),
    );
    expect(await verdictOf(equiv(holds, loads, { reset, drive: 'rst=0' }))).toBe('refuted');
  });

  test('a re-encoded controller starts in its reset state, and the scope says so', async () => {
    const around = (state, loads) =>
      design(ports, `${state} reg r; always @(posedge clk) if (${loads}) r <= d; assign y = r;`);
    const binary = around(
      'reg [1:0] s; always @(posedge clk) s <= rst || s == 2 ? 0 : s + 1;',
      's == 2',
    );
    const oneHot = (loads) =>
      around('reg [2:0] h; always @(posedge clk) h <= rst ? 1 : {h[1:0], h[2]};', loads);
    const result = await equiv(binary, oneHot('h[2]'), { reset });
    expect([result.verdict, startsOf(result)[0].constant]).toEqual(['proved', ['s']]);
    expect(
      await verdictOf(equiv(binary, oneHot('h[2] || rst && e'), { reset, drive: 'rst=0' })),
    ).toBe('refuted');
  });
});

describe('registers', () => {
  const twoStages = (first, body) =>
    design(
      'input en, input [3:0] d, output [7:0] z',
      `${first} always @(posedge clk) if (en) begin ${body} end`,
    );
  const plain = twoStages("reg [3:0] r; assign z = {2{r}} & 8'h7f;", 'r <= d;');

  test('pair when inverted and renamed', async () => {
    const result = await equiv(
      plain,
      twoStages("reg [3:0] n; assign z = ~{2{n}} & 8'h7f;", 'n <= ~d;'),
    );
    expect([result.verdict, startsOf(result)]).toEqual([
      'proved',
      [{ paired: ['r'] }, { paired: ['n'] }],
    ]);
  });

  test('that are merged or constant are listed as such, and the verdict says so', async () => {
    const wide = twoStages(
      'reg [3:0] r; reg [2:0] t; reg k; assign z = {k, t, r};',
      'r <= d; t <= d; k <= 0;',
    );
    const result = await equiv(wide, plain);
    expect(startsOf(result)[0]).toMatchObject({
      constant: ['k'],
      merged: expect.arrayContaining(['t']),
    });
    expect(reportEquiv(result, ['a', 'b'])[0]).toBe(
      'proved: a and b agree in every cycle, if registers start as listed below',
    );
  });

  test('that only settle are not said to be constant from the start', async () => {
    const late = twoStages(
      'reg [2:0] n; reg [3:0] r; assign z = n == 7 ? r : 0;',
      'r <= d; n <= n + (n != 7);',
    );
    const result = await equiv(late, twoStages('reg [3:0] r; assign z = r;', 'r <= d;'));
    expect(reportEquiv(result, ['a', 'b']).join('\n')).toContain(
      'start at the value that they settle to, which is assumed: n',
    );
  });

  test('that would only stay 0 if they started there are no constants', async () => {
    const ring = design(
      'output z',
      'reg [3:0] s; always @(posedge clk) s <= {s[2:0], s[3] ^ s[2]}; assign z = s[0];',
    );
    const zero = design('output reg z = 0', 'always @(posedge clk) z <= z;');
    const result = await equiv(ring, zero);
    expect(result).toMatchObject({
      verdict: 'refuted',
      notes: [expect.stringMatching(/no partner: s in the first/)],
    });
  });

  test('with an initial value in only one design may start apart', async () => {
    const [set, unset] = [' = 0', ''].map((initial) =>
      design(`input d, output reg z${initial}`, 'always @(posedge clk) z <= d;'),
    );
    expect((await equiv(set, unset)).counterexample.cycle).toBe(0);
    expect(await verdictOf(equiv(set, unset, { assume: 'z@0 = 0' }))).toBe('proved');
  });

  test('that the reset forgets in one design are found out', async () => {
    const [full, forgetful] = ['rst ? 0 :', ''].map((clear) =>
      design('input rst, en, output reg [3:0] z', `always @(posedge clk) z <= ${clear} z + en;`),
    );
    expect((await equiv(full, forgetful, { reset })).counterexample.cycle).toBe(1);
  });

  test('that do not pair are named, when nothing is proved', async () => {
    const binary = design(
      'output z',
      'reg [69:0] n = 0; always @(posedge clk) n <= n + 1; assign z = n[69];',
    );
    const offset = design(
      'output z',
      'reg [69:0] k = 5; always @(posedge clk) k <= k + 1; assign z = (k - 5) >> 69;',
    );
    const { verdict, limit, unpaired } = await equiv(binary, offset);
    expect([verdict, limit]).toEqual(['unknown', 'method']);
    expect(unpaired.first.length * unpaired.second.length).toBeGreaterThan(0);
  });
});

test('a retimed multiplier in front of an accumulator is proved, and not with another product', async () => {
  const ports = 'input rst, input [15:0] a, b, output reg [31:0] z';
  const before = design(
    ports,
    `reg [15:0] x, y;
    always @(posedge clk) begin {x, y} <= rst ? 0 : {a, b}; z <= rst ? 0 : z + x * y; end`,
  );
  const after = (bug) =>
    design(
      ports,
      `reg [31:0] p;
    always @(posedge clk) begin p <= rst ? 0 : a * b + ${bug}; z <= rst ? 0 : z + p; end`,
    );
  expect(await verdictOf(equiv(before, after('0'), { reset }))).toBe('proved');
  const { counterexample } = await equiv(before, after("({a, b} == 32'hcafef00d)"), { reset });
  expect(counterexample.cycle).toBe(3);
  expect(counterexample.trace[1].inputs).toMatchObject({ a: '0xcafe', b: '0xf00d' });
});

test('a one-hot controller equals a binary one, around a datapath with no reset', async () => {
  const ports = 'input rst, go, input [15:0] a, output [15:0] z';
  const datapath = (load, square) =>
    `reg [15:0] r; assign z = r; always @(posedge clk) if (${load}) r <= a; else if (${square}) r <= r * r;`;
  const binary = design(
    ports,
    `reg [1:0] s; ${datapath('s == 0', 's == 2')}
    always @(posedge clk) s <= rst ? 0 : s == 0 ? go : s == 1 ? 2 : 0;`,
  );
  const oneHot = design(
    ports,
    `reg [2:0] h; ${datapath('h[0]', 'h[2]')}
    always @(posedge clk) h <= rst ? 1 : {h[1], h[0] & go, h[2] | h[0] & !go};`,
  );
  expect(await verdictOf(equiv(binary, oneHot, { reset }))).toBe('proved');
});

test('drives and assumptions hold in every cycle, and a long reset is kept to', async () => {
  const ports = 'input rst, input [7:0] a, output reg [7:0] z';
  const body = (value) =>
    `reg [7:0] s; always @(posedge clk) begin s <= rst ? 0 : ${value}; z <= s; end`;
  const [plain, masked] = ['a', 'a & 127'].map((value) => design(ports, body(value)));
  const scanned = design(`input scan, ${ports}`, body('scan ? 1 : a'));
  expect(await verdictOf(equiv(plain, masked, { reset }))).toBe('refuted');
  expect(await verdictOf(equiv(plain, masked, { reset, assume: 'a < 128' }))).toBe('proved');
  expect(await verdictOf(equiv(plain, scanned, { reset, drive: 'scan=0' }))).toBe('proved');
  const { counterexample, scope } = await equiv(plain, masked, {
    reset: 'rst=1*3',
    drive: 'a=1*5,200',
  });
  expect(counterexample.trace.slice(0, 3).map(({ inputs }) => inputs.rst)).toEqual([
    '0x1',
    '0x1',
    '0x1',
  ]);
  expect(counterexample.cycle).toBe(7);
  expect(scope.designs[0].inputs).toContainEqual({
    names: ['rst'],
    mode: 'reset',
    value: '0x1',
    cycles: { first: 0, last: 2 },
  });
});

describe('--latency', () => {
  const pipeline = (extra) =>
    design(
      'input rst, stall, input [23:0] a, b, output reg [47:0] z',
      `reg [23:0] x, y; reg [1:0] seen;
    always @(posedge clk) if (rst) seen <= 0; else if (!stall) begin
      {x, y} <= {a, b}; seen <= {seen[0], x == 24'hbeef}; z <= x * y + ${extra}; end`,
    );
  const [right, wrong] = [pipeline('0'), pipeline('&seen')];
  const options = { latency: 2, reset, assume: 'rst = 0', drive: 'stall=0' };

  test('proves a pipeline, and only for its own latency and while it runs', async () => {
    const { verdict, scope } = await verify(right, 'z = a*b', options);
    expect(verdict).toBe('proved');
    expect(scope.designs[0]).toMatchObject({
      timing: 'unbounded',
      latency: 2,
      outputs: [{ cycles: { first: 3 } }],
    });
    for (const change of [{ latency: 1 }, { latency: 3 }, { drive: [] }, { assume: [] }])
      expect(await verdictOf(verify(right, 'z = a*b', { ...options, ...change }))).toBe('refuted');
  });

  test('finds a bug that needs a sequence, and judges each formula', async () => {
    const result = await verify(wrong, ['z = a*b', 'z <= a*b + 1'], options);
    expect(result.counterexample.cycle).toBe(4);
    expect(result.obligations[0].verdict).toBe('refuted');
  });

  test('proves in a field, and with an invariant of the registers', async () => {
    const file = design(
      'input [7:0] a, output reg [7:0] z',
      `reg t = 0, u = 1;
      always @(posedge clk) begin {t, u} <= {u, t}; z <= t ^ u ? a << 1 ^ (a[7] ? 8'h1b : 0) : 0; end`,
    );
    expect(await verdictOf(verify(file, 'z = 2*a', { latency: 1, field: 'aes' }))).toBe('proved');
  });

  test.each([
    [{ cycles: 2 }, /only one of --latency and --cycles/],
    [{ latency: undefined }, /--reset needs --latency or --cycles/],
    [{ sample: 'a@1' }, /--sample needs --cycles/],
    [{ reset: 'rst' }, /--reset must look like/],
    [{ reset: 'rst=2' }, /does not fit/],
    [{ reset: 'z=1' }, /is an output/],
    [{ reset: 'clk=1' }, /is the clock/],
    [{ reset: [reset, reset] }, /twice/],
    [{ assume: 'z = 0' }, /cannot be about an output/],
    [{ assume: 'x = a' }, /and not both/],
    [{ drive: 'stall=1,0', assume: 'stall = 1' }, /a pin that --drive changes/],
    [{ drive: 'rst=1', assume: 'rst = 0' }, /a pin that --drive changes/],
    [{ spec: 'z = x*y' }, /only inputs and outputs/],
    [{ spec: 'a / z = 1' }, /depends on an output/],
  ])('refuses %o', async ({ spec = 'z = a*b', ...change }, message) => {
    await expect(verify(right, spec, { ...options, ...change })).rejects.toThrow(message);
  });
});

describe('black boxes', () => {
  const withMemory = (instance, { address = 'p', clock = 'clk', enable = 'we' } = {}) =>
    scratchFile(
      'v',
      `(* blackbox *) module ram(input clk, we, input [3:0] a, d, output [3:0] q); endmodule
      module m(input clk, rst, we, input [3:0] d, output reg [3:0] z);
        reg [3:0] p; wire [3:0] q;
        ram ${instance}(.clk(${clock}), .we(${enable}), .a(${address}), .d(d ^ q), .q(q));
        always @(posedge clk) begin p <= rst ? 0 : p + we; z <= q; end
      endmodule`,
    );
  const first = withMemory('u');

  test('are cut points, and the scope names them', async () => {
    const { verdict, scope } = await equiv(first, withMemory('other', { address: '~(~p)' }), {
      reset,
    });
    expect([verdict, scope.designs[1].blackBoxes]).toEqual(['proved', ['ram']]);
  });

  test.each([
    [{ address: 'p ^ (p == 9)' }, 'ram.a'],
    [{ clock: '~clk' }, 'ram.clk (clock edge)'],
  ])('must get the same inputs: %o', async (change, name) => {
    const { counterexample } = await equiv(first, withMemory('u', change), { reset });
    expect(counterexample.mismatches[0].name).toBe(name);
  });

  test('must get the same inputs during the reset too', async () => {
    const second = withMemory('u', { enable: 'we & !rst' });
    expect((await equiv(first, second, { reset, drive: 'rst=0' })).counterexample.cycle).toBe(0);
  });

  test.each(['name', 'position'])('must be on the clock in both designs, by %s', async (match) => {
    await expect(equiv(first, withMemory('u', { clock: "1'b0" }), { match })).rejects.toThrow(
      /pin 'ram.clk' is on the clock of this design's flip-flops, but not in/,
    );
  });

  test('have pins that never pair by position', async () => {
    const withPin = (pin) =>
      scratchFile(
        'v',
        `(* blackbox *) module box(input ${pin}, output y); endmodule
        module m(input p, output q); box u(.${pin}(p), .y(q)); endmodule`,
      );
    const options = { match: 'position' };
    expect((await equiv(withPin('a'), withPin('a'), options)).verdict).toBe('proved');
    await expect(equiv(withPin('a'), withPin('b'), options)).rejects.toThrow(
      /only this design connects box.a/,
    );
  });

  test('must be in both designs', async () => {
    const none = design(
      'input rst, we, input [3:0] d, output reg [3:0] z',
      'always @(posedge clk) z <= d;',
    );
    await expect(equiv(first, none)).rejects.toThrow(
      /only this design depends on the black box 'ram'/,
    );
  });
});

test('a batch takes these jobs', async () => {
  const jobs = [
    { files: accumulator(), against: accumulator('y * x') },
    { files: accumulator(), spec: 'z = 0', latency: 0, drive: 'rst=1' },
  ];
  const verdicts = [];
  for await (const { result } of batch(jobs, { reset })) verdicts.push(result.verdict);
  expect(verdicts).toEqual(['proved', 'proved']);
});

test("a batch's summary gives the cycle of a failure, not the inputs of that cycle", async () => {
  const journal = scratchFile('jsonl', '');
  const jobs = [{ files: accumulator(), against: accumulator('x + y') }];
  const cycles = [];
  for await (const { result } of batch(jobs, { reset, journal }))
    cycles.push(result.counterexample.cycle);
  expect((await report(journal)).jobs[0].detail).toBe(`wrong in cycle ${cycles[0]}`);
});

describe.runIf(HAS_TOOLS)('against a netlist of cells', () => {
  const library = scratchFile('lib', LIBERTY);
  const cellsOf = (file, more = '') =>
    writtenBy(
      yosys,
      `read_verilog ${file}; synth; dfflibmap -liberty ${library}; abc -liberty ${library}; ${more} opt_clean -purge; write_verilog -noattr`,
      'v',
    );
  const rtl = accumulator();
  const rare = accumulator("x * y + ({x, y} == 24'hc0ffee)");

  test.each([
    ['with', ''],
    ['without', 'splitnets; rename -hide w:* i:* o:* %u %d;'],
  ])('RTL is proved, and a rare bug found, %s net names', async (_, hide) => {
    expect(await verdictOf(equiv(rtl, cellsOf(rtl, hide), { library }))).toBe('proved');
    expect(await verdictOf(equiv(rtl, cellsOf(rare, hide), { library, reset }))).toBe('refuted');
  });

  test('a trace is written as waveforms, as a page, and as a testbench that fails until the bug is gone', async () => {
    const [vcd, report, testbench] = ['vcd', 'html', 'v'].map(scratchPath);
    const { counterexample } = await equiv(rtl, rare, { reset, vcd, report, testbench });
    expect(readFileSync(vcd, 'utf8')).toContain('$scope module second');
    expect(readFileSync(report, 'utf8')).toContain(`fails in cycle ${counterexample.cycle}`);
    const simulated = (file) => {
      const program = scratchPath('vvp');
      execFileSync('iverilog', ['-o', program, testbench, file]);
      return execFileSync('vvp', [program], { encoding: 'utf8' });
    };
    expect(simulated(rare)).toMatch(/^FAIL: z is 0x[0-9a-f]+,/);
    expect(simulated(rtl)).toMatch(/^PASS/);
  });
});
