// How many bugs that show on very few inputs are found. Each call is timed inside this process.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { equiv, generate, verify } from '../dist/index.mjs';
import { GENLIB } from '../test/support/cells.mjs';
import { Random } from '../test/support/random.mjs';
import { withRareBug } from '../test/support/rare-bugs.mjs';
import { abc, cached, pathOf } from './measure.mjs';
import { table } from './report.mjs';

const LIMIT = 2;
// Without `dch`, which takes ten seconds and more on a field multiplier.
const FLOWS = {
  resyn: 'balance; rewrite; refactor; balance',
  cells: 'read_genlib gates.genlib; drw; map',
  lut4: 'drw; if -K 4',
  lut6: 'drw; if -K 6',
};
const [F41, F64] = [{ field: '41,3,0' }, { field: '64,4,3,1,0' }];
const WALLACE = ['wallace', { width: 32, adder: 'kogge-stone' }];
const BOOTH = ['dadda', { width: 32, adder: 'brent-kung', booth: 4 }];
const ARRAY = ['array', { width: 32, adder: 'look-ahead' }];

// What to generate, and for `equiv` the correct design to compare it with.
const FAMILIES = {
  'Field multipliers': [[['mastrovito', F64]], [['montgomery', F64]], [['karatsuba', F64]]],
  'Field blocks': [
    [['montgomery-blocks', F41]],
    [['point-addition', F41]],
    [['itoh-tsujii', F41]],
    [['block-d', F64]],
  ],
  'Integer multipliers': [[WALLACE], [BOOTH], [ARRAY]],
  'Dividers and roots': [
    [['restoring-divider', { width: 32 }]],
    [['non-restoring-divider', { width: 32 }]],
    [['restoring-root', { width: 64 }]],
    [['non-restoring-root', { width: 64 }]],
  ],
  'Pairs of multipliers': [
    [WALLACE, ARRAY],
    [BOOTH, WALLACE],
    [
      ['montgomery', F64],
      ['karatsuba', F64],
    ],
  ],
};

/** Each kind of bug as it was planted, and after two of the flows. */
async function* bugsIn([[architecture, shape], partner], seed) {
  const [right, other] = ['right.blif', 'other.blif'].map(pathOf);
  const { spec, assume } = await generate(architecture, { ...shape, output: right });
  if (partner) await generate(partner[0], { ...partner[1], output: other });
  const limits = { threads: 1, timeout: LIMIT };
  const check = (file) =>
    partner
      ? equiv(pathOf(file), other, limits)
      : verify(pathOf(file), spec, { field: shape.field, assume, hint: false, ...limits });
  const kinds = [
    'inputs',
    'nearby',
    'scattered',
    ...(shape.field || architecture.endsWith('root') ? [] : ['gate']),
  ];
  const flows = Object.keys(FLOWS);
  for (const [at, kind] of kinds.entries()) {
    for (const turn of [0, 1, 2]) {
      const planted = `rare-${architecture}-${kind}-${seed + turn}.blif`;
      if (!existsSync(pathOf(planted))) {
        const random = new Random(100 * (seed + turn) + at);
        const blif = withRareBug(readFileSync(right, 'utf8'), kind, random, assume && 'b');
        writeFileSync(pathOf(planted), blif);
      }
      const flow = turn > 0 && flows[(seed + 2 * at + turn) % flows.length];
      const script = (to) =>
        `read ${planted}; strash; ${FLOWS[flow]}; strash; write_aiger -s ${to}`;
      const file = flow ? cached(`${flow}-${planted}.aig`, (to) => abc(script(to))) : planted;
      yield { file, check };
    }
  }
}

export async function rare({ quick }) {
  writeFileSync(pathOf('gates.genlib'), GENLIB);
  const rows = [];
  let seed = 0;
  for (const [family, designs] of Object.entries(FAMILIES)) {
    const times = [];
    let unknown = 0;
    for (const [at, design] of designs.entries()) {
      seed += 3;
      if (quick && at > 0) continue;
      for await (const { file, check } of bugsIn(design, seed)) {
        const { verdict, seconds } = await check(file);
        if (verdict === 'proved') throw new Error(`${file} is wrong, but was proved`);
        console.error(`${file}: ${verdict} in ${seconds.total.toFixed(2)} s`);
        unknown += verdict === 'unknown';
        times.push(seconds.total);
      }
    }
    times.sort((a, b) => a - b);
    rows.push([family, times.length, unknown, times[times.length >> 1].toFixed(2)]);
  }
  const [bugs, unknown] = [1, 2].map((at) => rows.reduce((sum, row) => sum + row[at], 0));
  const target = [
    `Unknown after ${LIMIT} s on one thread`,
    'under 1 in 50',
    `${unknown} of ${bugs}`,
    50 * unknown < bugs,
  ];
  const header = ['Family', 'Bugs', 'Unknown', 'Median, s'];
  return { markdown: table(header, rows), targets: [target] };
}
