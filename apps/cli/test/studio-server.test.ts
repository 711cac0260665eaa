import { once } from 'node:events';
import { request } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startStudio } from './browser.ts';
import { sandbox } from './cli.ts';

const { run } = sandbox();
let studio: Awaited<ReturnType<typeof startStudio>>;
beforeAll(async () => {
  studio = await startStudio();
});
afterAll(() => studio.stop());

async function ask(path, options = {}) {
  const [response] = await once(request(studio.url, { path, ...options }).end(), 'response');
  return response.resume();
}

test('the studio is served on loopback, with the headers that allow threads and forbid connections', async () => {
  expect(studio.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const { statusCode, headers } = await ask('/?any=query');
  expect(statusCode).toBe(200);
  expect(headers).toMatchObject({
    'cross-origin-opener-policy': 'same-origin',
    'cross-origin-embedder-policy': 'require-corp',
  });
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'/);
  expect(headers['content-security-policy']).not.toMatch(/connect-src|'unsafe-/);
});

test('nothing but its own files is served', async () => {
  for (const path of ['/../package.json', '/%2e%2e/package.json', '/assets/../../headers.json', '/assets/', '/%'])
    expect((await ask(path)).statusCode).toBe(404);
  expect((await ask('/', { method: 'POST' })).statusCode).toBe(405);
  expect((await ask('/', { headers: { host: 'elsewhere.test' } })).statusCode).toBe(403);
});

test('a port that is taken or impossible is bad usage', () => {
  const taken = run(['studio', '--port', new URL(studio.url).port]);
  expect([taken.status, taken.stderr]).toEqual([2, expect.stringContaining('is in use')]);
  expect(run(['studio', '--port', '70000']).status).toBe(2);
});

test('Ctrl-C stops it cleanly', async () => {
  const { child } = await startStudio();
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
});
