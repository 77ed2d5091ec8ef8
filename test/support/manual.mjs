// The manual's pages, their blocks of code, and a project in which to run those.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, ROOT, scratchPath } from './files.mjs';

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const textOf = (file) => readFileSync(join(ROOT, file), 'utf8');

export const blocksOf = (page, language) =>
  [...textOf(page).matchAll(/^```(\w*)\n(.*?)^```$/gms)]
    .filter((match) => match[1] === language)
    .map((match) => match[2]);

/** Returns a function that runs a shell command in a copy of `examples`, with unate installed. */
export function exampleShell(variables = {}) {
  const cwd = scratchPath('project');
  const bin = join(cwd, 'node_modules', '.bin');
  mkdirSync(bin, { recursive: true });
  symlinkSync(ROOT, join(cwd, 'node_modules', 'unate'));
  symlinkSync(CLI, join(bin, 'unate'));
  cpSync(join(ROOT, 'examples'), cwd, { recursive: true });
  const env = { ...process.env, ...variables, PATH: `${bin}:${process.env.PATH}` };
  return (command, input) =>
    spawnSync('sh', ['-c', `exec 2>&1\n${command}`], {
      cwd,
      env,
      input,
      encoding: 'utf8',
      timeout: 120_000,
    });
}
