import type { Steps } from '@twinfold/core';
import { interruptible } from '@twinfold/core/internal';
import { requireSize } from './checks.ts';
import { DenseMatrix } from './dense-matrix.ts';
import type { AnyMatrix } from './matrix.ts';
import { PairwiseRows, type PairwiseRule } from './simd/pairwise-rows.ts';
import { stepsWithScratch } from './simd/scratch.ts';

/** The rule's value for every row of A against every row of B. */
export const pairwise = interruptible(function* (a: AnyMatrix, b: AnyMatrix, rule: PairwiseRule): Steps<DenseMatrix> {
  requireSize('A row of the first matrix', a.columns, b.columns);
  const result = new DenseMatrix(a.rows, b.rows);
  if (result.data.length === 0) return result;
  yield* stepsWithScratch(function* (scratch) {
    const targets = new PairwiseRows(scratch, b, rule);
    const height = Math.min(a.rows, Math.max(32, Math.ceil(2 ** 18 / Math.max(b.rows, b.columns))));
    const band = scratch.float64(height * b.rows);
    for (let top = 0; top < a.rows; top += height) {
      const query = a.sliceRows(top, top + height);
      targets.compare(query, band);
      result.data.set(band.subarray(0, query.rows * b.rows), top * b.rows);
      yield;
    }
  });
  return result;
});

/** ‖a − b‖² for every row of A against every row of B. */
export const squaredDistances = interruptible((a: AnyMatrix, b: AnyMatrix) => pairwise.steps(a, b, 'distance'));
