import { type Interruptible, range } from '@twinfold/core';
import { interruptible } from '@twinfold/core/internal';
import type { AnyMatrix, DenseMatrix } from '@twinfold/linalg';
import { parallel } from '@twinfold/linalg/simd';
import { collectNeighbors, type Neighbors } from './lists.ts';

const CHUNK_ROWS = 64;

/**
 * Approximate neighbours by location difference of multiple distances (Xia et al., 2015): the rows are sorted by
 * their distance to ⌈log₂ d⌉ reference points, and compared only with those close by in some order.
 * Its recall is low and falls as n grows, so it does not suit graph methods. Sparse rows are made dense.
 */
export const ldmdbaNeighbors: Interruptible<[X: AnyMatrix, k: number], Neighbors> = interruptible((X, wanted) =>
  collectNeighbors(X.rows, wanted, X.rows - 1, function* (scratch, heaps) {
    const dense = X.toDense();
    const { rows, columns } = dense;
    const k = heaps[2];
    const window = Math.max(k, Math.ceil(k * Math.log2(Math.log2(rows))));
    const orders = Math.max(1, Math.ceil(Math.log2(columns)));
    const data = scratch.copy(dense.data).byteOffset;
    const order = scratch.int32(rows);
    const places = scratch.int32(rows * orders);
    const rowFlops = 16 * window * columns;
    const batch = CHUNK_ROWS * Math.ceil(5e8 / (CHUNK_ROWS * rowFlops + 1));
    for (let done = 0; done < orders; done++) {
      order.set(orderFromReference(dense, done + 1));
      for (let place = 0; place < rows; place++) places[order[place] * orders + done] = place;
      const layout = [data, rows, columns, order.byteOffset, places.byteOffset, orders, done, window] as const;
      for (let from = 0; from < rows; from += batch) {
        const to = Math.min(rows, from + batch);
        const chunks = Math.ceil((to - from) / CHUNK_ROWS);
        parallel('searchWindows', chunks, (to - from) * rowFlops, CHUNK_ROWS, from, to, ...heaps, ...layout);
        yield (done + to / rows) / orders;
      }
    }
  }),
);

/** The rows by distance to the point that is −1 in its first `negatives` coordinates and +1 in the rest. */
function orderFromReference({ rows, columns, data }: DenseMatrix, negatives: number): Int32Array {
  const squares = new Float64Array(rows);
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      const gap = data[at++] - (j < negatives ? -1 : 1);
      squares[i] += gap * gap;
    }
  }
  return range(rows).sort((a, b) => squares[a] - squares[b] || a - b);
}
