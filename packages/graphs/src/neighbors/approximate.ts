import { groupIndices, type Interruptible, Random, requireMemory, type Steps, sum } from '@twinfold/core';
import { interruptible, share } from '@twinfold/core/internal';
import { type AnyMatrix, concatenate, DenseMatrix, squaredDistances } from '@twinfold/linalg';
import { PairwiseRows, parallel, type Scratch } from '@twinfold/linalg/simd';
import { nearestNeighbors, queryNeighbors } from './exact.ts';
import { collectNeighbors, type Heaps, type Neighbors } from './lists.ts';

export interface ApproximateNeighbors extends Neighbors {
  /** The share of the neighbours found that are no farther than the true k-th, on a sample that steered nothing. */
  readonly recall: number;
}

interface Cells {
  centres: DenseMatrix;
  members: Int32Array[];
}

const LEAST_ROWS = 2000;
const SAMPLE_ROWS = 1000;
/** Above the 0.95 that is promised, by more than the sample's error. */
const RECALL_SOUGHT = 0.96;
const LLOYD_ROUNDS = 5;
const CHUNK_ROWS = 512;
const CHUNKS = 8;

/**
 * Approximate neighbours through an inverted file: the rows fall into k-means cells, and each is compared with the cells
 * nearest to it. An exact search on a sample shows how many cells a recall of 0.96 takes, so hard data costs time rather
 * than recall. Distances are exact. Sparse rows are made dense.
 */
export const approximateNeighbors: Interruptible<[X: AnyMatrix, k: number], ApproximateNeighbors> = interruptible(
  function* (input, k) {
    if (input.rows < Math.max(LEAST_ROWS, 10 * k)) return { ...(yield* nearestNeighbors.steps(input, k)), recall: 1 };
    requireMemory(
      input.rows * (24 * k + 20 * input.columns),
      `A neighbour search on ${input.rows} rows`,
      'Lower neighbors, or use fewer rows.',
    );
    const X = input.toDense();
    const random = new Random(0);
    const cells = yield* share(divide(X, random), 0, 0.1);
    const sample = random.shuffle(random.sample(X.rows, 2 * SAMPLE_ROWS));
    // A sampled row finds itself, so its last is the k-th of the others.
    const truth = yield* share(queryNeighbors.steps(X, X.selectRows(sample), k + 1), 0.1, 0.15);
    const probes = cellsNeeded(X, cells, sample.subarray(0, SAMPLE_ROWS), truth);
    const found = yield* collectNeighbors(X.rows, k, X.rows - 1, (scratch, heaps) =>
      share(search(scratch, heaps, X, cells, probes), 0.15, 1),
    );
    const hits = Array.from(
      sample,
      (row, at) =>
        found.distances
          .subarray(row * k, (row + 1) * k)
          .filter((distance) => distance <= truth.distances[at * (k + 1) + k]).length,
    );
    return { ...found, recall: sum(hits.slice(SAMPLE_ROWS)) / (k * SAMPLE_ROWS) };
  },
);

/** About 3√n cells, by k-means on a sample. One that is far too large is cut up, so that no probe is unbounded. */
function* divide(X: DenseMatrix, random: Random): Steps<Cells> {
  const count = Math.ceil(3 * Math.sqrt(X.rows));
  const largest = 4 * Math.ceil(X.rows / count);
  const sample = X.selectRows(random.sample(X.rows, 30 * count));
  let cells: Cells = { centres: X.selectRows(random.sample(X.rows, count)), members: [] };
  for (let round = 0; round <= LLOYD_ROUNDS; round++) {
    const rows = round < LLOYD_ROUNDS ? sample : X;
    const { indices } = yield* share(queryNeighbors.steps(cells.centres, rows, 1), 0, Number(rows === X));
    const members = groupIndices(indices, cells.centres.rows).flatMap((own) =>
      Array.from({ length: Math.ceil(own.length / largest) }, (_, piece) =>
        own.subarray(piece * largest, (piece + 1) * largest),
      ),
    );
    cells = { centres: DenseMatrix.fromRows(members.map((own) => rows.selectRows(own).columnMeans())), members };
  }
  return cells;
}

/** How many of its nearest cells a row must look in, for the sample to find enough of its true neighbours. */
function cellsNeeded(
  X: DenseMatrix,
  { centres, members }: Cells,
  sample: Int32Array,
  { k, indices }: Neighbors,
): number {
  const cellOf = new Int32Array(X.rows);
  for (const [cell, own] of members.entries()) for (const row of own) cellOf[row] = cell;
  const distances = squaredDistances(X.selectRows(sample), centres);
  const ranks = Array.from(sample).flatMap((row, at) => {
    const own = distances.row(at);
    return Array.from(
      indices.subarray(at * k, (at + 1) * k).filter((other) => other !== row),
      (other) => own.reduce((nearer, distance) => nearer + Number(distance < own[cellOf[other]]), 1),
    );
  });
  return ranks.sort((a, b) => a - b)[Math.floor(RECALL_SOUGHT * ranks.length)];
}

function* search(
  scratch: Scratch,
  heaps: Heaps,
  X: DenseMatrix,
  { centres, members }: Cells,
  probes: number,
): Steps<void> {
  const { rows, columns } = X;
  const starts = scratch.int32(centres.rows + 1).fill(0);
  for (const [cell, own] of members.entries()) starts[cell + 1] = starts[cell] + Math.ceil(own.length / 8);
  const padded = scratch.int32(8 * starts[centres.rows]).fill(-1);
  for (const [cell, own] of members.entries()) padded.set(own, 8 * starts[cell]);
  const groups = scratch.int32(padded.length * (Math.ceil(columns / 2) + 1));
  const layout = [
    scratch.copy(X.data).byteOffset,
    columns,
    scratch.copy(centres.data).byteOffset,
    starts.byteOffset,
    padded.byteOffset,
    groups.byteOffset,
    scratch.float64(centres.rows).byteOffset,
  ] as const;
  parallel('packCell', centres.rows, 20 * X.data.length, ...layout);

  // Cell by cell, so that the rows of a chunk look in much the same places.
  const order = scratch.copyInt32(concatenate(Int32Array, members));
  const toCentres = new PairwiseRows(scratch, centres, 'distance');
  const distances = scratch.float64(CHUNKS * CHUNK_ROWS * centres.rows);
  const roomBytes = CHUNK_ROWS * centres.rows + 64 * (columns + 4);
  const room = [scratch.int32((CHUNKS * roomBytes) / 4).byteOffset, roomBytes] as const;
  for (let from = 0; from < rows; from += CHUNKS * CHUNK_ROWS) {
    const batch = order.subarray(from, from + CHUNKS * CHUNK_ROWS);
    toCentres.compare(X.selectRows(batch), distances);
    const flops = (batch.length * X.data.length * probes) / centres.rows;
    parallel(
      'searchCells',
      Math.ceil(batch.length / CHUNK_ROWS),
      flops,
      CHUNK_ROWS,
      batch.byteOffset,
      batch.length,
      distances.byteOffset,
      centres.rows,
      probes,
      ...room,
      ...heaps,
      ...layout,
    );
    yield from / rows;
  }
}
