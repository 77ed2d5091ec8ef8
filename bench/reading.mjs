// Reading flat netlists: unate beside ABC, and growth with size. Then reading RTL.
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { abc, cached, formatTime, measure, pathOf, ROOT, UNATE } from './measure.mjs';
import { table } from './report.mjs';

const LIMIT = 120;
const FORMATS = { blif: 'BLIF', v: 'Verilog' };
// Mastrovito multipliers of about 1, 3 and 10 million gates.
const WIDTHS = [708, 1225, 2237];

const PIN = 'PIN * UNKNOWN 1 999 1 0 1 0';
const GATES = {
  ZERO: 'CONST0',
  ONE: 'CONST1',
  BUF: 'A',
  INV: '!A',
  NAND2: '!(A*B)',
  XOR2: 'A*!B+!A*B',
  XNOR2: 'A*B+!A*!B',
};
const LIBRARY = Object.entries(GATES).map(
  ([name, text]) => `GATE ${name} 1 Y=${text}; ${text.startsWith('CONST') ? '' : PIN}\n`,
);

function generated(width, extension) {
  const field = ['--field', `${width},1,0`, '--allow-reducible'];
  return cached(`read${width}.${extension}`, (file) => [
    ...UNATE,
    'generate',
    'mastrovito',
    ...field,
    '-o',
    file,
  ]);
}

function measureFile(label, file, library) {
  const ours = measure(
    [process.execPath, join(ROOT, 'bench', 'read-only.cjs'), file, ...(library ? [library] : [])],
    LIMIT,
  );
  const theirs = measure(
    abc(`${library ? `read_library ${library}; read -m` : 'read'} ${file}; print_stats`),
    LIMIT,
  );
  if (theirs.stdout && !theirs.stdout.includes('i/o'))
    throw new Error(`ABC did not read ${file}: ${theirs.stdout}`);
  const inner = JSON.parse(ours.stdout);
  const megabytes = statSync(pathOf(file)).size / 1e6;
  return { label, ours, theirs, megabytes, ...inner, rate: megabytes / inner.seconds };
}

function rewrittenByAbc(width) {
  writeFileSync(pathOf('cells.genlib'), LIBRARY.join(''));
  const styles = {
    'AND gates': ['aig', 'strash'],
    'four-input tables': ['lut', 'strash; if -K 4'],
    cells: ['cells', 'strash; read_library cells.genlib; map -a'],
  };
  return Object.entries(styles).flatMap(([style, [tag, script]]) =>
    Object.entries(FORMATS).map(([extension, format]) => {
      const file = cached(`read${width}-${tag}.${extension}`, (part) =>
        abc(`read ${generated(width, 'blif')}; ${script}; write ${part}`),
      );
      return measureFile(`${format}, ${style} from ABC`, file, tag === 'cells' && 'cells.genlib');
    }),
  );
}

// Each is a module's body, over the words a, b, c and z of W bits.
const RTL = {
  'Multiply and accumulate': 'always @(posedge clk) z <= op[0] ? a * b + c : z + a * c;',
  Divide: 'always @* z = b ? (op[0] ? a / b : a % b) : c;',
  'Shift and compare': `always @* case (op)
    0: z = a << b; 1: z = a >> b; 2: z = $signed(a) >>> b; 3: z = a < b ? a : b;
    4: z = a + b - c; default: z = a & b ^ c;
  endcase`,
  'Register file': `reg [W-1:0] r [0:7];
    always @(posedge clk) begin r[op] <= a; z <= r[b[2:0]] + r[c[2:0]]; end`,
};

function rtlTable(width) {
  const rows = Object.entries(RTL).map(([label, body], at) => {
    const file = `read${width}-rtl${at}.v`;
    const ports = 'input clk, input [2:0] op, input [W-1:0] a, b, c, output reg [W-1:0] z';
    writeFileSync(
      pathOf(file),
      `module m #(parameter W = ${width}) (${ports});\n${body}\nendmodule\n`,
    );
    const ours = measure([process.execPath, join(ROOT, 'bench', 'read-only.cjs'), file], LIMIT);
    const gates = ours.stdout ? JSON.parse(ours.stdout).gates.toLocaleString('en') : '–';
    return [label, gates, formatTime(ours)];
  });
  return table([`RTL of ${width} bits`, 'Gates', 'Seconds, with Yosys'], rows);
}

function targets(series, rows) {
  const slowest = rows.reduce((worst, row) => (row.rate < worst.rate ? row : worst));
  const lead = Math.min(
    ...rows.map(({ ours, theirs }) => (theirs.seconds ?? theirs.over) / ours.seconds),
  );
  const growth = (amountOf) =>
    Math.max(
      ...series.map(
        (sizes) =>
          amountOf(sizes.at(-1)) / sizes.at(-1).gates / (amountOf(sizes[0]) / sizes[0].gates),
      ),
    );
  const linear = (what, factor) => [
    `${what} a gate, at 10 million against 1 million`,
    'at most 1.5 times',
    `${factor.toFixed(2)} times`,
    factor <= 1.5,
  ];
  return [
    [
      `Slowest rate (${slowest.label})`,
      '50 MB/s',
      `${slowest.rate.toFixed(0)} MB/s`,
      slowest.rate >= 50,
    ],
    ['Smallest lead over ABC', '1×', `${lead.toFixed(1)}×`, lead >= 1],
    linear(
      'Time',
      growth((row) => row.seconds),
    ),
    linear(
      'Memory',
      growth((row) => row.ours.megabytes),
    ),
  ];
}

export function reading({ quick }) {
  const widths = quick ? [64] : WIDTHS;
  const series = Object.entries(FORMATS).map(([extension, format]) =>
    widths.map((width) => measureFile(format, generated(width, extension))),
  );
  const rows = [...series.flat(), ...rewrittenByAbc(widths[0])];
  const results = table(
    ['File', 'Gates', 'MB', 'MB/s', 'Seconds', "ABC's seconds", 'Peak MB', "ABC's peak MB"],
    rows.map(({ label, gates, megabytes, rate, ours, theirs }) => [
      label,
      gates.toLocaleString('en'),
      megabytes.toFixed(0),
      rate.toFixed(0),
      formatTime(ours),
      formatTime(theirs),
      ...[ours, theirs].map((run) => run.megabytes?.toFixed(0) ?? '–'),
    ]),
  );
  const markdown = `${results}\n\n${rtlTable(quick ? 16 : 256)}`;
  return { markdown, targets: quick ? [] : targets(series, rows) };
}
