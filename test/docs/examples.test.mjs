// Every example in the manual and in the help is run, and must print what it shows.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as api from '../../dist/index.mjs';
import { ROOT, unate } from '../support/files.mjs';
import { blocksOf, exampleShell, PAGES, textOf } from '../support/manual.mjs';
import { HAS_REDIS, startRedis } from '../support/redis.mjs';
import { HAS_TOOLS } from '../support/tools.mjs';

// Which engine ends first can depend on the cores, and the front end on which Yosys is installed.
const steady = (text) =>
  text
    .replace(/^ {2}(proved )?by .* in [\d.]+ s.*$/gm, '  by')
    .replace(/^ +read with .*\n/gm, '')
    .replace(/blif, \d+ gates/, 'blif')
    .replace(/^(proved|all) +\d+ +[\d.]+ .*$/gm, (row) => row.split(/ +/, 2).join())
    .replace(/\d+(\.\d+)? s\b/g, 'N s');

const escaped = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
const patternOf = (shown) =>
  new RegExp(`^${escaped(steady(shown)).replaceAll(/^ *…\n|…/gm, '.*')}$`, 's');

for (const page of PAGES.filter((page) => blocksOf(page, 'console').length > 0)) {
  test.runIf(HAS_TOOLS || !textOf(page).includes('$ yosys'))(`the commands of ${page}`, () => {
    const run = exampleShell();
    for (const block of blocksOf(page, 'console')) {
      let updated = '';
      for (const [, command, shown] of block.matchAll(
        /^\$ ((?:.*\\\n)*.*\n)((?:(?!\$ ).*\n)*)/gm,
      )) {
        const { stdout } = run(command);
        if (!process.env.UNATE_UPDATE_MANUAL)
          expect(steady(stdout), command).toMatch(patternOf(shown));
        updated += `$ ${command}${patternOf(shown).test(steady(stdout)) ? shown : stdout}`;
      }
      if (updated !== block)
        writeFileSync(
          join(ROOT, page),
          textOf(page).replace(block, () => updated),
        );
    }
  });
}

function expectComments(script, run) {
  const shown = [...script.matchAll(/console\.log\(.*\); \/\/ (.*\n)/g)].map((match) => match[1]);
  expect(shown, script).not.toEqual([]);
  expect(run(`${process.execPath} --input-type=module`, script).stdout, script).toBe(
    shown.join(''),
  );
}

const scripts = PAGES.flatMap((page) => blocksOf(page, 'js'));
const needsQueue = (script) => script.includes('QUEUE_URL');

test('the scripts', () => {
  const run = exampleShell();
  for (const script of scripts.filter((script) => !needsQueue(script))) expectComments(script, run);
});

test.runIf(HAS_REDIS)('the scripts for a queue', async () => {
  const redis = await startRedis();
  const run = exampleShell({ QUEUE_URL: redis.url });
  for (const script of scripts.filter(needsQueue)) expectComments(script, run);
});

test('each exported function and builder has an example', () => {
  const needsOne = (name) => !/Error$|^Polynomial$|^default$/.test(name);
  for (const name of Object.keys(api).filter(needsOne))
    expect(scripts.join('\n')).toMatch(new RegExp(`(?<![.\\w])${name}\\(`));
});

test('the listings are files of the examples folder', () => {
  const files = readdirSync(join(ROOT, 'examples')).filter((name) => name.includes('.'));
  const contents = files.map((name) => textOf(`examples/${name}`));
  const listings = PAGES.flatMap((page) =>
    ['verilog', 'text'].flatMap((kind) => blocksOf(page, kind)),
  );
  expect(listings).not.toEqual([]);
  for (const listing of listings) expect(contents).toContain(listing);
});

test("each command's help has examples, which succeed", () => {
  const commands = [...unate(['help']).stdout.matchAll(/^ {2}(\w+) \[options\]/gm)].map(
    (match) => match[1],
  );
  const writers = ['generate', 'verify', 'convert'];
  expect(commands).toEqual(expect.arrayContaining(writers));
  const run = exampleShell();
  for (const command of new Set([...writers, ...commands])) {
    const examples = unate([command, '--help']).stdout.match(/^ {2}unate .*/gm);
    expect(examples, command).not.toBeNull();
    // A worker runs until it is stopped.
    for (const example of command === 'worker' ? [] : examples)
      expect(run(example), example).toMatchObject({ status: 0 });
  }
});

test('the help has the syntax of formulas, with every function of the manual', () => {
  const { stdout } = unate(['help', 'formulas']);
  const table = /^\| Function.*?\n\n/ms.exec(textOf('docs/formulas.md'))[0];
  for (const [, name] of table.matchAll(/`(\w+)\(/g)) expect(stdout).toContain(name);
  expect(unate(['help', 'verify']).stdout).toBe(unate(['verify', '--help']).stdout);
  expect(unate(['help', 'nothing']).status).toBe(2);
});
