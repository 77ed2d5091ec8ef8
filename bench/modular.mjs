// Word-level RTL, beside Z3 on the same problem as bit-vectors.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatTime, measure, mustExecute, pathOf, ROOT } from './measure.mjs';
import { butterfly, filter, ghash, montgomery, product, reducer } from './modular-designs.mjs';
import { table } from './report.mjs';
import { flagsOf, ours, within } from './tools.mjs';

const LIMIT = 40;
const Z3_LIMIT = 10;

const ML_DSA = 8380417n;
const P64 = 2n ** 64n - 59n;
const P25519 = 2n ** 255n - 19n;
const P256 = 2n ** 256n - 2n ** 224n + 2n ** 192n + 2n ** 96n - 1n;
const SECP256K1 = 2n ** 256n - 2n ** 32n - 977n;
const P521 = 2n ** 521n - 1n;

// The title, the design, and its sizes: a name, the parameter, and any target in seconds.
const FAMILIES = [
  [
    'Barrett reducer',
    reducer,
    [
      ['5 bits', 29n],
      ['ML-DSA', ML_DSA, 2],
      ['64 bits', P64],
      ['255 bits', P25519],
    ],
  ],
  [
    'Butterfly',
    butterfly,
    [
      ['4 bits', 13n],
      ['ML-DSA', ML_DSA, 2],
      ['64 bits', P64],
      ['255 bits', P25519],
    ],
  ],
  [
    'Product and folding',
    product,
    [
      ['2^5 − 1', 31n],
      ['2^255 − 19', P25519, 5],
      ['P-256', P256, 5],
      ['2^521 − 1', P521],
    ],
  ],
  [
    'Word-serial Montgomery',
    montgomery,
    [
      ['64 bits', P64],
      ['128 bits', 2n ** 128n - 159n],
      ['256 bits', SECP256K1, 30],
    ],
  ],
  [
    '16-bit FIR',
    filter,
    [
      ['4 taps', 4],
      ['16 taps', 16],
      ['64 taps', 64, 5],
    ],
  ],
  [
    'GHASH',
    ghash,
    [
      ['2 blocks', 2],
      ['16 blocks', 16, 5],
    ],
  ],
];

/** Only Z3 is timed, and not Yosys. */
function z3(name, miter) {
  writeFileSync(pathOf('miter.v'), miter);
  const steps = 'hierarchy -top miter; proc; flatten; opt_clean; write_smt2 -stbv miter.smt2';
  mustExecute(['yosys', '-q', '-p', `read_verilog ${name}.v miter.v; ${steps}`]);
  const script = [
    '(set-logic QF_BV)',
    readFileSync(pathOf('miter.smt2'), 'utf8'),
    '(declare-const state |miter_s|)',
    '(assert (not (|miter_n ok| state)))',
    '(check-sat)',
  ];
  writeFileSync(pathOf(`${name}.smt2`), script.join('\n'));
  let run;
  try {
    run = measure([process.execPath, join(ROOT, 'bench', 'z3.cjs'), `${name}.smt2`], Z3_LIMIT);
  } catch (error) {
    // Its WebAssembly build cannot take a very long script.
    if (error.message.includes('memory access out of bounds')) return 'crashed';
    throw error;
  }
  if (!run.over && run.stdout.trim() !== 'unsat') throw new Error(`${name}: Z3 says ${run.stdout}`);
  return formatTime(run);
}

export async function modular({ quick }) {
  const [rows, targets] = [[], []];
  for (const [title, designOf, sizes] of FAMILIES) {
    for (const [at, [size, parameter, target]] of sizes.slice(0, quick ? 1 : undefined).entries()) {
      const { rtl, top = 'top', flags, miter } = await designOf(parameter);
      const name = `${designOf.name}${at}`;
      writeFileSync(pathOf(`${name}.v`), `${rtl}\n`);
      const own = ours(['verify', `${name}.v`, ...flagsOf({ top, ...flags })], LIMIT);
      const other = target || at === 0 ? z3(name, miter) : undefined;
      rows.push([`${title}, ${size}`, formatTime(own), own.result?.engine, other]);
      if (target) targets.push(within(`${title}, ${size}`, own, target));
    }
  }
  const results = table(['Design', '`verify`', 'Engine', 'Z3'], rows);
  return { markdown: results, targets };
}
