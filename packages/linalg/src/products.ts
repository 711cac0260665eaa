import type { Steps } from '@twinfold/core';
import { interruptible } from '@twinfold/core/internal';
import { requireSize } from './checks.ts';
import { CsrMatrix } from './csr-matrix.ts';
import { DenseMatrix } from './dense-matrix.ts';
import type { AnyMatrix } from './matrix.ts';
import { Block } from './simd/block.ts';
import { gemm } from './simd/gemm.ts';
import { stepsWithScratch } from './simd/scratch.ts';
import { parallel } from './simd/threads.ts';
import { mirrorLower } from './simd/triangular.ts';

/** Tall matrices pass through scratch memory in bands of about 8 MiB. */
export function bandRows(columns: number): number {
  return Math.max(512, Math.ceil(2 ** 20 / Math.max(1, columns)));
}

/** A·B */
export const multiply = interruptible(function* (a: AnyMatrix, b: AnyMatrix): Steps<DenseMatrix> {
  requireSize('A row of the left factor', a.columns, b.rows);
  if (a instanceof CsrMatrix) return yield* sparseProduct(a, b);
  if (b instanceof CsrMatrix) return (yield* sparseProduct(b.transpose(), a.transpose())).transpose();
  return yield* denseProduct(a, b, false);
});

/** A·Bᵀ: the dot product of every row of A with every row of B. */
export const multiplyTransposed = interruptible(function* (a: AnyMatrix, b: AnyMatrix): Steps<DenseMatrix> {
  requireSize('A row of the left factor', a.columns, b.columns);
  if (a instanceof CsrMatrix) return yield* sparseProduct(a, b.transpose());
  if (b instanceof CsrMatrix) return yield* againstSparseRows(a, b);
  return yield* denseProduct(a, b, true);
});

function againstSparseRows(a: DenseMatrix, b: CsrMatrix): Steps<DenseMatrix> {
  return stepsWithScratch(function* (scratch) {
    const result = new DenseMatrix(a.rows, b.rows);
    const lists = [scratch.copyInt32(b.rowStarts), scratch.copyInt32(b.columnIndices), scratch.copy(b.values)];
    const [starts, indices, values] = lists.map((list) => list.byteOffset);
    const height = Math.min(a.rows, 4 * Math.ceil(2 ** 15 / Math.max(1, a.columns, b.rows)));
    const [band, out] = [scratch.float64(height * a.columns), scratch.float64(height * b.rows)];
    for (let top = 0; top < a.rows; top += height) {
      const { rows, columns, data } = a.sliceRows(top, top + height);
      band.set(data);
      const job = [out.byteOffset, band.byteOffset, rows, columns, starts, indices, values, b.rows] as const;
      parallel('multiplySparseRows', Math.ceil(rows / 4), 8 * rows * b.values.length, ...job);
      result.data.set(out.subarray(0, rows * b.rows), top * b.rows);
      yield;
    }
    return result;
  });
}

/** A·Aᵀ, at half the cost of a general product. */
export const rowProducts = interruptible(function* (a: AnyMatrix): Steps<DenseMatrix> {
  if (a instanceof CsrMatrix) return yield* sparseProduct(a, a.transpose());
  return yield* symmetricProduct(a.rows, a.columns === 0 ? [] : [a], false);
});

/** Aᵀ·diag(weights)·A, at half the cost of a general product. Weights are not negative and default to 1. */
export const columnProducts = interruptible(function* (a: AnyMatrix, weights?: Float64Array): Steps<DenseMatrix> {
  if (weights) requireSize('The vector of weights', weights.length, a.rows);
  if (a instanceof CsrMatrix) return yield* sparseProduct(a.transpose(), weights ? a.scaleRows(weights) : a);
  const height = bandRows(a.columns);
  function* bands(dense: DenseMatrix): Generator<DenseMatrix> {
    for (let top = 0; top < dense.rows; top += height) {
      const band = dense.sliceRows(top, top + height);
      yield weights ? band.scaleRows(weights.subarray(top, top + height).map(Math.sqrt)) : band;
    }
  }
  return yield* symmetricProduct(a.columns, bands(a), true);
});

function denseProduct(a: DenseMatrix, b: DenseMatrix, transposed: boolean): Steps<DenseMatrix> {
  return stepsWithScratch(function* (scratch) {
    const product = new DenseMatrix(a.rows, transposed ? b.rows : b.columns);
    if (product.data.length === 0 || a.columns === 0) return product;
    const right = Block.on(scratch.copy(b.data), b.rows, b.columns);
    const height = Math.min(a.rows, bandRows(Math.max(a.columns, product.columns)));
    const left = scratch.float64(height * a.columns);
    const out = scratch.float64(height * product.columns);
    for (let top = 0; top < a.rows; top += height) {
      const { rows, data } = a.sliceRows(top, top + height);
      left.set(data);
      yield* gemm(
        Block.on(out, rows, product.columns),
        Block.on(left, rows, a.columns),
        transposed ? right : right.transposed(),
      );
      product.data.set(out.subarray(0, rows * product.columns), top * product.columns);
    }
    return product;
  });
}

/** The sum over the bands of B·Bᵀ, or of Bᵀ·B if `transposed`. */
function symmetricProduct(size: number, bands: Iterable<DenseMatrix>, transposed: boolean): Steps<DenseMatrix> {
  return stepsWithScratch(function* (scratch) {
    const product = new DenseMatrix(size, size);
    if (size === 0) return product;
    const total = scratch.zeros(size * size);
    const block = Block.on(total, size, size);
    for (const band of bands) {
      yield* stepsWithScratch((inner) => {
        const copy = Block.on(inner.copy(band.data), band.rows, band.columns);
        const factor = transposed ? copy.transposed() : copy;
        return gemm(block, factor, factor, { add: true, lower: true });
      });
    }
    mirrorLower(block);
    product.data.set(total);
    return product;
  });
}

function* sparseProduct(a: CsrMatrix, b: AnyMatrix): Steps<DenseMatrix> {
  const product = new DenseMatrix(a.rows, b.columns);
  const height = Math.ceil(2 ** 16 / Math.max(1, b.columns));
  for (let top = 0; top < a.rows; top += height) {
    a.sliceRows(top, top + height).multiplyInto(b, product.data.subarray(top * b.columns));
    yield;
  }
  return product;
}
