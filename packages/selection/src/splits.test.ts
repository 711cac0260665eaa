import { expect, test } from 'vitest';
import { fewLabelSplits, groupKFold, kFold, stratifiedKFold, stratifiedSplit } from './splits.ts';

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

test('repeats deal afresh, and a group is never on both sides', () => {
  const groups = y.map((_, row) => row % 7);
  const splits = groupKFold(groups, { folds: 3, repeats: 2 });
  expect(splits.slice(3)).not.toEqual(splits.slice(0, 3));
  for (const { train, test } of splits)
    expect([...test].filter((row) => train.some((other) => groups[other] === groups[row]))).toEqual([]);
});

test('few labels keep the shares, and every class', () => {
  const rareAmong = (labels) =>
    fewLabelSplits(y, { labels, repeats: 2 }).map(({ train }) => [
      train.length,
      train.filter((row) => row < 11).length,
    ]);
  expect([...rareAmong(2), ...rareAmong(20)]).toEqual([
    [2, 1],
    [2, 1],
    [20, 4],
    [20, 4],
  ]);
});
