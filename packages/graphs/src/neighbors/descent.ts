import { type Interruptible, interruptible, Random, requireMemory, type Steps, sum } from '@twinfold/core';
import type { AnyMatrix, DenseMatrix } from '@twinfold/linalg';
import { parallel, type Scratch, stepsWithScratch } from '@twinfold/linalg/simd';
import { nearestNeighbors, queryNeighbors } from './exact.ts';
import { collectNeighbors, type Heaps, type Neighbors } from './lists.ts';

export interface ApproximateNeighbors extends Neighbors {
  /** The share of the neighbours found that are no farther than the true k-th, on a sample of rows. */
  readonly recall: number;
}

const PROBES = 400;
/** Above the 0.95 that is promised, by more than the probes' sampling error. */
const RECALL_SOUGHT = 0.965;
const MOST_ROUNDS_PER_WIDTH = 25;
const JOIN = { rows: 32, chunks: 64, room: 2 ** 16 };
const OWNER_PARTS = 4;

const roundUp = (count: number): number => 4 * Math.ceil(count / 4);

/**
 * Approximate neighbours by NN-descent: Dong, Charikar and Li, "Efficient k-nearest neighbor graph construction for
 * generic similarity measures", 2011. A sample of rows is searched exactly, and the lists are refined, and widened if
 * need be, until their recall there passes 0.965. Distances are exact. Sparse rows are made dense.
 */
export const approximateNeighbors: Interruptible<[X: AnyMatrix, k: number], ApproximateNeighbors> = interruptible(
  function* (input, k) {
    const widths = [6, 18, 30, 42].map((spare) => roundUp(k + spare));
    if (input.rows < 20 * widths[3] || input.rows >= 2 ** 25)
      return { ...(yield* nearestNeighbors.steps(input, k)), recall: 1 };
    requireMemory(
      input.rows * (12 * widths[3] + 12 * input.columns),
      `A neighbour search on ${input.rows} rows`,
      'Lower neighbors, or use fewer rows.',
    );
    const X = input.toDense();
    const probes = new Random(0).sample(X.rows, PROBES);
    // A probe finds itself, so its last is the k-th of the others.
    const { distances } = yield* withoutProgress(queryNeighbors.steps(X, X.selectRows(probes), k + 1));
    const reaches = Float64Array.from(probes, (_, probe) => distances[probe * (k + 1) + k]);
    const found = yield* collectNeighbors(X.rows, k, X.rows - 1, function* (scratch, heaps) {
      const lists = scratch.int32(X.rows * widths[3]);
      yield* stepsWithScratch((inner) => new Descent(inner, X, lists).refine(widths, { k, probes, reaches }));
      yield* rerank(scratch, heaps, X, lists);
    });
    const hits = Array.from(
      probes,
      (row, probe) =>
        found.distances.subarray(row * k, (row + 1) * k).filter((distance) => distance <= reaches[probe]).length,
    );
    return { ...found, recall: sum(hits) / (k * probes.length) };
  },
);

function* withoutProgress<Result>(steps: Steps<Result>): Steps<Result> {
  try {
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      yield;
    }
  } finally {
    steps.return(undefined as Result);
  }
}

function* rerank(scratch: Scratch, heaps: Heaps, { rows, columns, data }: DenseMatrix, lists: Int32Array): Steps<void> {
  const width = heaps[2] + 2;
  const operands = [
    scratch.copy(data).byteOffset,
    rows,
    columns,
    lists.byteOffset,
    lists.length / rows,
    width,
  ] as const;
  yield;
  parallel('rerankLists', Math.ceil(rows / 1024), 3 * data.length * width, 1024, ...heaps, ...operands);
}

/** The lists of `assembly/neighbor-descent.ts`, and the rounds on them. */
class Descent {
  readonly #scratch: Scratch;
  readonly #rows: number;
  readonly #stride: number;
  /** What squared distances are multiplied by, so that float32 neither overflows nor underflows. */
  readonly #squareScale: number;
  readonly #points: readonly [start: number, rows: number, depth: number];
  readonly #lists: number;
  readonly #squares: Float32Array;
  readonly #bounds: number;
  readonly #reverse: number;
  readonly #counts: Int32Array;
  readonly #proposals: number;
  readonly #accepted: Int32Array;
  #round = 0;

  constructor(scratch: Scratch, X: DenseMatrix, lists: Int32Array) {
    const { rows, columns, data } = X;
    const float32 = (length: number): Float32Array => {
      const { buffer, byteOffset } = scratch.int32(length);
      return new Float32Array(buffer, byteOffset, length);
    };
    const [depth, means] = [roundUp(columns), X.columnMeans()];
    let largest = 0;
    for (let i = 0, at = 0; i < rows; i++)
      for (let j = 0; j < columns; j++) largest = Math.max(largest, Math.abs(data[at++] - means[j]));
    const scale = 1e6 / (largest || 1);
    const points = float32(rows * depth).fill(0);
    for (let i = 0, at = 0; i < rows; i++)
      for (let j = 0; j < columns; j++) points[i * depth + j] = (data[at++] - means[j]) * scale;
    this.#scratch = scratch;
    this.#rows = rows;
    this.#stride = lists.length / rows;
    this.#squareScale = scale * scale;
    this.#points = [points.byteOffset, rows, depth];
    this.#lists = lists.byteOffset;
    this.#squares = float32(lists.length);
    this.#bounds = scratch.int32(rows).byteOffset;
    this.#reverse = scratch.int32(lists.length).byteOffset;
    this.#counts = scratch.int32(rows);
    this.#proposals = scratch.int32(JOIN.chunks * JOIN.room).byteOffset;
    this.#accepted = scratch.int32(OWNER_PARTS);
  }

  *refine(
    widths: readonly number[],
    { k, probes, reaches }: { k: number; probes: Int32Array; reaches: Float64Array },
  ): Steps<void> {
    const recall = (): number => {
      const within = (row: number, probe: number): number =>
        this.#squares
          .subarray(row * this.#stride, row * this.#stride + k)
          .filter((square) => square <= 1.00001 * this.#squareScale * reaches[probe] ** 2).length;
      return sum(Array.from(probes, within)) / (k * probes.length);
    };
    for (const [stage, width] of widths.entries()) {
      this.#widen(widths[stage - 1] ?? 0, width);
      // Late rounds gain little, and wider lists gain more, until there are none wider.
      const settled = (stage < widths.length - 1 ? 0.05 : 0.002) * this.#rows * width;
      for (let rounds = 0, changes = Infinity; changes > settled && rounds < MOST_ROUNDS_PER_WIDTH; rounds++) {
        changes = yield* this.#join(width);
        const reached = recall();
        if (reached >= RECALL_SOUGHT) return;
        yield reached ** 2;
      }
    }
  }

  #widen(filled: number, width: number): void {
    const chunks = Math.ceil(this.#rows / 1024);
    const lists = [this.#lists, this.#squares.byteOffset, this.#bounds, this.#stride, width] as const;
    parallel(
      'widenLists',
      chunks,
      300 * this.#rows * width,
      1024,
      ...this.#points,
      ...lists,
      filled,
      this.#round,
      this.#scratch.int32(8 * chunks).byteOffset,
    );
  }

  /** One round; returns how many entries changed. */
  *#join(width: number): Steps<number> {
    const [rows, lists, stride, round] = [this.#rows, this.#lists, this.#stride, ++this.#round];
    const part = Math.ceil(rows / OWNER_PARTS);
    const reverse = [this.#reverse, this.#counts.fill(0).byteOffset, round] as const;
    const proposals = [this.#proposals, JOIN.room] as const;
    const flops = 100 * JOIN.rows * JOIN.chunks * width * width;
    const accepted = this.#accepted.fill(0);
    parallel('reverseLists', OWNER_PARTS, 100 * rows * width, part, rows, lists, stride, width, ...reverse);
    for (let from = 0; from < rows; from += JOIN.rows * JOIN.chunks) {
      parallel(
        'joinNeighbors',
        JOIN.chunks,
        flops,
        JOIN.rows,
        from,
        ...this.#points,
        lists,
        this.#bounds,
        stride,
        width,
        ...reverse,
        ...proposals,
      );
      parallel(
        'acceptProposals',
        OWNER_PARTS,
        flops,
        part,
        lists,
        this.#squares.byteOffset,
        this.#bounds,
        stride,
        width,
        round,
        ...proposals,
        JOIN.chunks,
        accepted.byteOffset,
      );
      yield;
    }
    return sum(accepted);
  }
}
