import { type Steps, TwinfoldError } from '@twinfold/core';
import { interruptible } from '@twinfold/core/internal';
import { type AnyMatrix, CsrMatrix, DenseMatrix } from '@twinfold/linalg';
import {
  Block,
  gemm,
  mirrorLower,
  multiplyPanels,
  PairwiseRows,
  packPanels,
  panelRoom,
  parallel,
  type Scratch,
  simd,
  stepsWithScratch,
} from '@twinfold/linalg/simd';
import type { Kernel } from './kernel.ts';

/** Prepares `rows` once; the function returned writes K(query, rows) into scratch memory. */
export function prepareKernel(
  scratch: Scratch,
  kernel: Kernel,
  rows: AnyMatrix,
): (query: AnyMatrix, out: Float64Array) => void {
  const targets = new PairwiseRows(scratch, rows, kernel.name === 'rbf' ? kernel : 'product');
  return (query, out) => {
    if (query.columns !== rows.columns) {
      throw new TwinfoldError(
        'invalid-input',
        `A kernel cannot compare rows of ${query.columns} columns with rows of ${rows.columns}.`,
      );
    }
    targets.compare(query, out);
    if (kernel.name === 'polynomial')
      simd().raiseAffine(out.byteOffset, query.rows * rows.rows, kernel.gamma, kernel.coef0, kernel.degree);
  };
}

/** Bands of about 2 MiB stay in cache between the product, the exponential and whatever reads them. */
const bandHeight = (a: AnyMatrix, b: AnyMatrix): number =>
  Math.min(a.rows, 4 * Math.max(8, Math.ceil(2 ** 16 / Math.max(b.rows, b.columns))));

/** K(A, B), then `spare` columns of ones. */
export const kernelMatrix = interruptible(function* (
  kernel: Kernel,
  a: AnyMatrix,
  b: AnyMatrix,
  spare: number = 0,
): Steps<DenseMatrix> {
  if (
    a === b &&
    spare === 0 &&
    kernel.name === 'rbf' &&
    a instanceof DenseMatrix &&
    a.rows >= 256 &&
    a.columns >= 64 &&
    a.rows <= 4096
  )
    return yield* symmetricRbf(kernel.gamma, a);
  const result = new DenseMatrix(a.rows, b.rows + spare);
  yield* stepsWithScratch(function* (scratch) {
    const compare = prepareKernel(scratch, kernel, b);
    const height = bandHeight(a, b);
    const band = scratch.float64(height * b.rows);
    for (let top = 0; top < a.rows; top += height) {
      const query = a.sliceRows(top, top + height);
      compare(query, band);
      for (let i = 0; i < query.rows; i++)
        result
          .row(top + i)
          .fill(1, b.rows)
          .set(band.subarray(i * b.rows, (i + 1) * b.rows));
      yield;
    }
  });
  return result;
});

/** On wide rows the products are most of the work, and symmetry halves them. It takes a second n × n block of scratch. */
function symmetricRbf(gamma: number, X: DenseMatrix): Steps<DenseMatrix> {
  const { rows, columns } = X;
  return stepsWithScratch(function* (scratch) {
    const [centred, norms, values] = [scratch.copy(X.data), scratch.float64(rows), scratch.zeros(rows * rows)];
    simd().addToRows(centred.byteOffset, rows, columns, scratch.copy(X.columnMeans()).byteOffset, -1);
    const [block, whole] = [Block.on(centred, rows, columns), Block.on(values, rows, rows)];
    yield* gemm(whole, block, block, { lower: true });
    for (let i = 0; i < rows; i++) norms[i] = values[i * rows + i];
    for (let i = 0; i < rows; i++)
      simd().finishDistances(
        0,
        1,
        values.byteOffset + 8 * i * rows,
        1,
        i + 1,
        rows,
        norms.byteOffset + 8 * i,
        norms.byteOffset,
        gamma,
      );
    mirrorLower(whole);
    return new DenseMatrix(rows, rows, values.slice());
  });
}

/** K(A, B)·Wᵀ, with one function per row of W. K passes in bands and is never held whole. */
export const kernelProduct = interruptible(function* (
  kernel: Kernel,
  a: AnyMatrix,
  b: AnyMatrix,
  weights: AnyMatrix,
): Steps<DenseMatrix> {
  if (weights.columns !== b.rows) {
    throw new TwinfoldError('invalid-input', `There are ${weights.columns} weights for ${b.rows} kernel rows.`);
  }
  const result = new DenseMatrix(a.rows, weights.rows);
  if (b.rows === 0) return result;
  yield* stepsWithScratch(function* (scratch) {
    const compare = prepareKernel(scratch, kernel, b);
    const height = bandHeight(a, b);
    const band = scratch.float64(height * b.rows);
    const out = scratch.float64(height * weights.rows);
    const weigh = prepareWeights(scratch, weights, height);
    for (let top = 0; top < a.rows; top += height) {
      const query = a.sliceRows(top, top + height);
      compare(query, band);
      weigh(Block.on(band, query.rows, b.rows), Block.on(out, query.rows, weights.rows));
      result.data.set(out.subarray(0, query.rows * weights.rows), top * weights.rows);
      yield;
    }
  });
  return result;
});

function prepareWeights(scratch: Scratch, weights: AnyMatrix, height: number): (band: Block, out: Block) => void {
  const { rows: count, columns: depth } = weights;
  // Packing a band costs more than a few functions do.
  if (weights instanceof DenseMatrix && count > 3) {
    const packed = packPanels(panelRoom(scratch, count, depth), Block.on(scratch.copy(weights.data), count, depth));
    const room = panelRoom(scratch, height, depth);
    return (band, out) => multiplyPanels(out, packPanels(room, band), packed);
  }
  const { rowStarts, columnIndices, values } = CsrMatrix.from(weights);
  const sparse = [
    scratch.copyInt32(rowStarts).byteOffset,
    scratch.copyInt32(columnIndices).byteOffset,
    scratch.copy(values).byteOffset,
  ] as const;
  return (band, out) =>
    parallel(
      'multiplySparseRows',
      Math.ceil(band.rows / 4),
      8 * band.rows * values.length,
      out.start,
      band.start,
      band.rows,
      depth,
      ...sparse,
      count,
    );
}
