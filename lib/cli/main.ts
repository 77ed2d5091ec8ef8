#!/usr/bin/env node
// The process around a command: its streams, its signals and its exit code.
import { constants } from 'node:os';
import { Command, CommanderError } from 'commander';
import { InputError, LimitError } from '../base/errors.js';
import { FORMAT_VERSION, faultOf } from '../base/result.js';
import type { Progress } from '../base/run.js';
import { printable } from '../base/text.js';
import { reportUnknown, statistics } from '../describe/lines.js';
import { ProgressBar } from '../report/progress-bar.js';
import { defineBatchCommands } from './batch-commands.js';
import { EXIT } from './exit-codes.js';
import { markBareFlags, refuseRepeats } from './flags.js';
import { defineFunctionCommands } from './function-commands.js';
import { addHelp } from './help.js';
import type { Reply } from './host.js';
import { defineProofCommands } from './proof-commands.js';
import { defineStateCommands } from './state-commands.js';
import { defineWritingCommands } from './writing-commands.js';

const args = process.argv.slice(2);
// Read here too, since a usage error must be JSON before the flags have been parsed.
const wantsJson = args.includes('--json');
const bar = new ProgressBar((text) => process.stderr.write(text));
const interruption = new AbortController();

/** A reader that has gone away, as `head` does, is no failure and does not change the verdict. */
async function print(content: string | Uint8Array): Promise<void> {
  const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) =>
    process.stdout.write(content, resolve),
  );
  if (error && error.code !== 'EPIPE')
    throw new InputError(`cannot write to standard output: ${error.code}`);
}

async function reply({ result, lines, payload, exitCode }: Reply): Promise<void> {
  bar.clear();
  const text = `${wantsJson ? JSON.stringify(result, null, 2) : [...lines(), ...statistics(result)].join('\n')}\n`;
  for (const note of result.notes ?? []) process.stderr.write(`note: ${printable(note)}\n`);
  await print(payload ?? text);
  if (payload) process.stderr.write(text);
  if (result.verdict === 'refuted' || result.verdict === 'unknown')
    process.exitCode = EXIT[result.verdict];
  else process.exitCode = exitCode;
}

function writeLine(stream: NodeJS.WriteStream, line: string): void {
  bar.clear();
  stream.write(`${hidePasswords(line)}\n`);
}

/** A queue's URL that was typed in the wrong place would be quoted in the error. */
const hidePasswords = (text: string): string =>
  text.replace(/(rediss?:\/+)[^\s]*(@|…)/gi, '$1***$2');

function complain(exitCode: number, text: string, document: object): void {
  process.exitCode = exitCode;
  writeLine(process.stderr, text);
  if (wantsJson)
    writeLine(
      process.stdout,
      JSON.stringify({ formatVersion: FORMAT_VERSION, ...document }, null, 2),
    );
}

function fail(error: unknown): void {
  if (error instanceof LimitError) {
    const unknown = { verdict: 'unknown', limit: error.limit, reason: error.message };
    complain(EXIT.unknown, reportUnknown(unknown).join('\n'), unknown);
  } else if (error instanceof InputError) {
    complain(EXIT.badInput, `unate: ${error.message}`, { error: faultOf(error) });
  } else if (error instanceof CommanderError) {
    if (error.exitCode === 0) return;
    const isBare = error.code === 'commander.help';
    fail(
      new InputError(
        isBare ? 'give a command' : error.message.replace(/^error: /, '').replaceAll('\n', ' '),
      ),
    );
  } else {
    const trace = error instanceof Error ? error.stack : String(error);
    complain(EXIT.internal, `unate: internal error, which is a bug in unate\n${trace}`, {
      error: faultOf(error),
    });
  }
}

/** Lets the work remove a half-written file, then dies of the signal as a shell expects. */
function onSignal(signal: NodeJS.Signals): void {
  const GRACE_MILLISECONDS = 500;
  const die = (): void => void process.kill(process.pid, signal);
  process.exitCode = 128 + constants.signals[signal];
  interruption.abort();
  bar.clear();
  setTimeout(die, GRACE_MILLISECONDS).unref();
  process.once('beforeExit', die);
}

async function main(): Promise<void> {
  const program = new Command('unate')
    .description('Proves arithmetic hardware correct, as RTL or as gates.')
    .version(require('../../package.json').version)
    .addHelpText(
      'afterAll',
      '\nExit codes: 0 proved or done, 1 refuted, 2 bad input, 3 unknown, 70 internal error.',
    )
    .configureOutput({ outputError: () => {} })
    .exitOverride();
  const onProgress = (progress: Progress): void => {
    if (process.stderr.isTTY) bar.update(progress);
  };
  const host = {
    options: { signal: interruption.signal, onProgress },
    reply,
    say: (line: string) => writeLine(wantsJson ? process.stderr : process.stdout, line),
    log: (line: string) => writeLine(process.stderr, line),
  };
  defineProofCommands(program, host);
  defineFunctionCommands(program, host);
  defineStateCommands(program, host);
  defineWritingCommands(program, host);
  defineBatchCommands(program, host);
  addHelp(program);
  for (const command of program.commands) refuseRepeats(command);
  await program.parseAsync(markBareFlags(args), { from: 'user' });
}

// Node's own exit code for a crash is 1, which here would mean "refuted".
process.on('uncaughtException', (error) => {
  fail(error);
  process.exit(EXIT.internal);
});
process.stdout.on('error', () => {});
process.stderr.on('error', () => {});
for (const signal of ['SIGINT', 'SIGTERM'] as const) process.once(signal, onSignal);

main().catch((error) => {
  if (!interruption.signal.aborted) fail(error);
});
