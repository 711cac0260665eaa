import { finish } from '@twinfold/core/internal';
import { edgeLengths, nearestNeighbors } from '@twinfold/graphs';
import { DenseMatrix } from '@twinfold/linalg';
import { blobs, hideLabels, largestError } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { sparsePaths } from './density/paths.ts';
import { DensityDistance } from './density-distance.ts';

const { X, y } = blobs({ rows: 60, classes: 3 });
const shown = hideLabels(y, 6);
const fit = (options, rows = X, labels = shown) => new DensityDistance(options).fit(rows, labels);
const straight = X.map(([a, b]) =>
  [0, 1, 2].map((code) => -Math.min(...[code, code + 3].map((i) => Math.hypot(a - X[i][0], b - X[i][1])))),
);

test('with no discount, or a tiny rho, it is the nearest labelled row', async () => {
  expect(largestError((await fit({ variant: 'kde', strength: 0 })).trainingScores, straight)).toBeLessThan(1e-9);
  expect(largestError((await fit({ rho: 1e-8 })).trainingScores, straight)).toBeLessThan(1e-6);
});

test('a large rho gives the longest step of the best path', async () => {
  const { trainingScores } = await fit({ rho: 100 }, [[0], [1], [3], [4], [7]], [0, null, null, null, 1]);
  expect(largestError(trainingScores.getColumn(0), [0, -1, -2, -2, -3])).toBeLessThan(1e-6);
});

test.each(['path', 'kde'])('%s is within its bounds, scores X as it trained, and ignores scale', async (variant) => {
  const model = await fit({ variant });
  const shrunk = model.trainingScores.to1DArray().map((score, at) => score / straight.flat()[at] || 1);
  expect(Math.max(...shrunk)).toBeLessThanOrEqual(1 + 1e-9);
  expect(Math.min(...shrunk)).toBeGreaterThanOrEqual(variant === 'kde' ? Math.exp(-3) : 0);
  expect(largestError(model.scores(X), model.trainingScores)).toBeLessThan(1e-9);
  expect(
    (
      await fit(
        { variant },
        X.map(([a, b]) => [5 - 1000 * b, 1000 * a]),
      )
    ).labels,
  ).toEqual(model.labels);
  const more = (await fit({ variant }, X, hideLabels(y, 7))).trainingScores;
  expect(more.sub(model.trainingScores).min()).toBeGreaterThan(-1e-12);
});

const remote = [0, 1, 2, 3, 4, 5, 60, 61, 62].map((x) => [x]);
const ends = [0, null, null, null, null, 1, null, null, null];

test('where one huge step swallows the sum, a row follows its predecessor', async () => {
  const model = await fit({}, remote, ends);
  expect(model.labels).toEqual([0, 0, 0, 1, 1, 1, 1, 1, 1]);
  expect(model.predict([[63], [-60]])).toEqual([1, 0]);
});

test('the form for many rows bridges the parts of its graph, and breaks ties alike', () => {
  const rows = DenseMatrix.fromRows([...remote, [200], [201], [202]]);
  const codes = Int32Array.from([...ends, null, null, null], (label) => label ?? -1);
  const lengths = edgeLengths(nearestNeighbors(rows, 2));
  const { costs, labels } = finish(sparsePaths(rows, lengths, { variant: 'path', rate: 4 }, codes, 2));
  expect([...labels]).toEqual([0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1]);
  expect(Math.log1p(costs.get(11, 1)) / 4).toBeCloseTo(138, 9);
});

test('copies are steps of length 0, however many', async () => {
  const rows = [0, 1, 5].flatMap((x) => Array(4).fill([x]));
  const model = await fit(
    { neighbors: 2, rho: 2 },
    rows,
    rows.map((_, i) => ({ 0: 'a', 11: 'b' })[i] ?? null),
  );
  expect(model.trainingScores.get(8, 0)).toBeCloseTo(-Math.log(Math.E + Math.E ** 4 - 1), 9);
  expect((await fit({ variant: 'kde' }, [[1], [1], [1]], [0, 1, null])).labels.slice(0, 2)).toEqual([0, 1]);
});

test('kde refuses many rows at once', async () => {
  const rows = new DenseMatrix(20_001, 1);
  await expect(
    fit(
      { variant: 'kde' },
      rows,
      Array.from(rows.data, (_, i) => i % 2),
    ),
  ).rejects.toThrow(/at most 20000 rows.*"path"/);
});
