// What `--help` and `unate help` add to the lists of flags.
import type { Command } from 'commander';
import { InputError } from '../base/errors.js';
import { quote } from '../base/text.js';

// All but the worker's run in the package's `examples` folder, in this order.
const EXAMPLES: Record<string, string[]> = {
  generate: [
    'generate wallace --width 8 -o mul.aig',
    'generate wallace --width 8 --bug 3 -o bad.blif',
    'generate karatsuba --field B-163 -o field.v',
  ],
  verify: [
    "verify barrett.sv --spec 'r = x % 3329'",
    "verify gf16.v --spec 'z = a*b' --field 'x^4+x+1'",
    'verify rv32m.sv --spec-file rv32m.txt --latency 2',
    "verify mul.aig --spec 'z = a*b' --certificate mul.lpac",
  ],
  convert: ['convert mac.sv --param W=8 -o mac8.blif'],
  equiv: ['equiv mac.sv mac8.blif --param W=8'],
  repair: ["repair bad.blif --spec 'z = a*b' -o fixed.blif"],
  check: ["check mul.lpac mul.aig --spec 'z = a*b'"],
  identify: ['identify field.v'],
  reduce: ['reduce gf16.v --print'],
  reach: ["reach timer.v --never 'busy && done'"],
  core: ['core equations.txt'],
  batch: ['batch --manifest jobs.jsonl --journal run.jsonl'],
  report: ['report run.jsonl --csv run.csv'],
  worker: ['worker redis://queue.example:6379 --jobs 8'],
};

const FORMULAS = `A formula, as --spec and --assume take it, is a condition on the design's ports.
Arithmetic is exact and never wraps, so say which bits a narrow output holds.

  z = (a*b + c)[31:0]                      the low 32 bits
  z = sel ? a : b                          a choice
  b = 0 || (q = a / b && r = a % b)        a guard
  signed(z) = max(-128, signed(a) - 1)     two's complement
  twice(x) = 2*x; z = twice(a)             a definition, and its use

Operators, from the tightest to the loosest:
  x[7:4]  x[3]  {hi, lo}                   bits and concatenation
  x^3                                      a power; for XOR, write xor(x, y)
  *  /  %                                  / rounds down
  +  -
  <<  >>
  &
  |
  c ? x : y
  =  !=  <  <=  >  >=                      = compares, and 0 <= r < b is allowed
  !
  &&
  ||

Functions: signed, xor, parity, min, max, abs, quot, rem, isqrt, truncated.
Constants: 27, 0x1b, 0b11011, 8'h1b.

With --field, + - * and ^ compute in GF(2^k), so + is XOR, and a^(2^k - 2) is the inverse of a.
With --carryless, * / and % work on polynomials over GF(2), as a CRC does.

The package's docs/formulas.md has the rest.
`;

/** Call it once all commands are defined. */
export function addHelp(program: Command): void {
  for (const command of program.commands) {
    const lines = EXAMPLES[command.name()].map((example) => `  unate ${example}`);
    command.addHelpText('after', ['', 'Examples:', ...lines].join('\n'));
  }
  program
    .helpCommand(false)
    .command('help')
    .description("explain a command, or with 'formulas' their syntax")
    .argument('[topic]')
    .action((topic?: string) => {
      if (topic === 'formulas') return void process.stdout.write(FORMULAS);
      const command =
        topic === undefined ? program : program.commands.find((one) => one.name() === topic);
      if (!command)
        throw new InputError(`there is no help on ${quote(topic ?? '')}; try unate help`);
      command.outputHelp();
    });
}
