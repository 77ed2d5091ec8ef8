// RTL against its cell netlist for all cycles, beside ABC and Yosys.
import { writeFileSync } from 'node:fs';
import { LIBERTY } from '../test/support/cells.mjs';
import { abc, cached, execute, formatTime, measure, pathOf, UNATE } from './measure.mjs';
import { table } from './report.mjs';

const [LIMIT, PEER_LIMIT] = [300, 20];

const multiplyAccumulate = (width) => `
module top(input clk, rst, en, clear, input [${width - 1}:0] a, b, output [${2 * width + 7}:0] z);
  reg [${width - 1}:0] x, y;
  reg [${2 * width - 1}:0] product;
  reg [${2 * width + 7}:0] sum;
  reg [1:0] valid, fresh;
  assign z = sum;
  always @(posedge clk) begin
    if (en) {x, y} <= {a, b};
    product <= x * y;
    valid <= rst ? 0 : {valid[0], en};
    fresh <= {fresh[0], clear};
    if (rst) sum <= 0;
    else if (valid[1]) sum <= (fresh[1] ? 0 : sum) + product;
  end
endmodule`;

const digitSerial = (width, tail, digit) => {
  const steps = Math.ceil(width / digit);
  return `
module top(input clk, rst, start, input [${width - 1}:0] a, b, output [${width - 1}:0] z, output done);
  reg [${width - 1}:0] x, sum, next;
  reg [${steps * digit - 1}:0] digits;
  reg [7:0] left;
  integer i;
  assign z = sum, done = left == 0;
  always @* begin
    next = sum;
    for (i = 1; i <= ${digit}; i = i + 1)
      next = (next << 1) ^ ({${width}{next[${width - 1}]}} & ${tail}) ^ ({${width}{digits[${steps * digit} - i]}} & x);
  end
  always @(posedge clk)
    if (rst) left <= 0;
    else if (start) begin x <= a; digits <= b; sum <= 0; left <= ${steps}; end
    else if (!done) begin sum <= next; digits <= digits << ${digit}; left <= left - 1; end
endmodule`;
};

// A ring of small processors, each with 100 flip-flops.
const TILE = `
module tile(input clk, rst, input [15:0] d, input [2:0] op, output [15:0] q, output [2:0] onward);
  reg [15:0] r0, r1, r2, r3, total, count;
  reg [3:0] mode;
  wire [15:0] x = op[0] ? r0 : r1, y = op[1] ? r2 : r3;
  wire [27:0] product = x[13:0] * y[13:0];
  assign q = total, onward = mode[2:0] ^ count[2:0];
  always @(posedge clk) begin
    case (mode[1:0])
      0: r0 <= d + y;
      1: r1 <= x - d;
      2: r2 <= x << d[3:0];
      3: r3 <= op[2] ? product[27:12] : product[15:0];
    endcase
    total <= rst ? 0 : total + (x < y ? x : y ^ d);
    count <= rst ? 0 : count + (d[1:0] == 0);
    mode <= rst ? 0 : {mode[2] ^ mode[3] ^ op[2], op ^ d[6:4]};
  end
endmodule`;

function ring(count) {
  const tiles = Array.from({ length: count }, (_, at) => {
    const before = (at + count - 1) % count;
    const [d, op] =
      at % 10 === 0 ? [`q${before} ^ d`, `o${before} ^ op`] : [`q${before}`, `o${before}`];
    const wires = `  wire [15:0] d${at}; wire [2:0] p${at};\n`;
    const bits = (to, from, width) =>
      Array.from(
        { length: width },
        (_, bit) => `  assign ${to}[${bit}] = ${from.replace(/\w+/g, `$&[${bit}]`)};\n`,
      ).join('');
    return `${wires}${bits(`d${at}`, d, 16)}${bits(`p${at}`, op, 3)}  tile t${at}(.clk(clk), .rst(rst), .d(d${at}), .op(p${at}), .q(q${at}), .onward(o${at}));\n`;
  });
  const nets = tiles.map((_, at) => `  wire [15:0] q${at}; wire [2:0] o${at};\n`);
  return `module top(input clk, rst, input [15:0] d, input [2:0] op, output [15:0] z);
${nets.join('')}${tiles.join('')}  assign z = q${count - 1};
endmodule\n`;
}

const yosys = (script) => ['yosys', '-q', '-p', script];

function netlistOf(name, text, top = 'top') {
  writeFileSync(pathOf(`${name}.v`), text);
  return cached(`${name}-cells.v`, (to) =>
    yosys(
      `read_verilog ${name}.v; synth -flatten -top ${top}; dfflibmap -liberty cells.lib; abc -liberty cells.lib; opt_clean -purge; write_verilog -noattr ${to}`,
    ),
  );
}

const READ_CELLS = 'read_liberty -ignore_miss_func cells.lib';

const nameless = (cells) =>
  cached(`nameless-${cells}`, (to) =>
    yosys(
      `read_liberty -lib cells.lib; read_verilog ${cells}; splitnets; rename -hide w:* i:* o:* %u %d; opt_clean -purge; write_verilog -noattr ${to}`,
    ),
  );

/** ABC takes every flip-flop to start at 0, which asks less. */
function peers(rtl, cells) {
  const flat = (files) => `${files}; hierarchy -top top; proc; flatten`;
  const reads = [
    flat(`read_verilog ${rtl.join(' ')}`),
    flat(`${READ_CELLS}; read_verilog ${cells.join(' ')}`),
  ];
  const graphs = reads.map((read, at) =>
    cached(`${[rtl, cells][at][0]}.aig`, (to) =>
      yosys(
        `${read}; techmap; dffunmap; setundef -zero -init; aigmap; opt_clean; write_aiger -symbols ${to}`,
      ),
    ),
  );
  const induction = `${reads[0]}; design -stash gold; ${reads[1]}; design -stash gate;
    design -copy-from gold -as gold top; design -copy-from gate -as gate top;
    equiv_make gold gate equiv; hierarchy -top equiv; equiv_simple; equiv_induct; equiv_status -assert`;
  return [abc(`dsec -T ${PEER_LIMIT} ${graphs.join(' ')}`), yosys(induction.replace(/\s+/g, ' '))];
}

export function allCycles({ quick }) {
  writeFileSync(pathOf('cells.lib'), LIBERTY);
  const [width, degree, tiles] = quick ? [12, 17, 2] : [64, 163, 50];
  const jobs = [];
  for (const [title, name, text] of [
    [`${width}-bit multiply-accumulate`, `mac${width}`, multiplyAccumulate(width)],
    [
      `${degree}-bit digit-serial multiplier`,
      `serial${degree}`,
      digitSerial(degree, quick ? 9 : 201, 8),
    ],
  ]) {
    const cells = netlistOf(name, text);
    jobs.push({ title, rtl: [`${name}.v`], cells: [cells], target: 10 });
    jobs.push({
      title: `${title}, no net names`,
      rtl: [`${name}.v`],
      cells: [nameless(cells)],
      target: 10,
    });
  }
  const tile = netlistOf('tile', TILE, 'tile');
  for (const count of [tiles, 10 * tiles]) {
    const top = `ring${count}.v`;
    for (const file of [top, `cells-${top}`]) writeFileSync(pathOf(file), ring(count));
    const title = `${count} processors, ${(100 * count).toLocaleString('en')} flip-flops`;
    jobs.push({
      title,
      rtl: [top, 'tile.v'],
      cells: [`cells-${top}`, tile],
      isHuge: count > tiles,
    });
  }
  const rows = jobs.map((job) => {
    const { title, rtl, cells, isHuge } = job;
    const flags = ['--library', 'cells.lib', '--reset', 'rst=1', '--top', 'top'];
    job.run = measure([...UNATE, 'equiv', ...rtl, '--against', ...cells, ...flags], LIMIT);
    const others = isHuge ? [] : peers(rtl, cells).map((command) => measurePeer(command));
    return [title, formatTime(job.run), others[0], others[1]];
  });
  const [small, large] = jobs.slice(-2);
  const growth = large.run.seconds / small.run.seconds;
  const targets = [
    ...[...jobs.slice(0, -2), { ...small, target: 30 }].map(({ title, run, target }) => [
      title,
      `${target} s`,
      `${formatTime(run)} s`,
      run.seconds <= target,
    ]),
    ['Ten times the processors', '15×', `${growth.toFixed(1)}×`, growth <= 15],
  ];
  const header = ['Design, seconds', 'unate', 'ABC `dsec`', 'Yosys `equiv_induct`'];
  return { markdown: table(header, rows), targets };
}

/** A peer may also end without a proof. */
function measurePeer(command) {
  const start = performance.now();
  const { status, stdout } = execute(['timeout', `${PEER_LIMIT}`, ...command]);
  const seconds = (performance.now() - start) / 1000;
  if (seconds >= PEER_LIMIT) return formatTime({ over: PEER_LIMIT });
  const isProved = status === 0 && (command[0] === 'yosys' || stdout.includes('are equivalent'));
  return isProved ? formatTime({ seconds }) : 'no proof';
}
