import { argMax, indicesWhere, type Random, type Steps, sum } from '@twinfold/core';
import { type AnyMatrix, CsrMatrix, DenseMatrix } from '@twinfold/linalg';
import { storedValues } from '@twinfold/linalg/internal';
import { parallel, type Scratch, simd, stepsWithScratch } from '@twinfold/linalg/simd';

const MOST_PASSES = 300;

/** Rows in scratch memory, split into chunks for the k-means routines. */
export class HeldRows {
  readonly X: AnyMatrix;
  readonly chunks: number;
  /** The leading arguments of those routines. */
  readonly layout: readonly [
    chunkRows: number,
    rows: number,
    values: number,
    starts: number,
    indices: number,
    columns: number,
  ];
  readonly entries: number;
  readonly centers: DenseMatrix;
  readonly #norms: Float64Array;

  /** @param capacity the most centres at a time */
  constructor(scratch: Scratch, X: AnyMatrix, capacity: number) {
    const values = scratch.copy(storedValues(X));
    const pattern =
      X instanceof CsrMatrix
        ? [X.rowStarts, X.columnIndices].map((list) => scratch.copyInt32(list).byteOffset)
        : [0, 0];
    // Each chunk has tallies of its own, which must stay small beside the rows.
    const wanted = Math.max(1, Math.min(32, Math.floor(values.length / (64 * capacity * X.columns))));
    const chunkRows = Math.ceil(X.rows / wanted);
    this.X = X;
    this.chunks = Math.ceil(X.rows / chunkRows);
    this.layout = [chunkRows, X.rows, values.byteOffset, pattern[0], pattern[1], X.columns];
    this.entries = values.length;
    this.centers = new DenseMatrix(capacity, X.columns, scratch.float64(capacity * X.columns));
    this.#norms = scratch.float64(capacity);
  }

  /** The arguments that describe these centres to a routine. */
  aim(centers: DenseMatrix): readonly [centers: number, norms: number] {
    this.centers.data.set(centers.data);
    if (this.X instanceof CsrMatrix) this.#norms.set(centers.squaredRowNorms());
    return [this.centers.data.byteOffset, this.#norms.byteOffset];
  }

  /** Writes the rows × centres squared distances to `out` (scratch memory). */
  gaps(centers: DenseMatrix, out: Float64Array): void {
    parallel(
      'centerGaps',
      this.chunks,
      3 * this.entries * centers.rows,
      ...this.layout,
      ...this.aim(centers),
      centers.rows,
      out.byteOffset,
    );
  }

  ownGaps(centers: DenseMatrix, labels: Int32Array, out: Float64Array): Float64Array {
    parallel(
      'ownGaps',
      this.chunks,
      12 * this.entries,
      ...this.layout,
      ...this.aim(centers),
      labels.byteOffset,
      out.byteOffset,
    );
    return out;
  }
}

/** The labels of the best of `restarts` runs of Lloyd's algorithm from k-means++ centres. No cluster is empty. */
export function bestKMeans(X: AnyMatrix, clusters: number, restarts: number, random: Random): Steps<Int32Array> {
  return stepsWithScratch(function* (scratch) {
    const rows = new HeldRows(scratch, X, clusters);
    const labels = scratch.int32(X.rows);
    const gaps = scratch.float64(X.rows);
    const best = new Int32Array(X.rows);
    for (let run = 0, least = Infinity; run < restarts; run++) {
      const seeds = yield* stepsWithScratch((inner) => seedCenters(inner, rows, clusters, random));
      const { centers } = yield* stepsWithScratch((inner) => lloyd(inner, rows, seeds, labels, gaps));
      const inertia = sum(rows.ownGaps(centers, labels, gaps));
      if (run === 0 || inertia < least) {
        least = inertia;
        best.set(labels);
      }
      yield (run + 1) / restarts;
    }
    return best;
  });
}

export interface LloydRun {
  centers: DenseMatrix;
  converged: boolean;
  iterations: number;
}

/** Lloyd's algorithm from each of these sets of centres, for at most `passes`. A cluster that empties is dropped. */
export function lloydRuns(X: AnyMatrix, starts: readonly DenseMatrix[], passes: number): Steps<LloydRun[]> {
  return stepsWithScratch(function* (scratch) {
    const rows = new HeldRows(scratch, X, Math.max(...starts.map((start) => start.rows)));
    const [labels, gaps] = [scratch.int32(X.rows), scratch.float64(X.rows)];
    const runs: LloydRun[] = [];
    for (const start of starts) {
      runs.push(yield* stepsWithScratch((inner) => lloyd(inner, rows, start.clone(), labels, gaps, passes, true)));
      yield runs.length / starts.length;
    }
    return runs;
  });
}

/** Greedy k-means++ (Arthur and Vassilvitskii, 2007): each centre is the best of a few rows drawn by squared distance. */
function* seedCenters(scratch: Scratch, rows: HeldRows, clusters: number, random: Random): Steps<DenseMatrix> {
  const { X } = rows;
  const tries = Math.min(clusters, 2 + Math.floor(Math.log(clusters)));
  const nearest = scratch.float64(X.rows).fill(Infinity);
  const cumulative = scratch.float64(X.rows);
  const gaps = scratch.float64(X.rows * tries);
  const totals = scratch.float64(tries);
  const chosen: number[] = [];
  for (let candidates = [random.integer(X.rows)]; chosen.length < clusters; ) {
    const count = candidates.length;
    rows.gaps(X.selectRows(candidates).toDense(), gaps);
    simd().sumNearest(totals.fill(0).byteOffset, gaps.byteOffset, nearest.byteOffset, X.rows, count);
    const winner = argMax(candidates.map((_, k) => -totals[k]));
    chosen.push(candidates[winner]);
    const total = keepNearest(nearest, cumulative, gaps.subarray(winner), count);
    candidates = Array.from({ length: tries }, () => firstReaching(cumulative, random.uniform() * total));
    yield;
  }
  return X.selectRows(chosen).toDense();
}

function keepNearest(nearest: Float64Array, cumulative: Float64Array, gaps: Float64Array, stride: number): number {
  let total = 0;
  for (let i = 0; i < nearest.length; i++) {
    nearest[i] = Math.min(nearest[i], gaps[i * stride]);
    total += nearest[i];
    cumulative[i] = total;
  }
  return total;
}

function firstReaching(ascending: Float64Array, target: number): number {
  let low = 0;
  for (let high = ascending.length - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (ascending[middle] < target) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Moves the centres until no row changes cluster. `labels` and `gaps` lie in scratch memory. */
function* lloyd(
  scratch: Scratch,
  rows: HeldRows,
  centers: DenseMatrix,
  labels: Int32Array,
  gaps: Float64Array,
  passes = MOST_PASSES,
  dropEmpty = false,
): Steps<LloydRun> {
  const { rows: clusters, columns } = centers;
  const tallies = new DenseMatrix(clusters, columns + 1);
  const length = 1 + clusters + tallies.data.length;
  const work = scratch.float64(rows.chunks * length);
  const bounds = scratch.float64(2 * labels.length);
  const drifts = scratch.zeros(2 * clusters);
  const state = [clusters, drifts.byteOffset, labels.fill(-1).byteOffset, bounds.byteOffset, work.byteOffset] as const;
  let [pass, moved] = [0, 1];
  for (; moved > 0 && pass < passes; pass++) {
    parallel('assignRows', rows.chunks, rows.entries * clusters, ...rows.layout, ...rows.aim(centers), ...state);
    moved = 0;
    for (let from = 0; from < work.length; from += length) {
      if (work[from] === 0) continue;
      moved += work[from];
      for (let at = 0; at < tallies.data.length; at++) tallies.data[at] += work[from + 1 + clusters + at];
    }
    for (let k = 0; k < clusters; k++) {
      if (tallies.get(k, columns) > 0) continue;
      if (dropEmpty) {
        const kept = indicesWhere(tallies.column(columns), (size) => size > 0);
        const fewer = centers.selectRows(kept);
        moveCenters(fewer, tallies.selectRows(kept), drifts);
        const run = yield* lloyd(scratch, rows, fewer, labels, gaps, passes - pass - 1, true);
        return { ...run, iterations: run.iterations + pass + 1 };
      }
      // An empty cluster takes the row that is farthest from its centre, among those that leave no other empty.
      const row = argMax(
        rows.ownGaps(centers, labels, gaps).map((gap, i) => (tallies.get(labels[i], columns) > 1 ? gap : -1)),
      );
      const tally = rows.X.selectRows([row]).toDense().appendColumn(1).data;
      for (let j = 0; j <= columns; j++) tallies.row(labels[row])[j] -= tally[j];
      tallies.row(k).set(tally);
      labels[row] = k;
      bounds[2 * row] = Infinity;
    }
    moveCenters(centers, tallies, drifts);
    yield;
  }
  return { centers, converged: moved === 0, iterations: pass };
}

function moveCenters({ rows, columns, data }: DenseMatrix, tallies: DenseMatrix, drifts: Float64Array): void {
  let [farthest, second] = [0, 0];
  for (let k = 0; k < rows; k++) {
    let square = 0;
    for (let j = 0; j < columns; j++) {
      const mean = tallies.get(k, j) / tallies.get(k, columns);
      square += (mean - data[k * columns + j]) ** 2;
      data[k * columns + j] = mean;
    }
    drifts[2 * k] = Math.sqrt(square);
    second = Math.max(second, Math.min(farthest, drifts[2 * k]));
    farthest = Math.max(farthest, drifts[2 * k]);
  }
  for (let k = 0; k < rows; k++) drifts[2 * k + 1] = drifts[2 * k] === farthest ? second : farthest;
}
