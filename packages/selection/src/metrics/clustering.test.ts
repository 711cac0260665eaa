import { expect, test } from 'vitest';
import { adjustedRandIndex, gaussianScore, normalizedMutualInformation, randIndex, silhouette } from '../index.ts';

const truth = [0, 0, 0, 1, 1, 1, 2, 2];
const found = [0, 0, 1, 1, 1, 1, 2, 2];

test.each([
  [randIndex, 0.821429],
  [adjustedRandIndex, 0.545455],
  [normalizedMutualInformation, 0.755004],
])('%o is symmetric, ignores names, and is 1 on equal groupings', (measure, value) => {
  expect(measure(truth, found)).toBeCloseTo(value, 6);
  expect(
    measure(
      found.map((code) => 'cab'[code]),
      truth,
    ),
  ).toBeCloseTo(value, 6);
  for (const same of [[4], [1, 1, 1], [1, 2, 3], truth]) expect(measure(same, same)).toBe(1);
  expect(() => measure(truth, [0])).toThrow(/1 for 8/);
});

test('NMI takes other averages', () => {
  expect(normalizedMutualInformation(truth, found, { average: 'geometric' })).toBeCloseTo(0.755156, 6);
  expect(normalizedMutualInformation(truth, found, { average: 'min' })).toBeCloseTo(0.770426, 6);
  expect(normalizedMutualInformation([0, 1], [0, 0], { average: 'min' })).toBe(0);
  expect(() => normalizedMutualInformation(truth, found, { average: 'mean' })).toThrow(/average/);
});

test('the label-free scores', () => {
  const rows = [
    [0, 0],
    [1, 0],
    [2, 1],
    [0, 3],
    [1, 4],
    [1, 6],
  ];
  expect(gaussianScore(rows, [0, 0, 0, 1, 1, 1])).toBeCloseTo(-0.493584, 6);
  expect(silhouette([[0], [1], [5]], ['a', 'a', 'b'])).toBeCloseTo((4 / 5 + 3 / 4 + 0) / 3, 12);
  expect(() => silhouette([[0], [1]], [0, 0])).toThrow(/two clusters/);
});
