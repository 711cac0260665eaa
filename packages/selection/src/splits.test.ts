import { expect, test } from 'vitest';
import { kFold, stratifiedKFold, stratifiedSplit } from './splits.ts';

const y = Array.from({ length: 53 }, (_, i) => (i < 11 ? 'rare' : 'common'));

test('folds test every row once and balance the classes', () => {
  const folds = stratifiedKFold(y, { folds: 5, seed: 2 });
  expect(folds.flatMap(({ test }) => [...test]).sort((a, b) => a - b)).toEqual([...y.keys()]);
  for (const { train, test } of folds) {
    expect(new Set([...train, ...test]).size).toBe(train.length + test.length);
    expect([10, 11]).toContain(test.length);
    expect([2, 3]).toContain(test.filter((row) => row < 11).length);
  }
  expect(stratifiedKFold(y, { seed: 3 })).not.toEqual(folds);
  expect(() => kFold(3, { folds: 4 })).toThrow(/from 2 to the number of rows, 3/);
});

test('a split holds out a share of each class', () => {
  const { test } = stratifiedSplit(y, { testShare: 0.3 });
  expect([test.filter((row) => row < 11).length, test.length]).toEqual([3, 16]);
});
