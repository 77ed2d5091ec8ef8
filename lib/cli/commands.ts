// Each command is one exported function, with its flags as the options.
import type { Command } from 'commander';
import { check } from '../check/check.js';
import { type ConvertOptions, convert } from '../convert/convert.js';
import { InputError } from '../errors.js';
import { WRITTEN_FORMATS } from '../formats/format.js';
import {
  ARCHITECTURES,
  type Architecture,
  type GenerateOptions,
  generateText,
} from '../generate/generate.js';
import { ADDERS, INTEGER_ARCHITECTURES } from '../generate/integer/options.js';
import { identify } from '../identify/identify.js';
import { equiv } from '../prove/equiv.js';
import { verify } from '../prove/verify.js';
import { reduce } from '../reduce/reduce.js';
import { type RepairOptions, repair } from '../repair/repair.js';
import {
  reportCheck,
  reportConvert,
  reportEquiv,
  reportGenerate,
  reportIdentify,
  reportReduce,
  reportRepair,
  reportVerify,
} from '../report/text.js';
import type { ResultBase } from '../run/result.js';
import type { RunOptions } from '../run/run.js';
import {
  addClockFlags,
  addDossierFlags,
  addFieldFlags,
  addFormulaFlags,
  addReadingFlags,
  addRunFlags,
  addSignFlag,
  addSolvingFlags,
  addSpecFlags,
  addTraceFlags,
  addWordFlags,
  numeric,
} from './flags.js';

export interface Reply {
  result: ResultBase & { verdict?: string };
  lines(): string[];
  /** Takes standard output, and moves the lines to standard error. */
  payload?: Uint8Array;
  /** The default goes by the verdict. */
  exitCode?: number;
}

export interface Host {
  options: RunOptions;
  reply(reply: Reply): Promise<void>;
  /** A line of the answer, ahead of the rest. */
  say(line: string): void;
  log(line: string): void;
}

export const FILES = "the design's files, or - for standard input";
const OUTPUT = 'the file to write (default: standard output)';
const WRITTEN = `${WRITTEN_FORMATS.join(', ')} (default: by the output's extension, or blif)`;

export function defineCommands(program: Command, host: Host): void {
  const verifyCommand = program
    .command('verify')
    .description('prove that a circuit meets a formula, or find an input on which it does not')
    .argument('<files...>', FILES);
  addSpecFlags(verifyCommand).option(
    '--certificate <file>',
    'write an integer proof in the LPAC format',
  );
  addDossierFlags(addTraceFlags(addClockFlags(verifyCommand))).option(
    '--no-hint',
    'do not work out what a wrong circuit computes',
  );
  addSolvingFlags(addReadingFlags(addWordFlags(verifyCommand))).action(
    async (files: string[], flags: { spec: string[] }) => {
      const result = await verify(files, flags.spec, { ...flags, ...host.options });
      await host.reply({ result, lines: () => reportVerify(result) });
    },
  );

  const repairCommand = program
    .command('repair')
    .description('find a bug, write a fixed netlist, and prove that')
    .argument('<files...>', FILES)
    .option('-o, --output <file>', 'the file to write')
    .option('--to <format>', `${WRITTEN_FORMATS.join(', ')} (default: by the output's extension)`)
    .option('--against <files...>', 'a design that is right, in place of a formula')
    .option('--match <how>', 'pair its ports by name or by position (default: name)')
    .option('--net <name>', 'the only net that may change');
  addSolvingFlags(
    addReadingFlags(addWordFlags(addDossierFlags(addSpecFlags(repairCommand)))),
  ).action(async (files: string[], flags: RepairOptions) => {
    const result = await repair(files, { ...flags, ...host.options });
    await host.reply({ result, lines: () => reportRepair(result) });
  });

  const checkCommand = program
    .command('check')
    .description('replay a certificate against a circuit and its formulas, or against equations')
    .argument('<certificate>', 'from verify or core')
    .argument('<files...>', FILES);
  addSignFlag(addFormulaFlags(checkCommand))
    .option('--axioms <file>', 'also write the axioms, for another checker')
    .option('--target <file>', 'also write the target');
  addRunFlags(addReadingFlags(addWordFlags(checkCommand))).action(
    async (certificate: string, files: string[], flags: { spec: string[] }) => {
      const result = await check(certificate, files, flags.spec, { ...flags, ...host.options });
      await host.reply({ result, lines: () => reportCheck(result) });
    },
  );

  const equivCommand = program
    .command('equiv')
    .description('prove that two circuits compute the same function')
    .argument('<files...>', "two netlists, or with --against the first design's files")
    .option('--against <files...>', "the second design's files")
    .option('--match <how>', 'pair the ports by name or by position (default: name)')
    .option('--field <modulus>', 'the field of their blocks, to compare them as functions of words')
    .option('--normal <element>', 'the normal basis of their words');
  addDossierFlags(addTraceFlags(addClockFlags(equivCommand, true)));
  addSolvingFlags(addReadingFlags(equivCommand, true)).action(
    async (files: string[], flags: { against?: string[] }) => {
      if (!flags.against && files.length !== 2) {
        throw new InputError(
          "give two netlists, or one design's files and --against with the other's",
        );
      }
      const [first, second] = flags.against ? [files, flags.against] : files.map((file) => [file]);
      const result = await equiv(first, second, { ...flags, ...host.options });
      await host.reply({ result, lines: () => reportEquiv(result, [first[0], second[0]]) });
    },
  );

  const reduceCommand = program
    .command('reduce')
    .description("find each output's canonical Boolean polynomial")
    .argument('<files...>', FILES)
    .option('--print', 'write the polynomials out');
  addSolvingFlags(addReadingFlags(addClockFlags(reduceCommand))).action(
    async (files: string[], flags: object) => {
      const result = await reduce(files, { ...flags, ...host.options });
      await host.reply({ result, lines: () => reportReduce(result) });
    },
  );

  const identifyCommand = program
    .command('identify')
    .description('find the word-level polynomial that a circuit computes, and prove it')
    .argument('<files...>', FILES)
    .option('--max-terms <count>', 'the most terms of a polynomial (default: 256)', numeric);
  addSolvingFlags(
    addReadingFlags(addClockFlags(addWordFlags(addFieldFlags(identifyCommand)))),
  ).action(async (files: string[], flags: object) => {
    const result = await identify(files, { ...flags, ...host.options });
    await host.reply({ result, lines: () => reportIdentify(result) });
  });

  const generateCommand = program
    .command('generate')
    .description('write a field or integer circuit')
    .argument('<architecture>', [...ARCHITECTURES, ...INTEGER_ARCHITECTURES].join(', '));
  addFieldFlags(generateCommand)
    .option('--width <bits>', 'of integer operands, as in 64 or 24x17')
    .option('--adder <kind>', `${ADDERS.join(', ')} (default: ripple)`)
    .option('--divisor <number>', 'for constant-divider')
    .option('--booth <radix>', 'recode one operand: 4, 8 or 16', numeric)
    .option('--signed [=]', "in two's complement", (value) => value === '' || value)
    .option('-o, --output <file>', OUTPUT)
    .option('--format <format>', WRITTEN)
    .option('--bug <seed>', 'plant one bug, chosen by this number', numeric);
  addRunFlags(generateCommand).action(
    async (architecture: Architecture, flags: GenerateOptions) => {
      refuseJsonWithoutFile(flags);
      const { result, content } = await generateText(architecture, { ...flags, ...host.options });
      const payload = flags.output === undefined ? await content() : undefined;
      await host.reply({ result, payload, lines: () => reportGenerate(result) });
    },
  );

  const convertCommand = program
    .command('convert')
    .description('write a design as one flat module, in another format')
    .argument('<files...>', FILES)
    .option('-o, --output <file>', OUTPUT)
    .option('--to <format>', WRITTEN);
  addRunFlags(addReadingFlags(addClockFlags(convertCommand))).action(
    async (files: string[], flags: ConvertOptions) => {
      refuseJsonWithoutFile(flags);
      const result = await convert(files, { ...flags, ...host.options });
      await host.reply({ result, payload: result.content, lines: () => reportConvert(result) });
    },
  );
}

function refuseJsonWithoutFile(flags: { output?: string; json?: boolean }): void {
  if (flags.json && flags.output === undefined)
    throw new InputError('--json takes standard output, so give a file with -o');
}
