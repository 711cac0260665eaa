import { describeValue, indicesWhere, pick, Random, TwinfoldError } from '@twinfold/core';
import type { Target } from '@twinfold/data';
import type { Label } from '@twinfold/estimator';
import { concatenate } from '@twinfold/linalg';
import { kFold, type Split, stratifiedKFold } from '@twinfold/selection';

/** Cross-validation sees at most this many labelled rows, and as many unlabelled ones. The final fit sees all. */
export const MOST_TUNING_ROWS = 20_000;

/** Folds of the labelled ones among `rows`. Unlabelled rows join every training set, as does the only row of a class. */
export function foldsOf(
  target: Target,
  rows: Int32Array,
  { folds, seed = 0 }: { folds?: number; seed?: number },
): Split[] {
  const sample = (from: Int32Array): Int32Array => pick(from, new Random(seed).sample(from.length, MOST_TUNING_ROWS));
  const where = (test: (label: Label | null) => boolean): Int32Array =>
    pick(
      rows,
      indicesWhere(rows, (row) => test(target.y[row])),
    );
  const counts = new Map<Label | null, number>();
  if (target.task === 'classification')
    for (const row of rows) counts.set(target.y[row], (counts.get(target.y[row]) ?? 0) + 1);
  const dealt = sample(where((label) => label !== null && counts.get(label) !== 1));
  const constant = sample(where((label) => label === null || counts.get(label) === 1));
  if (dealt.length < 2) {
    throw new TwinfoldError(
      'invalid-input',
      `The target ${describeValue(target.name)} has too few rows of any one value to learn from. Choose another with --target.`,
    );
  }
  const settings = { folds: folds ?? Math.min(5, dealt.length), seed };
  const splits =
    target.task === 'regression'
      ? kFold(dealt.length, settings)
      : stratifiedKFold(pick(target.y, dealt) as Label[], settings);
  return splits.map(({ train, test }) => ({
    train: concatenate(Int32Array, [pick(dealt, train), constant]).sort(),
    test: pick(dealt, test),
  }));
}
