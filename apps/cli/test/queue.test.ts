import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { example, MAIN, sandbox } from './cli.ts';

const hasRedis = spawnSync('redis-server', ['--version']).status === 0;
if (!hasRedis) console.warn('Skipping the queue tests: there is no redis-server on the PATH.');

const PASSWORD = 'sesame-7391';
const ARGS = ['compare', example('sonar'), example('wine'), '--methods', 'svm,tbsvm', '--folds', '4', '--json'];
const scoresOf = ({ table }) => table.flat().map(({ trials }) => trials.map(({ score, options }) => [score, options]));

describe.runIf(hasRedis)('through Redis on loopback', () => {
  const { folder, run, json, read } = sandbox();
  const children = [];
  let [port, server, client] = [0, null, null];
  const url = (password = PASSWORD) => `redis://:${password}@127.0.0.1:${port}`;

  function start(command, args) {
    const child = Object.assign(spawn(command, args, { cwd: folder }), { out: '', err: '' });
    child.stdout.on('data', (text) => Object.assign(child, { out: child.out + text }));
    child.stderr.on('data', (text) => Object.assign(child, { err: child.err + text }));
    children.push(Object.assign(child, { closed: once(child, 'close') }));
    return child;
  }
  const twinfold = (...args) => start(process.execPath, [MAIN, ...args, '--queue', url()]);
  const worker = () => twinfold('worker', '--threads', '1', '--lock', '3');
  const kill = (child) => child.kill('SIGKILL') && child.closed;
  async function until(condition) {
    while (!(await condition())) await sleep(10);
  }
  async function startRedis() {
    server = start('redis-server', [
      '--bind',
      '127.0.0.1',
      '--port',
      `${port}`,
      '--requirepass',
      PASSWORD,
      '--appendonly',
      'yes',
      '--appendfsync',
      'always',
    ]);
    await until(() => server.out.includes('Ready to accept'));
  }

  beforeAll(async () => {
    const probe = createServer().listen(0, '127.0.0.1');
    await once(probe, 'listening');
    port = probe.address().port;
    await once(probe.close(), 'close');
    await startRedis();
    client = new Redis(url(), { maxRetriesPerRequest: null }).on('error', () => {});
  });
  afterAll(async () => {
    client.disconnect();
    await Promise.all(children.map(kill));
  });

  test('a run survives a killed worker, a restarted Redis and a killed coordinator, and equals the local run', {
    timeout: 240_000,
  }, async () => {
    const finished = () => read('twinfold.journal.jsonl').match(/"result".*}$/gm)?.length ?? 0;
    const [coordinator, doomed] = [twinfold(...ARGS), worker()];
    await until(() => doomed.err.includes('Running'));
    await kill(doomed);
    expect(await client.llen('twinfold:trials:active')).toBe(1);

    const survivor = worker();
    await until(() => finished() >= 2);
    await kill(server);
    await startRedis();
    await until(() => finished() >= 5);
    await kill(coordinator);
    expect(finished()).toBeLessThan(16);

    const resumed = twinfold(...ARGS);
    expect((await resumed.closed)[0]).toBe(0);
    await kill(survivor);
    expect(finished()).toBe(16);
    expect(scoresOf(JSON.parse(resumed.out))).toEqual(scoresOf(json([...ARGS, '--no-journal'])));
    // An idle worker's own marker expires by itself.
    expect((await client.keys('*')).filter((key) => !key.endsWith(':stalled-check'))).toEqual([]);
    expect(
      [coordinator, doomed, survivor, resumed].map(({ out, err }) => out + err).join() + read('twinfold.journal.jsonl'),
    ).not.toContain(PASSWORD);
  });

  test('a job of another version, or one that is no trial, is refused', async () => {
    const queue = new Queue('trials', { connection: client, prefix: 'twinfold' });
    const version = run(['--version']).stdout.trim();
    const hash = 'a'.repeat(32);
    await queue.addBulk(
      [{ version: '99.0.0' }, { version, run: hash, dataset: hash, trial: { code: 'process.exit()' } }].map((data) => ({
        name: 'trial',
        data,
      })),
    );
    const refusing = worker();
    await until(async () => (await queue.getFailedCount()) === 2);
    await kill(refusing);
    expect((await queue.getFailed()).map(({ failedReason }) => failedReason).sort()).toEqual([
      expect.stringMatching(/comes from 99.0.0/),
      expect.stringMatching(/not a valid trial/),
    ]);
  });

  test('a wrong password or a mistyped flag does not show the password', () => {
    for (const args of [
      ['--queue', url('wrong-2468')],
      ['--queue', url(), `--queu=${url('wrong-2468')}`],
    ]) {
      expect(run(['worker', ...args])).toMatchObject({ status: 2, stderr: expect.not.stringContaining('wrong-2468') });
    }
  });
});
