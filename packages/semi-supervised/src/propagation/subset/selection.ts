import { indicesWhere, type Monitor, range, type Steps } from '@twinfold/core';
import { type AnyMatrix, addScaled, type DenseMatrix, exp, squaredDistances } from '@twinfold/linalg';
import { PairwiseRows, type Scratch } from '@twinfold/linalg/simd';
import { heat, type SubsetSolution } from './reduced.ts';

/** Less cover than this is none. */
const BARE = 1e-10;

/** Half the mean distance from each of `count` evenly spaced rows to the nearest other of them that is not a copy. */
export function* subsetSigma(X: AnyMatrix, count: number): Steps<number> {
  const sample = X.selectRows(range(count).map((t) => Math.floor((t * X.rows) / count)));
  const norms = sample.squaredRowNorms();
  let [total, found] = [0, 0];
  for (let top = 0; top < count; top += 256) {
    const squares = yield* squaredDistances.steps(sample.sliceRows(top, top + 256), sample);
    for (let i = 0; i < squares.rows; i++) {
      // Rounding leaves a copy slightly away from 0.
      const least = squares
        .row(i)
        .reduce((low, square) => (square > 1e-14 * norms[top + i] && square < low ? square : low), Infinity);
      if (least < Infinity) [total, found] = [total + Math.sqrt(least), found + 1];
    }
  }
  return found > 0 ? total / found / 2 : 0;
}

/** A subset of the rows, and how strongly it covers each row: the sum of the heat weights to its members. */
export class Cover {
  readonly #X: AnyMatrix;
  readonly #sigma: number;
  readonly #rows: PairwiseRows;
  readonly #column: Float64Array;
  readonly #cover: Float64Array;
  readonly #inside: Uint8Array;
  readonly #outlier: Uint8Array;

  constructor(scratch: Scratch, X: AnyMatrix, sigma: number) {
    this.#X = X;
    this.#sigma = sigma;
    this.#rows = new PairwiseRows(scratch, X, 'distance');
    this.#column = scratch.float64(X.rows);
    this.#cover = new Float64Array(X.rows);
    this.#inside = new Uint8Array(X.rows);
    this.#outlier = new Uint8Array(X.rows);
  }

  get subset(): Int32Array {
    return indicesWhere(this.#inside, Boolean);
  }

  add(row: number, weights = this.#weightsTo(row)): void {
    this.#inside[row] = 1;
    addScaled(this.#cover, weights, 1);
  }

  /** Adds the least covered row that is no outlier, if there is one. */
  async addBarest(monitor: Monitor): Promise<boolean> {
    const [cover, inside, outlier] = [this.#cover, this.#inside, this.#outlier];
    for (;;) {
      let barest = -1;
      for (let i = 0; i < cover.length; i++)
        if (!inside[i] && !outlier[i] && (barest < 0 || cover[i] < cover[barest])) barest = i;
      if (barest < 0) return false;
      const weights = this.#weightsTo(barest);
      let outside = 0;
      for (let i = 0; i < cover.length && outside < BARE; i++) if (!inside[i]) outside += weights[i];
      if (outside >= BARE) {
        this.add(barest, weights);
        return true;
      }
      outlier[barest] = 1;
      await monitor.checkpoint();
    }
  }

  /** Swaps the surest unlabelled members for doubtful rows, as long as that leaves no row uncovered. */
  async trade(codes: Int32Array, { rest, subsetScores, restScores }: SubsetSolution, monitor: Monitor): Promise<void> {
    const [cover, inside, subset] = [this.#cover, this.#inside, this.subset];
    const ranked = (rows: Int32Array, scores: DenseMatrix, sign: number): number[] => {
      const keys = Float64Array.from(rows, (_, i) => sign * lead(scores.row(i)));
      return Array.from(
        range(rows.length).sort((a, b) => keys[a] - keys[b] || a - b),
        (i) => rows[i],
      );
    };
    const sure = ranked(subset, subsetScores, -1).filter((row) => codes[row] < 0);
    const doubtful = ranked(rest, restScores, 1).filter((row) => !this.#outlier[row]);
    const half = Math.floor(Math.min(sure.length, doubtful.length) / 2);
    const pool = doubtful.slice(0, 2 * half).sort((a, b) => a - b);
    for (const leaving of sure.slice(0, half)) {
      await monitor.checkpoint();
      if (cover[leaving] < BARE) continue;
      const weights = this.#weightsTo(leaving);
      if (cover.some((total, i) => !inside[i] && total >= BARE && total - weights[i] < BARE)) continue;
      const entering = pool.reduce((barest, row) => (cover[row] < cover[barest] ? row : barest));
      pool.splice(pool.indexOf(entering), 1);
      inside[leaving] = 0;
      addScaled(cover, weights, -1);
      this.add(entering);
    }
  }

  /** Valid until the next call. */
  #weightsTo(row: number): Float64Array {
    const column = this.#column;
    this.#rows.compare(this.#X.sliceRows(row, row + 1), column);
    if (this.#sigma > 0) exp(column, -0.5 / this.#sigma ** 2, column);
    else column.set(column.map((square) => heat(square, 0)));
    column[row] = 0;
    return column;
  }
}

/** The largest score less the second largest. */
function lead(scores: Float64Array): number {
  const sorted = scores.slice().sort();
  return sorted[sorted.length - 1] - sorted[sorted.length - 2];
}
