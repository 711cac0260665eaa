import { CsrMatrix } from '../csr-matrix.ts';
import type { AnyMatrix } from '../matrix.ts';
import { Block } from './block.ts';
import { multiplyPanels, type Panels, packPanels, panelRoom } from './gemm.ts';
import { simd } from './runtime.ts';
import { type Scratch, withScratch } from './scratch.ts';
import { parallel } from './threads.ts';

/** What is computed for a pair of rows: a·b, ‖a − b‖², or exp(−gamma‖a − b‖²). */
export type PairwiseRule = 'product' | 'distance' | { gamma: number };

/** Fixed rows, prepared once, against which any number of other rows are compared by GEMM. Sparse rows stay sparse. */
export class PairwiseRows {
  readonly count: number;
  readonly #rule: PairwiseRule;
  readonly #targets: Panels | CsrMatrix;
  readonly #norms: Float64Array;
  /** Dense rows are centred first, or ‖a‖² + ‖b‖² − 2a·b would cancel away on data far from the origin. */
  readonly #centre: Float64Array | undefined;

  constructor(scratch: Scratch, rows: AnyMatrix, rule: PairwiseRule) {
    this.count = rows.rows;
    this.#rule = rule;
    if (rows instanceof CsrMatrix) {
      this.#targets = rows.transpose();
      this.#norms = scratch.copy(rows.squaredRowNorms());
      return;
    }
    // Central entries rather than the means: whole numbers stay whole, and tied distances stay tied.
    if (rule !== 'product' && rows.rows > 0) this.#centre = scratch.copy(nearestToMean(rows.data, rows.columnMeans()));
    this.#norms = scratch.float64(rows.rows);
    this.#targets = this.#pack(
      rows.data,
      rows.rows,
      rows.columns,
      panelRoom(scratch, rows.rows, rows.columns),
      this.#norms,
    );
  }

  /** Fills `out` (scratch memory) with one row of `count` values per query row. */
  compare(query: AnyMatrix, out: Float64Array): void {
    const { rows, columns } = query;
    const { count } = this;
    const targets = this.#targets;
    withScratch((scratch) => {
      const norms = scratch.float64(rows);
      if (targets instanceof CsrMatrix) {
        CsrMatrix.from(query).multiplyInto(targets, out);
        norms.set(query.squaredRowNorms());
      } else {
        const packed = this.#pack(query.toDense().data, rows, columns, panelRoom(scratch, rows, columns), norms);
        multiplyPanels(Block.on(out, rows, count), packed, targets);
      }
      if (this.#rule === 'product') return;
      const gamma = this.#rule === 'distance' ? 0 : this.#rule.gamma;
      const chunkRows = Math.ceil(4096 / count);
      const block = [out.byteOffset, rows, count, count, norms.byteOffset, this.#norms.byteOffset] as const;
      parallel(
        'finishDistances',
        Math.ceil(rows / chunkRows),
        rows * count * (gamma ? 40 : 8),
        chunkRows,
        ...block,
        gamma,
      );
    });
  }

  #pack(data: Float64Array, rows: number, columns: number, room: Float64Array, norms: Float64Array): Panels {
    return withScratch((scratch) => {
      const copy = scratch.copy(data);
      if (this.#centre) {
        simd().addToRows(copy.byteOffset, rows, columns, this.#centre.byteOffset, -1);
        simd().rowSquaredNorms(norms.byteOffset, copy.byteOffset, rows, columns);
      }
      return packPanels(room, Block.on(copy, rows, columns));
    });
  }
}

/** For each column, the entry of the first rows that is nearest to its mean. */
function nearestToMean(data: Float64Array, means: Float64Array): Float64Array {
  const columns = means.length;
  const nearest = data.slice(0, columns);
  const end = Math.min(data.length, 64 * columns);
  for (let at = columns; at < end; at += columns) {
    for (let j = 0; j < columns; j++) {
      if (Math.abs(data[at + j] - means[j]) < Math.abs(nearest[j] - means[j])) nearest[j] = data[at + j];
    }
  }
  return nearest;
}
