import { indicesWhere, pick } from '@twinfold/core';
import type { Label } from '@twinfold/estimator';
import { fewLabelSplits, type Split } from '@twinfold/selection';
import { type Dataset, targetOf } from '../pipeline/dataset.ts';
import { dealFolds } from '../train/folds.ts';

/** The splits that every method of a comparison gets. With `labels`, each fold is a draw of that many labelled rows. */
export function outerSplits(
  dataset: Dataset,
  { folds, repeats, labels, seed }: { folds: number; repeats: number; labels?: number; seed: number },
): Split[] {
  const { y, task } = targetOf(dataset);
  const known = indicesWhere(y, (label) => label !== null);
  if (labels === undefined) return dealFolds(dataset, known, { folds, repeats, seed });
  const draws = fewLabelSplits(task === 'regression' ? known.length : (pick(y, known) as Label[]), {
    labels,
    repeats: folds * repeats,
    seed,
  });
  return draws.map(({ train, test }) => ({ train: pick(known, train), test: pick(known, test) }));
}
