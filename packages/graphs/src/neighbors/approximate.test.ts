import { asMatrix, setThreads } from '@twinfold/linalg';
import { normalRows } from '@twinfold/testing';
import { expect, test } from 'vitest';
import { approximateNeighbors, nearestNeighbors } from '../index.ts';

test.each([
  ['noise in 31 columns', normalRows(4000, 31)],
  ['repeated rows far from the origin', normalRows(3000, 5).map((row) => row.map((entry) => 1e8 + Math.round(entry)))],
])('the approximate search finds 95%% of the neighbours of %s, and says how many', (_, rows) => {
  const X = asMatrix(rows);
  const exact = nearestNeighbors(X, 10);
  setThreads(1);
  const found = approximateNeighbors(X, 10);
  const recall =
    found.distances.filter((distance, at) => distance <= exact.distances[at - (at % 10) + 9]).length /
    found.distances.length;
  expect(recall).toBeGreaterThan(0.95);
  expect(found.recall).toBeCloseTo(recall, 1.5);
  expect(
    found.indices.some(
      (other, at) => other === Math.floor(at / 10) || found.indices.indexOf(other, at - (at % 10)) < at,
    ),
  ).toBe(false);
  setThreads(2);
  expect(approximateNeighbors(X, 10).indices.join()).toBe(found.indices.join());
});
