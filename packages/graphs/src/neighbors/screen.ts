import type { Steps } from '@twinfold/core';
import type { DenseMatrix } from '@twinfold/linalg';
import { parallel, type Scratch, simd } from '@twinfold/linalg/simd';
import type { Heaps } from './lists.ts';

const FLOPS_PER_STEP = 1e9;

/** Compares all pairs, a tile at a time: in float32 first, and exactly wherever that leaves a doubt. */
export function* searchByScreening(scratch: Scratch, heaps: Heaps, X: DenseMatrix, queries?: DenseMatrix): Steps<void> {
  const { rows, columns } = X;
  const centre = scratch.copy(X.columnMeans().map((mean) => (Number.isFinite(mean) ? mean : 0)));
  const scale = 1 / Math.max(1e-300, spread(X, centre), queries ? spread(queries, centre) : 0);
  const pack = (matrix: DenseMatrix, reach: number): readonly [number, number, number] => {
    const data = scratch.copy(matrix.data).byteOffset;
    const panels = scratch.int32(8 * Math.ceil(matrix.rows / 8) * (columns + 2)).byteOffset;
    simd().packScreen(panels, data, matrix.rows, columns, centre.byteOffset, scale, reach);
    return [data, panels, matrix.rows];
  };
  const targets = pack(X, queries ? 0 : Infinity);
  const owners = queries ? pack(queries, Infinity) : targets;

  const tileRows = columns > 64 ? 64 : 192;
  const rounds = Math.ceil(rows / tileRows);
  const tiles = Math.ceil((queries ?? X).rows / tileRows);
  const tileFlops = tileRows * Math.min(tileRows, (queries ?? X).rows) * 2 * (columns + 8);
  const batch = Math.max(8, Math.floor(FLOPS_PER_STEP / tileFlops));
  for (let round = 0; round < rounds; round++) {
    for (let first = 0; first < tiles; first += batch) {
      const count = Math.min(batch, tiles - first);
      const job = [first, round, tileRows, ...heaps, ...owners, ...targets, columns, scale] as const;
      parallel('screenTile', count, count * tileFlops, ...job);
      yield (round + (first + count) / tiles) / rounds;
    }
  }
}

function spread({ rows, columns, data }: DenseMatrix, centre: Float64Array): number {
  let largest = 0;
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) largest = Math.max(largest, Math.abs(data[at++] - centre[j]));
  }
  return Math.min(largest, Number.MAX_VALUE);
}
