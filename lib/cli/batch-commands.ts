// The commands for many jobs. Their modules are loaded on demand, to spare the others milliseconds.
import type { Command } from 'commander';
import { type BatchSummary, needsAttention, summariseJob } from '../batch/summary.js';
import { reportBatch, reportJob } from '../report/batch.js';
import { EXIT } from './exit-codes.js';
import {
  addClockFlags,
  addEngineFlags,
  addInsightFlags,
  addLatencyFlag,
  addReadingFlags,
  addResetFlag,
  addSpecFlags,
  addWordFlags,
  numeric,
  repeatable,
} from './flags.js';
import type { Host, Reply } from './host.js';

function addExportFlags(command: Command): Command {
  return command
    .option('--csv <file>', 'write a row for each job')
    .option('--junit <file>', 'write JUnit XML')
    .option('--plot <file>', 'write a cactus plot, as SVG')
    .option('--compare <journal>', "add another run's curve to the plot; may repeat", repeatable)
    .option('--json', 'print one JSON document, for errors too');
}

function addJobFlags(command: Command): Command {
  command
    .optionsGroup('For each job, as in its command:')
    .option(
      '--command <name>',
      'verify, equiv, identify or reduce (default: by --spec or --against)',
    )
    .option('--against <file>', 'the circuit to compare each with; may repeat', repeatable)
    .option('--match <how>', 'pair the ports by name or by position')
    .option('--done <pin>', 'must be 1 at the end', repeatable)
    .option('--no-hint', 'do not work out what a wrong circuit computes')
    .option('--max-terms <count>', 'the most terms of a polynomial', numeric)
    .option('--timeout <seconds>', 'give up after this long (default: 600)', numeric)
    .option('--max-memory <size>', 'give up past this (default: its share of half the RAM)');
  addInsightFlags(command);
  return addEngineFlags(
    addReadingFlags(
      addResetFlag(addLatencyFlag(addClockFlags(addWordFlags(addSpecFlags(command))))),
    ),
  );
}

function replyOf(result: BatchSummary, lines: () => string[]): Reply {
  const { crash, error, refuted, unknown } = result.counts;
  const worst = [
    [crash, EXIT.internal],
    [error, EXIT.badInput],
    [refuted, EXIT.refuted],
    [unknown, EXIT.unknown],
  ].find(([count]) => count > 0);
  return { result, lines, exitCode: worst?.[1] };
}

export function defineBatchCommands(program: Command, host: Host): void {
  const batchCommand = program
    .command('batch')
    .description('run many jobs, on all cores or on the workers of a queue')
    .argument('[patterns...]', "files or patterns such as 'designs/**/*.v': a job for each file")
    .option('--manifest <file>', 'jobs with options of their own, as JSON Lines')
    .option('--journal <file>', 'append the results here, and skip the jobs that it has')
    .option(
      '-j, --jobs <count>',
      'jobs at once (default: one for each core, or 64 on a queue)',
      numeric,
    )
    .option('--shard <I/N>', 'run the Ith of every N jobs, with I from 1')
    .option('--queue <url>', 'have the workers of this Redis server run them');
  addJobFlags(addExportFlags(batchCommand)).action(
    async (patterns: string[], { hint, json: _, ...flags }: { hint: boolean; json?: boolean }) => {
      const { batch }: typeof import('../batch/batch.js') = require('../batch/batch.js');
      // The default must not count as an option, which would set the journal apart from the API's.
      const entries = batch(patterns, {
        ...flags,
        ...(!hint && { hint }),
        ...host.options,
        onLog: host.log,
      });
      let resumed = 0;
      for (;;) {
        const next = await entries.next();
        if (next.done) {
          const remark = resumed > 0 ? [`${resumed} of them came from the journal`] : [];
          return host.reply(replyOf(next.value, () => [...reportBatch(next.value), ...remark]));
        }
        const job = summariseJob(next.value);
        resumed += Number(next.value.resumed);
        if (needsAttention(job)) host.say(reportJob(job));
      }
    },
  );

  const reportCommand = program
    .command('report')
    .description("sum up a batch from its journal, or from its shards' journals")
    .argument('<journals...>')
    .option('--merge <journal>', "add each job's latest result to this journal");
  addExportFlags(reportCommand).action(async (journals: string[], flags: object) => {
    const { report }: typeof import('../batch/report.js') = require('../batch/report.js');
    const summary = await report(journals, { ...flags, ...host.options });
    const lines = (): string[] => [
      ...summary.jobs.filter((job) => needsAttention(job)).map(reportJob),
      ...reportBatch(summary),
    ];
    await host.reply(replyOf(summary, lines));
  });

  program
    .command('worker')
    .description('run the jobs that batches put on a queue, until it is stopped')
    .argument('<url>', 'redis://HOST:PORT/DB')
    .option('-j, --jobs <count>', 'jobs at once (default: one for each core)', numeric)
    .option('--timeout <seconds>', 'the most that a job may have', numeric)
    .option(
      '--max-memory <size>',
      'the most that a job may have (default: its share of half the RAM)',
    )
    .action(async (url: string, flags: object) => {
      const {
        worker,
      }: typeof import('../batch/queue/worker.js') = require('../batch/queue/worker.js');
      await worker(url, { ...flags, ...host.options, onLog: host.log });
    });
}
