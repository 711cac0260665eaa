import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { example, MAIN, sandbox } from './cli.ts';

const { folder, run, json, read, write } = sandbox();
const shell = (script) =>
  spawnSync('bash', ['-c', script, 'bash', process.execPath, MAIN], { cwd: folder, encoding: 'utf8' });
const [header, ...rows] = readFileSync(example('iris'), 'utf8').split('\n');

beforeAll(() => {
  write('long.csv', `${header}\n${rows.join('\n').repeat(100)}`);
  json(['train', example('iris'), '--method', 'svm', '--no-tune', '--out', 'model.json']);
});

test('an input is never overwritten, under any name', () => {
  symlinkSync('long.csv', `${folder}/link.csv`);
  expect(run(['predict', 'model.json', 'long.csv', '--out', 'link.csv'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/is an input/),
  });
});

test('a write that fails half way leaves the old file, and nothing else', () => {
  write('kept.csv', 'old');
  const before = readdirSync(folder);
  const { status, stderr } = shell(
    'trap "" XFSZ; ulimit -f 50; "$1" "$2" predict model.json long.csv --out kept.csv --quiet',
  );
  expect([status, stderr, read('kept.csv'), readdirSync(folder)]).toEqual([
    1,
    expect.stringMatching(/^twinfold: kept.csv: [^\n]*\n$/),
    'old',
    before,
  ]);
});

test('a closed pipe is no error', () => {
  expect(shell('set -o pipefail; "$1" "$2" predict model.json long.csv --quiet | head -1')).toMatchObject({
    status: 0,
    stderr: '',
  });
});

test('Ctrl-C leaves no file and no stack trace', async () => {
  const before = readdirSync(folder);
  const child = spawn(process.execPath, [MAIN, 'train', example('digits')], { cwd: folder });
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
    if (stderr.includes('Target') && !child.killed) child.kill('SIGINT');
  });
  expect((await once(child, 'close'))[0]).toBe(130);
  expect([stderr.split('\n').at(-2), readdirSync(folder)]).toEqual(['twinfold: Interrupted.', before]);
});

test.each([
  ['a gzip bomb', () => gzipSync(Buffer.alloc(2 ** 26, '\n')), /unpacks to over 400 times/],
  ['an endless line', () => `a,b\n1,2\n1,"${'x'.repeat(2 ** 24 + 1)}`, /characters in one row/],
  ['too many columns', () => `${'1,'.repeat(100001)}1\n`.repeat(2), /100,000 columns/],
  [
    'too many categories',
    () => `a,b\n${Array.from({ length: 9000 }, (_, i) => `w${i % 3000},${i % 2}\n`).join('')}`,
    /3000 categories/,
  ],
])('%s is refused within a small heap', (_, contents, cause) => {
  const refusal = run(['train', write('hostile', contents())], { node: ['--max-old-space-size=200'] });
  expect(refusal).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
});
