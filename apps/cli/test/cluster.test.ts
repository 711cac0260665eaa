import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { example, sandbox } from './cli.ts';

const { folder, run, json, read, write } = sandbox();
const lastColumn = (text) =>
  text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(',').at(-1));

test('cluster scores against the truth, and its model assigns the same clusters', () => {
  const { metrics, clusters } = json([
    'cluster',
    example('wine'),
    '--clusters',
    '3',
    '--truth',
    'class',
    '--out',
    'wine.csv',
    '--model',
    'wine.json',
  ]);
  expect([clusters, metrics.ari > 0.85]).toEqual([3, true]);
  const [name, ...labels] = lastColumn(read('wine.csv'));
  expect([name, labels]).toEqual([
    'cluster',
    lastColumn(run(['predict', 'wine.json', example('wine')]).stdout).slice(1),
  ]);
});

test('embed writes coordinates, and warns of a class column among the features', () => {
  const { stdout, stderr } = run(['embed', example('iris'), '--components', '3']);
  expect(stdout).toMatch(/^.*,class,component1,component2,component3\r?\n/);
  expect(stderr).toMatch(/--truth class/);
});

test('an embedding serves as a step before a classifier', () => {
  json([
    'train',
    example('wine'),
    '--embed',
    'pca',
    '--components',
    '2',
    '--method',
    'svm',
    '--no-tune',
    '--out',
    'pca.json',
  ]);
  expect(JSON.parse(read('pca.json')).model.file.columns).toBe(2);
  expect(json(['evaluate', 'pca.json', example('wine')]).metrics.accuracy).toBeGreaterThan(0.9);
});

test('a numeric target is fitted in its own units, with bounds', () => {
  const rows = Array.from(
    { length: 80 },
    (_, i) => `${(i * 37) % 80},${1000 + 10 * ((i * 37) % 80) + 20 * Math.sin(i)}`,
  );
  const { metrics, baseline } = json(['train', write('line.csv', `x,y\n${rows.join('\n')}`), '--method', 'tpisvr']);
  expect([metrics.rmse < 30, baseline.rmse > 200, metrics.r2 > 0.98]).toEqual([true, true, true]);
  const [header, line] = run(['predict', 'line.model.json', write('new.csv', 'x\n40\n')]).stdout.split('\n');
  const [, prediction, lower, upper] = line.split(',').map(Number);
  expect([header, lower < prediction && prediction < upper, Math.abs(prediction - 1400) < 20]).toEqual([
    'x,prediction,lower,upper',
    true,
    true,
  ]);
});

test('segment finds the two halves of a picture', () => {
  const picture = new PNG({ width: 60, height: 40 });
  picture.data.set(
    picture.data.map((_, at) => (at % 4 === 3 ? 255 : ((at >> 2) % 60 < 30 ? 40 : 200) + ((at * 7) % 11))),
  );
  json(['segment', write('in.png', PNG.sync.write(picture)), '--clusters', '2', '--out', 'out.png']);
  const { data } = PNG.sync.read(readFileSync(`${folder}/out.png`));
  expect([data[4 * 5] < 80, data[4 * 55] > 160]).toEqual([true, true]);
  expect(run(['segment', example('iris'), '--out', 'x.png'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/neither a PNG nor a JPEG/),
  });
});
