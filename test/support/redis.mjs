// A Redis server of a test's own, on loopback.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { scratchPath } from './files.mjs';
import { start, until } from './processes.mjs';

export const HAS_REDIS = Boolean(process.env.CI) || !spawnSync('redis-server', ['--version']).error;
export const [HOST, PASSWORD] = ['127.0.0.1', 'se@cret/word'];

export async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** It saves nothing, so a restart loses the whole queue. */
export async function startRedis(given) {
  const port = given ?? (await freePort());
  const dir = scratchPath('redis');
  mkdirSync(dir);
  const server = start('redis-server', [
    '--bind',
    HOST,
    '--port',
    `${port}`,
    '--dir',
    dir,
    '--save',
    '',
    '--requirepass',
    PASSWORD,
  ]);
  await until(() => server.log.includes('Ready to accept'));
  return { server, port, url: `redis://:${encodeURIComponent(PASSWORD)}@${HOST}:${port}` };
}
