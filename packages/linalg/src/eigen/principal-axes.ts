import type { Steps } from '@twinfold/core';
import { interruptible } from '@twinfold/core/internal';
import { DenseMatrix } from '../dense-matrix.ts';
import { columnProducts, multiply, rowProducts } from '../products.ts';
import { type Eigenpairs, symmetricEigen } from './symmetric.ts';

/** A copy with `center` taken from every row. */
export function subtractFromRows({ rows, columns, data }: DenseMatrix, center: Float64Array): DenseMatrix {
  const moved = new DenseMatrix(rows, columns);
  for (let i = 0, at = 0; i < rows; i++) for (let j = 0; j < columns; j++, at++) moved.data[at] = data[at] - center[j];
  return moved;
}

/**
 * The top `count` eigenpairs of AᵀA, through AAᵀ if that is smaller. Pairs whose value is at most `floor` times the
 * largest are left out.
 */
export const principalAxes = interruptible(function* (a: DenseMatrix, count: number, floor: number): Steps<Eigenpairs> {
  const wide = a.rows < a.columns;
  const products = yield* wide ? rowProducts.steps(a) : columnProducts.steps(a);
  const found = yield* symmetricEigen.steps(products, { count });
  const values = found.values.filter((value) => value > floor * found.values[0]);
  const vectors = found.vectors.sliceRows(0, values.length);
  if (!wide) return { values, vectors };
  return { values, vectors: yield* multiply.steps(vectors.scaleRows(values.map((value) => value ** -0.5)), a) };
});
