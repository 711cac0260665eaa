import { FitCache, Monitor, Random, range } from '@twinfold/core';
import { CsrMatrix, DenseMatrix } from '@twinfold/linalg';
import { expect, test } from 'vitest';
import {
  connectedComponents,
  degrees,
  edgeLengths,
  graphFromEdges,
  laplacian,
  ldmdbaNeighbors,
  nearestNeighbors,
  neighborGraph,
  queryNeighbors,
  shortestPaths,
  splitByClass,
} from './index.ts';
import { applyPower, cachedNeighbors } from './internal.ts';

const random = new Random(1);
const normal = (rows, columns) => DenseMatrix.fromFunction(rows, columns, () => random.normal());
const context = () => ({ monitor: new Monitor(), cache: new FitCache() });

function bySorting(X, Q, k, rows) {
  return rows.flatMap((i) =>
    Array.from(range(X.rows), (j) => [
      (Q ?? X).row(i).reduce((sum, x, c) => sum + (x - X.get(j, c)) * (x - X.get(j, c)), 0),
      j,
    ])
      .filter(([, j]) => Q || j !== i)
      .sort((a, b) => a[0] - b[0] || a[1] - b[1])
      .slice(0, k)
      .map(([square, j]) => [Math.sqrt(square), j]),
  );
}

test.each([
  ['normal rows', 403, 13, () => random.normal()],
  ['wide rows', 150, 70, () => random.normal()],
  ['ties and duplicates', 401, 5, () => random.integer(2)],
  ['far clusters', 300, 6, (i) => (i % 2) * 1e9 + random.normal() * 1e-3],
  ['unequal columns', 300, 6, (_, j) => (j ? random.normal() * 1e-25 : random.integer(3) * 1e20)],
  ['outliers', 400, 9, (i) => (i % 97 === 0 ? 1e3 : 0) + random.normal() * (i % 89 === 0 ? 1e12 : 1)],
  ['mostly one row', 400, 9, (i) => (i % 60 === 0 ? random.normal() : 3)],
  ['a tree', 2100, 3, () => random.normal()],
  ['a tree with ties', 1100, 2, () => random.integer(7)],
  ['sparse rows', 200, 60, () => (random.uniform() < 0.05 ? 1e8 + random.integer(3) : 0)],
  ['fewer rows than neighbours', 3, 2, () => random.normal()],
])('the search is exact on %s', (_, rows, columns, entry) => {
  const [X, Q] = [rows, 520].map((count) => DenseMatrix.fromFunction(count, columns, entry));
  for (const queries of [undefined, Q]) {
    const checked = Array.from(random.sample((queries ?? X).rows, 25)).concat(rows > 97 ? [0, 60, 89, 97] : []);
    const expected = bySorting(X, queries, 7, checked);
    for (const given of [X, CsrMatrix.from(X)]) {
      const { k, indices, distances } = queries ? queryNeighbors(given, queries, 7) : nearestNeighbors(given, 7);
      expect(checked.flatMap((i) => Array.from(range(k), (l) => [distances[i * k + l], indices[i * k + l]]))).toEqual(
        expected,
      );
    }
  }
});

test('LDMDBA is never nearer than the exact search, and equals it once its window holds every row', () => {
  const X = normal(200, 9);
  const exact = nearestNeighbors(X, 5).distances;
  const { distances } = ldmdbaNeighbors(X, 5);
  expect(distances.every((distance, at) => distance >= exact[at])).toBe(true);
  expect(distances).not.toEqual(exact);
  expect(ldmdbaNeighbors(X, 70)).toEqual(nearestNeighbors(X, 70));
});

test('a cached search serves smaller and larger counts', async () => {
  const [X, shared] = [normal(50, 3), context()];
  for (const k of [5, 3, 10, 60]) expect(await cachedNeighbors(X, k, shared)).toEqual(nearestNeighbors(X, k));
});

test('the neighbour graph is symmetric, with heat weights above a floor', async () => {
  const X = DenseMatrix.fromRows([[0], [0], [3], [9]]);
  const { weights, sigma } = await neighborGraph(X, { neighbors: 1, edgeWeight: 'heat' }, context());
  expect(sigma).toBe(3);
  expect(weights.transpose()).toEqual(weights);
  expect(weights.toDense().get(2, 3)).toBeCloseTo(Math.exp(-2), 14);
  const narrow = await neighborGraph(X, { neighbors: 1, edgeWeight: 'heat', sigma: 1e-3 }, context());
  expect(Array.from(degrees(narrow.weights))).toEqual([1 + 1e-8, 1, 2e-8, 1e-8]);
});

test('edge lists give Laplacians, components and class graphs', () => {
  const graph = graphFromEdges(4, [
    [
      [0, 1, 1],
      [2, 2, 5],
      [2, 3, 0],
    ],
    [
      [1, 0, 3],
      [1, 3, 12],
    ],
  ]);
  const L = laplacian(graph);
  expect(L.toDense().to2DArray()).toEqual([
    [4, -4, 0, 0],
    [-4, 16, 0, -12],
    [0, 0, 0, 0],
    [0, -12, 0, 12],
  ]);
  expect(laplacian(graph, true).toDense().to2DArray()[0]).toEqual([1, -0.5, 0, 0]);
  expect(Array.from(laplacian(graph, true).toDense().diagonal())).toEqual([1, 1, 0, 1]);
  expect(applyPower(L, 3, L.toDense()).column(0)).toEqual(applyPower(L, 4, Float64Array.of(1, 0, 0, 0)));
  expect(Array.from(connectedComponents(graph).labels)).toEqual([0, 0, 1, 0]);
  const { within, between } = splitByClass(graph, [0, 0, 0, 1]);
  expect([...within.values, ...between.values]).toEqual([4, 4, 12, 12]);
  expect(() => graphFromEdges(2, [[[0, 1, -1]]])).toThrow(/not negative/);
});

test('shortest paths agree with Floyd–Warshall', () => {
  const n = 70;
  const lengths = edgeLengths(
    nearestNeighbors(
      DenseMatrix.fromFunction(n, 2, (i) => random.integer(9) + (i < 9 ? 99 : 0)),
      4,
    ),
  );
  const all = DenseMatrix.fromFunction(n, n, (i, j) => (i === j ? 0 : Infinity));
  for (const [at, i] of lengths.rowIndices().entries()) all.set(i, lengths.columnIndices[at], lengths.values[at]);
  for (const via of range(n))
    for (const i of range(n))
      for (const j of range(n)) all.set(i, j, Math.min(all.get(i, j), all.get(i, via) + all.get(via, j)));
  const rounded = (values) => Array.from(values, (value) => value.toFixed(9));
  expect(rounded(shortestPaths(lengths, range(n)).data)).toEqual(rounded(all.data));
  expect(rounded(shortestPaths(lengths, [[0, 20]]).data)).toEqual(
    rounded(all.row(0).map((length, j) => Math.min(length, all.get(20, j)))),
  );
});
