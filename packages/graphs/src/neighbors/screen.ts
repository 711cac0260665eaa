import { Random, type Steps } from '@twinfold/core';
import { addScaled, type DenseMatrix, norm } from '@twinfold/linalg';
import { parallel, type Scratch, simd } from '@twinfold/linalg/simd';
import type { Heaps } from './lists.ts';

const FLOPS_PER_STEP = 1e9;
const SAMPLE_ROWS = 128;

/** Compares all pairs, a tile at a time: in 16 bits first, and exactly wherever that leaves a doubt. */
export function* searchByScreening(scratch: Scratch, heaps: Heaps, X: DenseMatrix, queries?: DenseMatrix): Steps<void> {
  const { rows, columns } = X;
  const { centre, radius } = bulkOf(X);
  const origin = scratch.copy(centre).byteOffset;
  const pack = (matrix: DenseMatrix, searching: boolean): readonly [number, number, number] => {
    const data = scratch.copy(matrix.data).byteOffset;
    const panels = scratch.int32(8 * Math.ceil(matrix.rows / 8) * (Math.ceil(columns / 2) + 2)).byteOffset;
    simd().packScreen(panels, data, matrix.rows, columns, origin, radius, Number(searching));
    return [data, panels, matrix.rows];
  };
  const targets = pack(X, !queries);
  const owners = queries ? pack(queries, true) : targets;

  const tileRows = columns > 64 ? 128 : 384;
  const rounds = Math.ceil(rows / tileRows);
  const tiles = Math.ceil((queries ?? X).rows / tileRows);
  const tileFlops = tileRows * Math.min(tileRows, (queries ?? X).rows) * 2 * (columns + 8);
  const batch = Math.max(8, Math.floor(FLOPS_PER_STEP / tileFlops));
  for (let round = 0; round < rounds; round++) {
    for (let first = 0; first < tiles; first += batch) {
      const count = Math.min(batch, tiles - first);
      const job = [first, round, tileRows, ...heaps, ...owners, ...targets, columns, radius] as const;
      parallel('screenTile', count, count * tileFlops, ...job);
      yield (round + (first + count) / tiles) / rounds;
    }
  }
}

/**
 * A ball that holds all but the outliers, which would leave the other rows too few of the 16 bits. Any ball gives the
 * same neighbours; a poor one only rules out fewer pairs.
 */
function bulkOf(X: DenseMatrix): { centre: Float64Array; radius: number } {
  const sample = X.selectRows(new Random(0).sample(X.rows, Math.min(X.rows, SAMPLE_ROWS)));
  const centre = new Float64Array(X.columns).map((_, j) => sample.column(j).sort()[sample.rows >> 1]);
  const lengths = new Float64Array(sample.rows).map((_, i) => norm(addScaled(sample.row(i), centre, -1))).sort();
  return { centre, radius: Math.min(1e150, Math.max(1e-150, 4 * lengths[Math.floor(0.98 * sample.rows)])) };
}
