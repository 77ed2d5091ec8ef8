// The commands that decide whether a circuit is right.
import type { Command } from 'commander';
import { InputError } from '../base/errors.js';
import { check } from '../check/check.js';
import { equiv } from '../commands/equiv.js';
import { type RepairOptions, repair } from '../commands/repair.js';
import { verify } from '../commands/verify.js';
import { WRITTEN_FORMATS } from '../formats/format.js';
import { reportCheck, reportEquiv, reportRepair, reportVerify } from '../report/proofs.js';
import {
  addArithmeticFlags,
  addClockFlags,
  addFormulaFlags,
  addHtmlReportFlags,
  addLatencyFlag,
  addReadingFlags,
  addResetFlag,
  addRunFlags,
  addSignFlag,
  addSolvingFlags,
  addSpecFlags,
  addTraceFlags,
  addWordFlags,
  FILES,
} from './flags.js';
import type { Host } from './host.js';

export function defineProofCommands(program: Command, host: Host): void {
  const verifyCommand = program
    .command('verify')
    .description('prove that a circuit meets a formula, or find an input on which it does not')
    .argument('[files...]', FILES);
  addSpecFlags(verifyCommand).option(
    '--certificate <file>',
    'write an integer proof in the LPAC format',
  );
  addHtmlReportFlags(
    addTraceFlags(addResetFlag(addLatencyFlag(addClockFlags(verifyCommand)))),
  ).option('--no-hint', 'do not work out what a wrong circuit computes');
  addSolvingFlags(addReadingFlags(addWordFlags(verifyCommand))).action(
    async (files: string[], flags: { spec: string[] }) => {
      const result = await verify(files, flags.spec, { ...flags, ...host.options });
      await host.reply({ result, lines: () => reportVerify(result) });
    },
  );

  const repairCommand = program
    .command('repair')
    .description('find a bug, write a fixed netlist, and prove that')
    .argument('[files...]', FILES)
    .option('-o, --output <file>', 'the file to write')
    .option('--to <format>', `${WRITTEN_FORMATS.join(', ')} (default: by the output's extension)`)
    .option('--against <files...>', 'a design that is right, in place of a formula')
    .option('--match <how>', 'pair its ports by name or by position (default: name)')
    .option('--net <name>', 'the only net that may change');
  addSolvingFlags(
    addReadingFlags(addWordFlags(addHtmlReportFlags(addSpecFlags(repairCommand)))),
  ).action(async (files: string[], flags: RepairOptions) => {
    const result = await repair(files, { ...flags, ...host.options });
    await host.reply({ result, lines: () => reportRepair(result) });
  });

  const checkCommand = program
    .command('check')
    .description('replay a certificate against a circuit and its formulas, or against equations')
    .argument('<certificate>', 'from verify or core')
    .argument('[files...]', FILES);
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
    .description(
      'prove that two circuits compute the same function, in every cycle if they have a clock',
    )
    .argument('[files...]', "two netlists, or with --against the first design's files")
    .option('--against <files...>', "the second design's files")
    .option('--match <how>', 'pair the ports by name or by position (default: name)');
  addArithmeticFlags(equivCommand);
  addHtmlReportFlags(addTraceFlags(addResetFlag(addClockFlags(equivCommand, true))));
  addSolvingFlags(addReadingFlags(equivCommand, true)).action(
    async (files: string[], flags: { against?: string[]; fileList?: string[] }) => {
      if (!flags.against && (files.length !== 2 || flags.fileList)) {
        throw new InputError(
          "give two netlists, or one design's files and --against with the other's",
        );
      }
      const [first, second] = flags.against ? [files, flags.against] : files.map((file) => [file]);
      const result = await equiv(first, second, { ...flags, ...host.options });
      await host.reply({
        result,
        lines: () => reportEquiv(result, [first[0] ?? 'the listed files', second[0]]),
      });
    },
  );
}
