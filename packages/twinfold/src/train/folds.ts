import { indicesWhere, pick, Random } from '@twinfold/core';
import type { Label } from '@twinfold/estimator';
import { concatenate } from '@twinfold/linalg';
import { type FoldOptions, groupKFold, kFold, type Split, stratifiedKFold } from '@twinfold/selection';
import { type Dataset, targetOf } from '../pipeline/dataset.ts';

/** Tuning sees at most this many labelled rows, and as many unlabelled ones. The final fit sees all. */
const MOST_TUNING_ROWS = 20_000;

/** Folds of these labelled rows: by group if there are groups, else stratified if there are classes. */
export function dealFolds(dataset: Dataset, rows: Int32Array, options: FoldOptions): Split[] {
  const { y, task } = targetOf(dataset);
  const plain = (): Split[] =>
    task === 'regression' ? kFold(rows.length, options) : stratifiedKFold(pick(y, rows) as Label[], options);
  const splits = dataset.groups ? groupKFold(pick(dataset.groups, rows), options) : plain();
  return splits.map(({ train, test }) => ({ train: pick(rows, train), test: pick(rows, test) }));
}

/** The folds to tune on. Unlabelled rows join every training set, as does the only row of a class. Empty if no row can be held out. */
export function tuningFolds(dataset: Dataset, rows: Int32Array, { folds, seed = 0 }: FoldOptions): Split[] {
  const { y, task } = targetOf(dataset);
  const sample = (test: (label: Label | null) => boolean): Int32Array => {
    const found = pick(
      rows,
      indicesWhere(rows, (row) => test(y[row])),
    );
    return pick(found, new Random(seed).sample(found.length, MOST_TUNING_ROWS));
  };
  const counts = new Map<Label | null, number>();
  if (task === 'classification') for (const row of rows) counts.set(y[row], (counts.get(y[row]) ?? 0) + 1);
  const dealt = sample((label) => label !== null && counts.get(label) !== 1);
  const constant = sample((label) => label === null || counts.get(label) === 1);
  if (dealt.length < 2) return [];
  const units = dataset.groups ? new Set(pick(dataset.groups, dealt)).size : dealt.length;
  return dealFolds(dataset, dealt, { folds: folds ?? Math.min(5, units), seed }).map(({ train, test }) => ({
    train: concatenate(Int32Array, [train, constant]).sort(),
    test,
  }));
}
