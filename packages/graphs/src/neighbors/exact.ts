import { type Interruptible, type Steps, TwinfoldError } from '@twinfold/core';
import { interruptible } from '@twinfold/core/internal';
import { type AnyMatrix, CsrMatrix } from '@twinfold/linalg';
import { parallel, type Scratch } from '@twinfold/linalg/simd';
import { copyCsr } from '../scratch-csr.ts';
import { collectNeighbors, type Heaps, type Neighbors } from './lists.ts';
import { searchByScreening } from './screen.ts';
import { searchByTree, treePays } from './tree.ts';

/** Each row's k nearest other rows, exactly. k is capped at n − 1. */
export const nearestNeighbors: Interruptible<[X: AnyMatrix, k: number], Neighbors> = interruptible((X, k) =>
  collectNeighbors(X.rows, k, X.rows - 1, (scratch, heaps) => search(scratch, heaps, X)),
);

/** Each query's k nearest rows of X, exactly. k is capped at n; a row equal to the query counts. */
export const queryNeighbors: Interruptible<[X: AnyMatrix, queries: AnyMatrix, k: number], Neighbors> = interruptible(
  (X, queries, k) => {
    if (queries.rows > 0 && queries.columns !== X.columns) {
      throw new TwinfoldError(
        'invalid-input',
        `The queries have ${queries.columns} columns, but the rows to search have ${X.columns}.`,
      );
    }
    return collectNeighbors(queries.rows, k, X.rows, (scratch, heaps) => search(scratch, heaps, X, queries));
  },
);

function search(scratch: Scratch, heaps: Heaps, X: AnyMatrix, queries?: AnyMatrix): Steps<void> {
  if (X.columns === 0 || (X instanceof CsrMatrix && X.rows * X.columns > 6 * X.values.length)) {
    return searchSparse(scratch, heaps, CsrMatrix.from(X), queries && CsrMatrix.from(queries));
  }
  const dense = X.toDense();
  const searchDense = treePays(dense, (queries ?? X).rows) ? searchByTree : searchByScreening;
  return searchDense(scratch, heaps, dense, queries?.toDense());
}

function* searchSparse(scratch: Scratch, heaps: Heaps, X: CsrMatrix, queries?: CsrMatrix): Steps<void> {
  const BATCH = 32;
  const targets = copyCsr(scratch, X);
  const matrices = [
    ...(queries ? copyCsr(scratch, queries) : targets),
    ...targets,
    ...copyCsr(scratch, X.transpose()),
  ] as const;
  const norms = scratch.copy(X.squaredRowNorms()).byteOffset;
  const room = scratch.float64(BATCH * X.rows).byteOffset;
  const { rows } = queries ?? X;
  for (let from = 0; from < rows; from += BATCH) {
    const count = Math.min(BATCH, rows - from);
    parallel(
      'searchSparse',
      count,
      count * (20 * X.rows + X.values.length),
      from,
      ...heaps,
      ...matrices,
      norms,
      X.rows,
      room,
    );
    yield (from + count) / rows;
  }
}
