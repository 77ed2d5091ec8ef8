import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Queue } from 'bullmq';
import { describe, expect, test } from 'vitest';
import { toMessage } from '../../dist/batch/queue/message.js';
import { batch, generate, worker } from '../../dist/index.mjs';
import { cipher } from '../support/families.mjs';
import { scratchFile, scratchPath, unate } from '../support/files.mjs';
import { entriesOf, startUnate, until } from '../support/processes.mjs';
import { range } from '../support/random.mjs';
import { freePort, HAS_REDIS, HOST, PASSWORD, startRedis } from '../support/redis.mjs';

async function withWorker(url, work) {
  const controller = new AbortController();
  const working = worker(url, { signal: controller.signal });
  try {
    return await work();
  } finally {
    controller.abort();
    await working;
  }
}

describe.runIf(HAS_REDIS)('a queue', () => {
  test('gives each job one result, though a worker is killed in mid-job and Redis restarts', async () => {
    const redis = await startRedis();
    const [cwd, elsewhere] = [scratchPath('batch'), scratchPath('worker')];
    for (const folder of [cwd, elsewhere]) mkdirSync(folder);
    writeFileSync(join(cwd, 'slow.blif'), cipher(128).toBlif());
    const jobs = [];
    for (const at of range(24)) {
      const files = `m${at}.blif`;
      await generate('montgomery', {
        field: 'gcm',
        output: join(cwd, files),
        bug: at % 2 ? at : undefined,
      });
      if (at % 12 === 0)
        jobs.push({ name: `slow${at}`, files: 'slow.blif', command: 'reduce', timeout: 2 });
      jobs.push({
        name: `${at % 2 ? 'refuted' : 'proved'}${at}`,
        files,
        spec: 'z = a*b',
        field: 'gcm',
      });
    }
    writeFileSync(join(cwd, 'jobs.json'), JSON.stringify(jobs));
    const journal = join(cwd, 'journal.jsonl');
    const workers = range(2).map(() =>
      startUnate(['worker', redis.url, '-j', '1'], { cwd: elsewhere }),
    );
    const command = startUnate(
      ['batch', '--manifest', 'jobs.json', '--journal', journal, '--queue', redis.url, '-j', '1'],
      { cwd },
    );

    const victim = await until(() => workers.find(({ log }) => log.includes("started 'slow0'")));
    victim.kill('SIGKILL');
    const survivor = workers.find((other) => other !== victim);
    await until(() => survivor.log.includes("started 'slow12'"));
    redis.server.kill('SIGKILL');
    await redis.server.ended;
    await until(() => command.log.includes('trying again'));
    await startRedis(redis.port);

    expect(await command.ended).toBe(1);
    expect(entriesOf(journal).map(({ name, result }) => [name, result.verdict])).toEqual(
      jobs.map(({ name }) => [name, name.replace(/\d+/, '').replace('slow', 'unknown')]),
    );
    survivor.kill('SIGTERM');
    expect(await survivor.ended).toBe('SIGTERM');
    expect([command, ...workers].map(({ log }) => log).join()).not.toMatch(/cret/);
  });

  test('sends the files that a design names, and a worker opens no other', async () => {
    const { url, port } = await startRedis();
    const header = scratchFile('vh', 'assign z = a;\n');
    const design = (body) => scratchFile('v', `module m(input a, output z);\n${body}\nendmodule\n`);
    const included = design(`\`include "${basename(header)}"`);
    const options = { spec: 'z = a', carryless: true };
    const queue = new Queue('unate', { connection: { host: HOST, port, password: PASSWORD } });
    const resultOf = async (message) => {
      const { id } = await queue.add('made by hand', message);
      await until(async () => (await queue.getJobState(id)) === 'completed');
      return (await queue.getJob(id)).returnvalue;
    };
    const carrying = (text, more) =>
      toMessage({
        command: 'verify',
        options: { ...options, ...more },
        inputs: {
          files: [{ name: included, content: Buffer.from(text) }],
          against: [],
          library: [],
          specFile: [],
        },
        includedFiles: [],
      });

    await withWorker(url, async () => {
      const verdicts = [];
      for await (const { result } of batch([included], { ...options, queue: url }))
        verdicts.push(result.verdict);
      expect(verdicts).toEqual(['proved']);

      const wire = 'module m(input a, output z); assign z = !a; endmodule\n';
      const vcd = scratchPath('vcd');
      const naming = await carrying(wire, { cycles: 1, vcd, specFile: header, library: header });
      expect(naming).toMatchObject({ queueVersion: 1, enclosures: [] });
      expect([(await resultOf(naming)).verdict, existsSync(vcd)]).toEqual(['refuted', false]);
      for (const message of [
        { ...naming, files: [included] },
        { ...naming, command: 'convert' },
        await carrying(`module m(input a, output z);\n\`include "${header}"\nendmodule\n`),
        await carrying(
          `\`define H "${header}"\nmodule m(input a, output z);\n\`include /* */ "${header}"\nendmodule\n`,
        ),
      ])
        expect(await resultOf(message)).toMatchObject({ error: { kind: 'input' } });
    });
    await queue.close();
  });

  test('sends macros and parameters, in a version that an earlier worker refuses', async () => {
    const { url } = await startRedis();
    const design = scratchFile(
      'v',
      `\`ifndef BIAS
\`define BIAS 0
\`endif
module m #(parameter K = 1) (input [1:0] a, output [7:0] z); assign z = K * a + \`BIAS; endmodule\n`,
    );
    const cases = [
      [{}, 'z = a', 1],
      [{ define: ['BIAS=5'] }, 'z = a + 5', 2],
      [{ param: ['K=3'] }, 'z = 3*a', 2],
    ];
    await withWorker(url, async () => {
      for (const [options, spec, queueVersion] of cases) {
        const message = await toMessage({
          command: 'verify',
          options,
          inputs: {},
          includedFiles: [],
        });
        const verdicts = [];
        for await (const { result } of batch([design], { ...options, spec, queue: url }))
          verdicts.push(result.verdict);
        expect([message.queueVersion, verdicts]).toEqual([queueVersion, ['proved']]);
      }
    });
  });

  test('a stopped worker hands its job back, and a batch can be stopped while Redis is away', async () => {
    const { url, server } = await startRedis();
    const [controller, lines] = [new AbortController(), []];
    const entries = batch(cipher(128).file(), {
      command: 'reduce',
      queue: url,
      signal: controller.signal,
      onLog: (line) => lines.push(line),
    });
    const outcome = entries.next().catch((error) => error);
    for (const _ of range(2)) {
      const taker = startUnate(['worker', url]);
      await until(() => taker.log.includes('started'));
      taker.kill('SIGTERM');
      await taker.ended;
    }
    server.kill('SIGKILL');
    await until(() => lines.some((line) => line.includes('trying again')));
    controller.abort();
    expect(await outcome).toMatchObject({ name: 'AbortError' });
  });

  test('errors name the server, and never the password', async () => {
    const { port } = await startRedis();
    const file = scratchFile('v', '');
    for (const [args, message] of [
      [['worker', `redis://:wrong-secret@${HOST}:${port}`], /cannot use Redis at 127.*WRONGPASS/],
      [
        [
          'batch',
          file,
          '--command',
          'reduce',
          '--queue',
          `redis://:secret@${HOST}:${await freePort()}`,
        ],
        /ECONNREFUSED/,
      ],
      [['worker', `redis://:sec/ret#secret@${HOST}`], /must look like/],
      [['verify', file, `--queue=redis://:secret@${HOST}`], /unknown option/],
    ]) {
      const { status, stdout, stderr } = unate(args);
      expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
      expect(stdout + stderr).not.toMatch(/secret/);
    }
  });
});
