// Debian's Yosys and ABC, as second opinions. Without them their tests are skipped, except in CI.
import { spawnSync } from 'node:child_process';
import { scratchPath } from './files.mjs';

export const isInstalled = (program) =>
  !spawnSync(program, [['chromium', 'Singular'].includes(program) ? '--version' : '-h']).error;

export const HAS_TOOLS = Boolean(process.env.CI) || ['yosys', 'berkeley-abc'].every(isInstalled);

function execute(program, args) {
  const { status, stdout, stderr, error } = spawnSync(program, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')}: ${error ?? stdout + stderr}`);
  return stdout;
}

export const abc = (script) => execute('berkeley-abc', ['-q', script]);
export const yosys = (script) => execute('yosys', ['-q', '-p', script]);

/** Runs a script whose last command needs only a file to write, and returns that file. */
export function writtenBy(tool, script, extension) {
  const path = scratchPath(extension);
  tool(`${script} ${path}`);
  return path;
}
