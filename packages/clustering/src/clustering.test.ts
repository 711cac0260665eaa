import { blobs, largestError, normalRows } from '@twinfold/testing';
import { describe, expect, test } from 'vitest';
import {
  clusterers,
  KFlats,
  KMeans,
  KPlanes,
  KProximalPlanes,
  LeastSquaresProjectionTwinSvc,
  MultipleFlatProjections,
  ParametricMarginSvc,
  TreeTwinSvc,
} from './index.ts';

const { X, y } = blobs({ rows: 60, columns: 3, classes: 3, gap: 4 });
const init = y.map((label, i) => (i % 7 === 0 ? (label + 1) % 3 : label));
const given = { clusters: 3, init };
const rotate = (rows, shift = 0) => rows.map(([a, b, c]) => [0.6 * a - 0.8 * c + shift, b - shift, 0.8 * a + 0.6 * c]);
const dot = (a, b) => a.reduce((total, entry, j) => total + entry * b[j], 0);

describe.each(clusterers.map((Clusterer) => [Clusterer.method.id, Clusterer]))('%s', (id, Clusterer) => {
  test.each([{}, { kernel: 'rbf' }, { kernel: 'polynomial', basis: 8 }])(
    'predicts its own labels with %o',
    async (options) => {
      const model = await new Clusterer({ ...given, ...options }).fit(X);
      expect(model.predict(X)).toEqual(model.labels);
      expect(model.details.initialLabels).toEqual(init);
    },
  );

  test('ignores rotations, and the names of the start’s clusters', async () => {
    const { labels } = await new Clusterer(given).fit(X);
    const shift = [KMeans, KPlanes, KFlats, KProximalPlanes, LeastSquaresProjectionTwinSvc].includes(Clusterer) ? 9 : 0;
    const renamed = await new Clusterer({ clusters: 3, init: init.map((label) => 2 - label) }).fit(rotate(X, shift));
    expect(renamed.labels, id).toEqual(labels.map((label) => 2 - label));
  });
});

describe('the loop', () => {
  test.each([KMeans, KPlanes, KFlats])(
    'never raises the squared distances of %o, and owns up to its cap',
    async (Clusterer) => {
      let before = Infinity;
      for (const maxIterations of [1, 2, 3, 4]) {
        const model = await new Clusterer({ clusters: 3, init: 'random', maxIterations }).fit(X);
        const total = model
          .scores(X)
          .to2DArray()
          .reduce((sum, row) => sum + Math.max(...row) ** 2, 0);
        expect(total).toBeLessThanOrEqual(before);
        expect(model.report.converged).toBe(model.details.stopReason !== 'cap');
        before = total;
      }
    },
  );

  test('stops with a warning when a cluster empties', async () => {
    const model = await new KMeans({ clusters: 3 }).fit([[0], [0], [0], [1], [1]]);
    expect(model.details).toMatchObject({ stopReason: 'empty', iterations: 1 });
    expect(model.report.warnings.join()).toMatch(/2 of 3 clusters/);
  });
});

describe('the starts', () => {
  test('k-means ends at a fixed point, though its bounds skip most rows', async () => {
    const { details } = await new KMeans({ clusters: 7, restarts: 2 }).fit(normalRows(3000, 5));
    expect(details).toMatchObject({ stopReason: 'settled', iterations: 1 });
  });

  test.each([1, 2, 30])('nng with %i neighbours gives exactly k groups, numbered by first row', async (neighbors) => {
    for (const clusters of [2, 5, 40]) {
      const { details } = await new KMeans({ clusters, init: 'nng', neighbors }).fit(X);
      expect([...new Set(details.initialLabels)]).toEqual([...Array(clusters).keys()]);
    }
  });

  test('tangents part two crossing lines, whatever their scale and repeats', async () => {
    const along = Array.from({ length: 12 }, (_, i) => i - 5.5 + (i * i) / 97);
    const lines = [...along.map((t) => [t, 0]), ...along.map((t) => [0.6 * t + 0.2, 0.8 * t + 0.1])];
    const fit = (rows) => new KFlats({ init: 'tangent', neighbors: 4 }).fit(rows);
    const { details } = await fit(lines);
    expect(details.initialLabels.join('')).toBe('0'.repeat(12) + '1'.repeat(12));
    expect(details.start).toMatchObject({ neighbors: 4, rows: 24 });
    expect(details.start.gap / (0.900912 / 0.001184)).toBeCloseTo(1, 2);
    const again = await fit([...lines, ...lines].map((row) => row.map((entry) => 50 * entry + 3)));
    expect(again.details.start.gap).toBeCloseTo(details.start.gap, 4);
    await expect(fit(lines.slice(0, 4))).rejects.toThrow(/distinct rows/);
    await expect(fit(along.map((t) => [t]))).rejects.toThrow(/two columns/);
  });

  test('given labels must fit the rows and use every cluster', async () => {
    const fit = (labels) => new KMeans({ init: labels }).fit([[0], [1], [2]]);
    await expect(fit([0, 1])).rejects.toThrow(/2 labels for 3 rows/);
    await expect(fit([0, 1, 2])).rejects.toThrow(/label 2 at row 2/);
    await expect(fit([0, 0, 0])).rejects.toThrow(/no row to cluster 1/);
    await expect(new KMeans({ clusters: 4 }).fit([[0], [1]])).rejects.toThrow(/only 2 rows/);
  });
});

test('flats of dimension 0, and the linear kernel on a spanning basis, are k-means', async () => {
  const want = (await new KMeans(given).fit(X)).scores(X);
  for (const other of [
    new KFlats({ ...given, components: 0 }),
    new KMeans({ ...given, kernel: 'polynomial', degree: 1, gamma: 1, basis: 9 }),
  ]) {
    expect(largestError((await other.fit(X)).scores(X), want)).toBeLessThan(1e-8);
  }
});

test('lsptsvc is unchanged when X grows by t and c2 by t²', async () => {
  const larger = X.map((row) => row.map((entry) => 3 * entry));
  const [plain, scaled] = [
    await new LeastSquaresProjectionTwinSvc(given).fit(X),
    await new LeastSquaresProjectionTwinSvc({ ...given, c2: 9 }).fit(larger),
  ];
  expect(largestError(scaled.scores(larger), plain.scores(X))).toBeLessThan(1e-10);
});

test('mpmsvc names its constant planes, and takes nu or c2', async () => {
  const model = await new ParametricMarginSvc({ ...given, c1: 10, c2: 1e-3, tolerance: 1e-10 }).fit(X);
  expect(model.details.flatClusters).toEqual([0, 1, 2]);
  expect(() => new ParametricMarginSvc({ nu: 0.5, c2: 1 })).toThrow(/not both/);
});

test('mfpc’s axes are orthogonal, and normalised under a huge c3', async () => {
  const { details } = await new MultipleFlatProjections({ ...given, components: 3, c3: 1e6, maxIterations: 1 }).fit(X);
  for (const axes of details.projections) {
    expect(largestError([dot(axes[0], axes[1]), dot(axes[0], axes[2]), dot(axes[1], axes[2])], [0, 0, 0])).toBeLessThan(
      1e-12,
    );
    for (const axis of axes) expect(X.reduce((total, row) => total + dot(row, axis) ** 2, 0)).toBeCloseTo(1, 6);
  }
});

test.each(['binary', 'one-against-all'])('the %s tree has k − 1 nodes, and one score above ½ per row', async (tree) => {
  const model = await new TreeTwinSvc({ clusters: 5, tree }).fit(X);
  expect(model.details.tree).toHaveLength(4);
  for (const row of model.scores(X).to2DArray()) expect(row.filter((score) => score > 0.5)).toHaveLength(1);
});
