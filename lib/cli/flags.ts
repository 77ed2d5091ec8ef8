// The flags that several commands share. Their values are checked by the functions they go to.
import type { Command } from 'commander';
import { ENGINES, VECTOR_WIDTHS } from '../addon/settings.js';
import { InputError } from '../base/errors.js';
import { FORMATS } from '../formats/format.js';

export const FILES = "the design's files, or - for standard input";

export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function commaJoined(value: string, earlier?: string): string {
  return earlier === undefined ? value : `${earlier},${value}`;
}

/** What is not a number stays text, so that the error can quote it. */
export function numeric(value: string): number | string {
  return value.trim() === '' || Number.isNaN(Number(value)) ? value : Number(value);
}

/** The last value would win, and a formula or a list of jobs might be dropped unseen. */
export function refuseRepeats(command: Command): void {
  for (const option of command.options) {
    if (!option.required || option.variadic || (option.parseArg && option.parseArg !== numeric))
      continue;
    const values = new Set<string>();
    command.on(`option:${option.name()}`, (value: string) => {
      if (values.add(value).size > 1) throw new InputError(`give ${option.long} once`);
    });
  }
}

export function addFieldFlags(command: Command): Command {
  return command
    .option(
      '--field <modulus>',
      'GF(2^k): 163,7,6,3,0 or x^8+x^4+x^3+x+1 or 0x11b or B-163, aes, gcm, onb2:233, …',
    )
    .option('--normal <element>', 'words are in the normal basis of this element, or of auto')
    .option('--allow-reducible', 'accept a reducible modulus, for a quotient ring');
}

/** `--signed` takes its words only after an equals sign, so that a file may follow it. */
export function markBareFlags(args: string[]): string[] {
  return args.map((arg) => (arg === '--signed' ? '--signed=' : arg));
}

export function addSignFlag(command: Command): Command {
  return command.option(
    '--signed [=words]',
    "integers are in two's complement: all words, or as in --signed=a,p",
    (value: string, earlier?: string | true) =>
      value === '' || earlier === true || commaJoined(value, earlier),
  );
}

export function addFormulaFlags(command: Command): Command {
  return command
    .option(
      '--spec <formula>',
      "such as 'z = a*b' or 'z = en ? (a*b)[15:0] : 0'; may repeat",
      repeatable,
    )
    .option('--spec-file <file>', 'formulas and definitions, one a line');
}

export function addSpecFlags(command: Command): Command {
  return addArithmeticFlags(addFormulaFlags(command));
}

export function addArithmeticFlags(command: Command): Command {
  command.option(
    '--assume <condition>',
    "count only the inputs and register starts that meet this, such as 'b != 0' or 'op = 7'; may repeat",
    repeatable,
  );
  return addFieldFlags(addSignFlag(command)).option(
    '--carryless',
    'polynomials over GF(2), unreduced',
  );
}

export function addWordFlags(command: Command): Command {
  command
    .option('--inputs <words>', 'group the inputs by position, as in a:64,b:64', commaJoined)
    .option('--outputs <words>', 'group the outputs by position, as in z:64', commaJoined);
  return addWordListFlags(command);
}

export function addWordListFlags(command: Command): Command {
  return command
    .option('--word <name=ports>', "list a word's ports from index 0 up; may repeat", repeatable)
    .option(
      '--msb-first <words>',
      'words whose lowest index is the most significant bit',
      repeatable,
    );
}

export function addClockFlags(command: Command, takesTwo = false): Command {
  const twice = (value: string, earlier: unknown[] = []): unknown[] => [...earlier, numeric(value)];
  if (takesTwo)
    command.option('--cycles <count>', 'the clocks for both, or twice: for each', twice);
  else command.option('--cycles <count>', 'read the outputs after this many clocks', numeric);
  return command
    .option(
      '--drive <port=values>',
      'tie an input, as in op=7; with --cycles, give values by cycle, as in rst=1,0 or load=0*2,1,x; may repeat',
      repeatable,
    )
    .option(
      '--sample <ports@cycle>',
      'take words in given cycles, as in a,b@1 or z=dout@1:8; may repeat',
      repeatable,
    );
}

export function addResetFlag(command: Command): Command {
  return command.option(
    '--reset <pin=value>',
    'hold a pin in the first cycle, as in rst=1, or in several, as in rst=1*3; may repeat',
    repeatable,
  );
}

export function addLatencyFlag(command: Command): Command {
  return command.option(
    '--latency <count>',
    'prove the formulas in every cycle, on the inputs of this many cycles before',
    numeric,
  );
}

export function addTraceFlags(command: Command): Command {
  command.option(
    '--done <pin>',
    'must be 1 at the end; with @CYCLE, 0 from then until the end',
    repeatable,
  );
  return addVcdFlag(command);
}

export function addVcdFlag(command: Command): Command {
  return command.option('--vcd <file>', "write a counterexample's waveforms");
}

export function addHtmlReportFlags(command: Command): Command {
  return command
    .option('--report <file>', 'write the result as one page of HTML')
    .option('--testbench <file>', 'write a counterexample as a Verilog testbench');
}

export function addReadingFlags(command: Command, takesTwoTops = false): Command {
  if (takesTwoTops)
    command.option('--top <module>', 'the top module of both, or twice: of each', repeatable);
  else command.option('--top <module>', 'the top module');
  return command
    .option(
      '--library <file>',
      'cells in Liberty or genlib, or more modules; may repeat',
      repeatable,
    )
    .option('-I, --include-dir <dir>', 'look here for included files; may repeat', repeatable)
    .option('-D, --define <name[=value]>', 'define a macro; may repeat', repeatable)
    .option('--param <name=value>', "set a top module's parameter; may repeat", repeatable)
    .option('-f, --file-list <file>', 'files, +incdir+ and +define+; may repeat', repeatable)
    .option('--format <format>', `${FORMATS.join(', ')} (default: by extension, then content)`)
    .option('--eqn-plus <meaning>', 'what + means in EQN files: or, xor');
}

export function addSolvingFlags(command: Command): Command {
  return addRunFlags(addEngineFlags(command));
}

export function addEngineFlags(command: Command): Command {
  return command
    .option('--engine <engine>', `${ENGINES.join(', ')} (default: auto)`)
    .option('--threads <count>', 'threads to use (default: one for each core)', numeric)
    .option('--vector <width>', `${VECTOR_WIDTHS.join(', ')} (default: auto)`);
}

export function addRunFlags(command: Command): Command {
  command
    .option('--timeout <seconds>', 'give up after this long', numeric)
    .option(
      '--max-memory <size>',
      'give up past this: megabytes, or 512M, 4G (default: half the RAM)',
    );
  return addInsightFlags(command).option('--json', 'print one JSON document, for errors too');
}

export function addInsightFlags(command: Command): Command {
  return command
    .option('--verbose', 'log what each pass and engine is doing to standard error')
    .option('--stats', "add the engines' counters to the result");
}
