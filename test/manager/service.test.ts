import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { root } from '../cli/support.js';

test('the example service takes a problem, changes it, shows it and stops', async () => {
  const service = spawn(process.execPath, [join(root, 'examples/service.js'), '0']);
  onTestFinished(() => service.kill('SIGKILL'));
  const [url] = /http:\S+/.exec(await once(service.stdout, 'data'));
  const call = async (method, path, body) => {
    const response = await fetch(`${url}/jobs/${path}`, { method, body: JSON.stringify(body) });
    return { code: response.status, ...(await response.json()) };
  };
  const problem = JSON.parse(readFileSync(join(root, 'examples/conference.json'), 'utf8'));
  const room = problem.rooms[0].id;

  expect(await call('PUT', 'a', { rooms: [] })).toMatchObject({
    code: 400,
    error: expect.stringContaining('no slots'),
  });
  expect(await call('PUT', 'a', problem)).toMatchObject({ code: 200, score: expect.stringMatching(/^-?\d+hard/) });
  expect(await call('PUT', 'a', problem)).toMatchObject({ code: 409 });
  expect(await call('POST', 'a/changes', [{ type: 'remove', table: 'rooms', ids: ['attic'] }])).toMatchObject({
    code: 400,
  });
  const changed = await call('POST', 'a/changes', [{ type: 'remove', table: 'rooms', ids: [room] }]);
  expect(changed.solution.talks.filter((talk) => talk.room === room || talk.room === null)).toEqual([]);
  expect((await call('GET', 'a')).solution.rooms).toEqual(problem.rooms.slice(1));
  expect(await call('DELETE', 'a')).toMatchObject({ code: 200, status: 'not solving' });
  expect(await call('GET', 'a')).toMatchObject({ code: 404 });
  service.kill('SIGTERM');
  expect(await once(service, 'exit')).toEqual([0, null]);
});
