import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { sinc } from '@twinfold/data';
import { describe, expect, test } from 'vitest';
import { commandLine } from '../src/report/command-line.ts';
import { CHROMIUM, downloaded, HOSTILE, useBrowser } from './browser.ts';
import { example, sandbox } from './cli.ts';

const { folder, run, read, write } = sandbox();
const iris = write(
  'iris.csv',
  readFileSync(example('iris'), 'utf8').replace('class', HOSTILE).replaceAll('setosa', HOSTILE),
);
const { X, y } = sinc({ rows: 60 });
const curve = write('curve.csv', ['x,y', ...X.map(([x], i) => `${x},${i === 3 ? '' : y[i]}`)].join('\n'));

const RUNS = [
  ['classes', ['train', iris, '--method', 'svm', '--out', 'iris.json'], ['Confusion matrix', 'ROC', 'Tuning']],
  ['scored', ['evaluate', 'iris.json', iris], ['Confusion matrix', 'ROC']],
  [
    'numbers',
    ['train', curve, '--method', 'tpisvr', '--no-tune', '--out', 'curve.json'],
    ['Predicted and true', 'Residuals', 'Bounds'],
  ],
  ['bounded', ['evaluate', 'curve.json', curve], ['Predicted and true', 'Residuals', 'Bounds']],
  [
    'clusters',
    ['cluster', iris, '--method', 'kmeans', '--clusters', '3', '--truth', HOSTILE],
    ['Embedding', 'Clusters and known classes', 'Cluster sizes'],
  ],
  ['labels', ['label', curve, '--method', 'laprls'], ['Embedding', 'Confidence']],
  ['embedding', ['embed', iris, '--truth', HOSTILE, '--components', '1'], ['Embedding']],
  [
    'comparison',
    ['compare', iris, '--methods', 'svm,lstsvm', '--no-tune', '--no-journal'],
    ['Critical difference', 'iris'],
  ],
];

test.each(RUNS)('the report of %s has its pictures, and no markup from the data', (name, args, titles) => {
  const { status, stderr } = run([...args, '--threads', '1', '--report', `${name}.html`]);
  expect(status, stderr).toBe(0);
  const page = read(`${name}.html`);
  expect(Array.from(page.matchAll(/role="img"[^>]*><title>(.*?)</g), ([, title]) => title)).toEqual(titles);
  expect(page).not.toMatch(/<img|<script|NaN|undefined/);
  expect(page.replace(/<.*?>/g, '')).toContain(`twinfold ${args[0]} ${args[1]}`);
});

test('the report of labels names the rows to check', () => {
  expect(read('labels.html')).toMatch(/Least sure of these.*<th scope="row">4</s);
});

test('a report never replaces an input or another output, and is refused before any work', () => {
  for (const args of [
    ['train', iris, '--report', iris],
    ['embed', iris, '--out', 'same', '--report', 'same'],
    ['evaluate', 'iris.json', iris, '--report', 'iris.json'],
    ['cluster', iris, '--report', '-'],
  ]) {
    const { status, stderr } = run(args);
    expect([status, stderr.includes('Read ')]).toEqual([2, false]);
  }
});

test('the command to repeat is quoted for a shell, and holds no password', () => {
  expect(commandLine(['train', "it's here.csv", '--set', 'c=1'])).toBe(`twinfold train 'it'\\''s here.csv' --set c=1`);
  for (const queue of [['--queue', 'redis://:se cret@localhost'], ['--queue=redis://localhost?password=secret']])
    expect(commandLine(['compare', ...queue, 'a.csv'])).toBe('twinfold compare a.csv');
});

describe.skipIf(!CHROMIUM)('in Chromium', () => {
  const open = useBrowser();
  const address = pathToFileURL(join(folder, 'classes.html')).href;

  test('a report needs no script, and its pictures download as well-formed SVG', async () => {
    const page = await open(address, { javaScriptEnabled: false });
    expect(await page.locator('h1').textContent()).toContain(HOSTILE);
    expect(await page.locator('img').count()).toBe(0);
    const svg = await downloaded(page, page.getByLabel('Download Confusion matrix'));
    const parser = await open(address);
    const root = await parser.evaluate((text) => {
      const parsed = new DOMParser().parseFromString(text, 'image/svg+xml');
      return { foreign: parsed.querySelectorAll('parsererror, img').length, text: parsed.documentElement.textContent };
    }, svg);
    expect(root).toEqual({ foreign: 0, text: expect.stringContaining(`${HOSTILE}, ${HOSTILE}: 50`) });
  });
});
