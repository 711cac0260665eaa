import { blobs, normalRows, readExample } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { adjustedRandIndex, autoCluster, KMeans } from '../index.ts';

const turn = (i) => ((i % 3) * Math.PI) / 3;
const lines = normalRows(180, 2).map(([a, b], i) => [
  (i / 90 - 1) * Math.cos(turn(i)) + a / 100,
  (i / 90 - 1) * Math.sin(turn(i)) + b / 100,
]);

test.each([3, undefined])('separates three lines that cross at 60°, with clusters = %s', async (clusters) => {
  const found = await autoCluster(lines, { clusters });
  expect(found).toMatchObject({ clusters: 3, chosen: { init: 'tangent' } });
  expect(
    adjustedRandIndex(
      found.labels,
      lines.map((_, i) => i % 3),
    ),
  ).toBeGreaterThan(0.9);
  expect(found.reasons.join(' ')).toMatch(/Found 3 clusters with .* tangents/);
});

test('does no worse than k-means on iris', async () => {
  const { X, y } = readExample('iris');
  const [found, plain] = [await autoCluster(X, { clusters: 3 }), await new KMeans({ clusters: 3 }).fit(X)];
  expect(adjustedRandIndex(y, found.labels)).toBeGreaterThanOrEqual(adjustedRandIndex(y, plain.labels));
});

test('counts round groups', async () => {
  expect((await autoCluster(blobs({ rows: 100, columns: 4, classes: 5, gap: 6 }).X)).clusters).toBe(5);
});

test('chooses only what is left open', async () => {
  const { X } = blobs({ classes: 3 });
  const { model, chosen } = await autoCluster(X, {
    method: 'lsptsvc',
    options: { clusters: 3, init: 'nng', c1: 0.5 },
    seed: 7,
  });
  expect(model).toMatchObject({ method: 'lsptsvc', options: { clusters: 3, init: 'nng', c1: 0.5, seed: 7 } });
  expect(Object.keys(chosen).filter((name) => name !== 'c2')).toEqual([]);
  expect((await autoCluster(X, { clusters: 2, options: { tree: 'binary' } })).method).toBe('tree-twsvc');
});

test('labels every row of a large input, and says that it sampled', async () => {
  const { X, y } = blobs({ rows: 4000, gap: 9 });
  const { labels, reasons } = await autoCluster(X, {
    clusters: 2,
    method: 'kfc',
    options: { init: 'kmeans', components: 0 },
  });
  expect(adjustedRandIndex(y, labels)).toBe(1);
  expect(reasons.at(-1)).toMatch(/1500 of the 4000 rows/);
});

test('copes with tiny and constant inputs, names bad settings, and can be cancelled', async () => {
  expect((await autoCluster([[0], [1], [9]])).labels).toEqual([0, 0, 1]);
  expect((await autoCluster(Array(9).fill([1, 2]))).model.report.warnings.join()).toMatch(/1 of 2 clusters/);
  await expect(autoCluster([])).rejects.toThrow(/empty/);
  await expect(autoCluster(lines, { method: 'svm' })).rejects.toMatchObject({ code: 'unknown-method' });
  await expect(autoCluster(lines, { clusters: 1 })).rejects.toThrow(/clusters/);
  await expect(autoCluster(lines, { options: { nonsense: 1 } })).rejects.toThrow(/nonsense/);
  await expect(autoCluster(lines, { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: 'cancelled' });
});

test('keeps two moons whole, though flats would score higher', async () => {
  const moons = normalRows(160, 2).map(([a, b], i) => {
    const [x, y] = [Math.cos((Math.PI * i) / 160) + a / 40, Math.sin((Math.PI * i) / 160) + b / 40];
    return i % 2 ? [1 - x, 0.5 - y] : [x, y];
  });
  expect((await autoCluster(moons, { clusters: 2 })).labels).toEqual(moons.map((_, i) => i % 2));
});
