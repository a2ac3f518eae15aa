import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';

export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;
if (!hasRedis && process.env.PLANKILN_REQUIRE_REDIS) throw new Error('redis-server is required, but not on PATH.');

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Resolves once the process has printed this, and rejects if it ends first. */
export function printed(child, text) {
  return new Promise((resolve, reject) => {
    let output = '';
    const take = (chunk) => (output += chunk).includes(text) && resolve();
    for (const stream of [child.stdout, child.stderr]) stream.on('data', take);
    child.on('exit', () => reject(new Error(output)));
  });
}

/** A server of the test's own, on loopback, that stores nothing. */
export async function startRedis() {
  const port = await freePort();
  const server = spawn('redis-server', ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '', '--dir', tmpdir()]);
  await printed(server, 'Ready to accept connections');
  return { url: `redis://127.0.0.1:${port}`, stop: () => server.kill() };
}
