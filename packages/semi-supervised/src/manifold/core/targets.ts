import { indicesWhere, pick } from '@twinfold/core';
import { type LabelledRows, option, type Rows, UNLABELLED, type ValuedRows } from '@twinfold/estimator';
import { DenseMatrix } from '@twinfold/linalg';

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
  const labelled = indicesWhere(data.codes, (code) => code !== UNLABELLED);
  const count = functionCount(data.classes.length);
  const targets = DenseMatrix.fromFunction(count, labelled.length, (k, i) => signOf(data.codes[labelled[i]], k, count));
  return { X, side, labelled, targets, numeric: false };
}

export const functionCount = (classes: number): number => (classes === 2 ? 1 : classes);

/** The target of function k, of `count`, on a row of this class. */
export const signOf = (code: number, k: number, count: number): number => (code === (count === 1 ? 1 : k) ? 1 : -1);

export function rowsOf(matrix: DenseMatrix): Float64Array[] {
  return Array.from({ length: matrix.rows }, (_, k) => matrix.row(k));
}
