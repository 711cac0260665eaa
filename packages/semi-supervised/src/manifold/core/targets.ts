import { indicesWhere, pick } from '@twinfold/core';
import { type LabelledRows, option, type Rows, type ValuedRows } from '@twinfold/estimator';
import { DenseMatrix } from '@twinfold/linalg';
import { labelledRows } from '../../core/classes.ts';
import { functionCount, signOf } from '../../core/signs.ts';

export const taskOption = option.choice('Whether y holds classes or numbers.', ['classification', 'regression'], {
  default: 'classification',
});

/** Classes and numbers alike, as functions to be fitted. */
export interface TargetedRows extends Rows {
  readonly labelled: Int32Array;
  /** Functions × labelled rows: ±1 for the second of two classes or for each of more, or else y itself. */
  readonly targets: DenseMatrix;
  readonly numeric: boolean;
}

export function withTargets(data: LabelledRows | ValuedRows): TargetedRows {
  const { X, side } = data;
  if ('targets' in data) {
    const labelled = indicesWhere(data.targets, (target) => !Number.isNaN(target));
    return { X, side, labelled, targets: DenseMatrix.fromRows([pick(data.targets, labelled)]), numeric: true };
  }
  const labelled = labelledRows(data.codes);
  const count = functionCount(data.classes.length);
  const targets = DenseMatrix.fromFunction(count, labelled.length, (k, i) => signOf(data.codes[labelled[i]], k, count));
  return { X, side, labelled, targets, numeric: false };
}
