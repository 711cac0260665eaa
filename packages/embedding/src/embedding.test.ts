import { largestError, normalRows } from '@twinfold/testing';
import { describe, expect, test } from 'vitest';
import {
  ClassicalScaling,
  embedders,
  Isomap,
  KernelPca,
  LaplacianEigenmaps,
  LocallyLinearEmbedding,
  loadModel,
  MaximumVarianceUnfolding,
  Pca,
} from './index.ts';

const sheet = (rows) => normalRows(rows, 2, 4).map(([a, b]) => [2 * Math.cos(a), 2 * Math.sin(a), b]);
const X = sheet(24);
const distance = (a, b) => Math.hypot(...a.map((entry, j) => entry - b[j]));
const distances = (rows) => rows.map((a) => rows.map((b) => distance(a, b)));
const spread = (model) => distances(model.embedding.to2DArray());
const covariance = ({ embedding }) => embedding.transpose().mmul(embedding).div(embedding.rows);

describe.each(embedders.map((Embedder) => [Embedder.method.id, Embedder]))('%s', (id, Embedder) => {
  const options = id === 'laplacian-eigenmaps' ? { normalized: false } : id === 'kernel-pca' ? { gamma: 0.3 } : {};

  // Beyond a few hundred rows the iterative eigensolvers take over.
  test.each(id === 'mvu' ? [24] : [24, 400])(
    'on %i rows: centred, uncorrelated, oriented, and equal to transform(X)',
    async (rows) => {
      const model = await new Embedder(options).fit(sheet(rows));
      const [first, second] = id === 'lle' || id === 'laplacian-eigenmaps' ? [1, 1] : model.details.eigenvalues;
      expect(model.report.converged).toBe(true);
      expect(largestError(model.embedding.mean('column'), [0, 0])).toBeLessThan(1e-8);
      expect(
        largestError(covariance(model), [
          [first, 0],
          [0, second],
        ]),
      ).toBeLessThan(1e-7);
      expect(largestError(model.transform(sheet(rows)), model.embedding)).toBeLessThan(1e-9);
      for (const a of [0, 1])
        expect(model.embedding.maxColumn(a)).toBeGreaterThanOrEqual(-model.embedding.minColumn(a));
    },
  );

  test('ignores rotations and shifts', async () => {
    const moved = X.map(([a, b, c]) => [0.6 * a - 0.8 * c + 5, b - 3, 0.8 * a + 0.6 * c]);
    const [got, want] = [await new Embedder(options).fit(moved), await new Embedder(options).fit(X)];
    expect(largestError(spread(got), spread(want))).toBeLessThan(1e-4);
  });

  test('refuses as many components as rows, and survives equal rows', async () => {
    await expect(new Embedder({ components: 3 }).fit(X.slice(0, 3))).rejects.toThrow(/components is 3/);
    const model = await new Embedder().fit(Array(6).fill([1, 2]));
    expect(
      model
        .transform([[0, 0]])
        .to1DArray()
        .every(Number.isFinite),
    ).toBe(true);
  });
});

test('pca is Euclidean scaling, linear kernel pca, and isomap on the complete graph', async () => {
  const { embedding } = await new Pca().fit(X);
  for (const model of [
    await new ClassicalScaling({ metric: 'precomputed' }).fit(distances(X)),
    await new KernelPca({ kernel: 'polynomial', degree: 1, gamma: 1 }).fit(X),
    await new Isomap({ neighbors: 100 }).fit(X),
  ]) {
    expect(largestError(model.embedding, embedding)).toBeLessThan(1e-9);
  }
});

test('mds refuses what are not distances', async () => {
  const fit = (rows) => new ClassicalScaling({ metric: 'precomputed', components: 1 }).fit(rows);
  await expect(
    fit([
      [0, 1],
      [2, 0],
    ]),
  ).rejects.toThrow(/not symmetric/);
  await expect(
    fit([
      [0, -1],
      [-1, 0],
    ]),
  ).rejects.toThrow(/negative/);
});

test.each([Isomap, LocallyLinearEmbedding, LaplacianEigenmaps, MaximumVarianceUnfolding])(
  '%o warns of a disconnected graph, and keeps its parts apart',
  async (Embedder) => {
    const islands = X.map((row, i) => row.map((entry) => entry + 30 * (i % 2)));
    const model = await new Embedder({ neighbors: 5 }).fit(islands);
    expect(model.report.warnings.join()).toMatch(/2 separate components/);
    const sides = model.embedding.getColumn(0).map((value, i) => Math.sign(value) * (-1) ** i);
    expect(new Set(sides).size).toBe(1);
  },
);

test('eigenmaps of a given path run along it, and place no new rows', async () => {
  const graphs = [X.slice(1).map((_, i) => [i, i + 1, 1])];
  const model = await new LaplacianEigenmaps({ components: 1, normalized: false }).fit(X, null, { graphs });
  expect(model.details.eigenvalues[0]).toBeCloseTo(2 - 2 * Math.cos(Math.PI / 24), 10);
  expect([model.transform, loadModel(model.toJSON()).transform]).toEqual([undefined, undefined]);
});

test('unfolding gains variance, more with more slack, and about as much at low rank', async () => {
  const objective = async (options) => (await new MaximumVarianceUnfolding(options).fit(X)).details.objective;
  const variance = covariance(await new Pca({ components: 3 }).fit(X)).trace();
  const [tight, loose] = [await objective({}), await objective({ slack: 0.5 })];
  expect(tight).toBeGreaterThan(variance);
  expect(loose).toBeGreaterThan(tight);
  expect((await objective({ solver: 'low-rank' })) / tight).toBeCloseTo(1, 1);
});
