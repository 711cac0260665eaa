import { KMeans } from '@twinfold/clustering';
import { blobs, largestError } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { chooseConstraints, HmrfKMeans } from '../index.ts';

const sample = blobs({ rows: 60, columns: 3, classes: 3, gap: 2.5 });
const { y } = sample;
const X = sample.X.map((row) => row.map((entry) => Math.abs(entry + 4)));
const side = {
  mustLink: [
    [0, 3],
    [3, 6],
    [1, 4],
    [2, 8],
    [7, 10],
  ],
  cannotLink: [
    [0, 1],
    [4, 5],
    [9, 11],
  ],
};
const init = y.map((_, row) => (row >> 2) % 3);

test.each([
  ['euclidean', 'full'],
  ['euclidean', 'diagonal'],
  ['cosine', 'diagonal'],
  ['kl', 'diagonal'],
])('no round raises the objective: %s, %s', async (distortion, metricLearning) => {
  let previous = Infinity;
  for (const maxIterations of [1, 2, 3, 6]) {
    const { objective } = (
      await new HmrfKMeans({ clusters: 3, distortion, metricLearning, init, maxIterations }).fit(X, null, side)
    ).details;
    expect(objective).toBeLessThan(previous + 1e-9);
    previous = objective;
  }
});

test('without pairs or a metric it is Lloyd’s k-means', async () => {
  const { labels } = await new HmrfKMeans({ clusters: 3, metricLearning: 'none', init, tolerance: 1e-14 }).fit(X);
  expect(labels).toEqual((await new KMeans({ clusters: 3, init }).fit(X)).labels);
});

test.each(['cosine', 'kl'])('%s ignores the size of a row', async (distortion) => {
  const scores = async (rows) => (await new HmrfKMeans({ clusters: 3, distortion }).fit(rows, null, side)).scores(X);
  expect(
    largestError(await scores(X.map((row, i) => row.map((entry) => entry * (1 + i)))), await scores(X)),
  ).toBeLessThan(1e-6);
});

test('heavy pairs are kept, and a contradiction is named', async () => {
  const { labels } = await new HmrfKMeans({ clusters: 3, constraintWeight: 1e3 }).fit(X, null, side);
  expect(
    [side.mustLink, side.cannotLink].map((pairs) => pairs.filter(([i, j]) => labels[i] === labels[j]).length),
  ).toEqual([5, 0]);
  await expect(new HmrfKMeans().fit(X, null, { ...side, cannotLink: [[0, 6]] })).rejects.toThrow(/Rows 0 and 6/);
});

test.each([7, 500])('%i questions stay within the budget, and give only true pairs', async (budget) => {
  const ask = async (i, j) => (i % 10 === 9 ? 'unknown' : y[i] === y[j] ? 'same' : 'different');
  const { mustLink, cannotLink, queries } = await chooseConstraints(X, { budget, ask, clusters: 3, order: 'index' });
  expect(queries.length).toBeLessThanOrEqual(budget);
  expect(Math.max(...queries.map(([row]) => queries.filter(([other]) => other === row).length))).toBeLessThanOrEqual(2);
  expect([
    mustLink.length > 0,
    mustLink.every(([i, j]) => y[i] === y[j]),
    cannotLink.every(([i, j]) => y[i] !== y[j]),
  ]).toEqual([true, true, true]);
});
