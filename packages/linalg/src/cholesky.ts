import { type Steps, TwinfoldError } from '@twinfold/core';
import { interruptible } from '@twinfold/core/internal';
import { requireSize } from './checks.ts';
import { DenseMatrix } from './dense-matrix.ts';
import { bandRows } from './products.ts';
import { Block } from './simd/block.ts';
import { type Scratch, stepsWithScratch } from './simd/scratch.ts';
import { factorInPlace, solveRows } from './simd/triangular.ts';

/**
 * The lower triangular L with L·Lᵀ = A + diag(shift), or undefined if that is not positive definite.
 * Only the lower triangle of A is read.
 */
export const cholesky = interruptible(function* (
  a: DenseMatrix,
  shift: number | Float64Array = 0,
): Steps<DenseMatrix | undefined> {
  const size = a.rows;
  requireSize('A row of a square matrix', a.columns, size);
  return yield* stepsWithScratch(function* (scratch) {
    const work = scratch.copy(a.data);
    for (let i = 0; i < size; i++) work[i * size + i] += typeof shift === 'number' ? shift : shift[i];
    if (!(yield* factorInPlace(Block.on(work, size, size)))) return undefined;
    const factor = new DenseMatrix(size, size);
    for (let i = 0; i < size; i++) factor.data.set(work.subarray(i * size, i * size + i + 1), i * size);
    return factor;
  });
});

/** The factor of A + ridge·I, with the ridge raised tenfold for as long as rounding makes the factorisation fail. */
export const ridgedCholesky = interruptible(function* (
  a: DenseMatrix,
  ridge: number,
): Steps<{ factor: DenseMatrix; ridge: number }> {
  const largest = a.diagonal().reduce((most, value) => Math.max(most, value), Number.MIN_VALUE);
  for (let used = ridge; used < Infinity; used = Math.max(10 * used, 1e-17 * largest, 1e-300)) {
    const factor = yield* cholesky.steps(a, used);
    if (factor) return { factor, ridge: used };
    if (!(used < largest)) break;
  }
  throw new TwinfoldError(
    'numerical-failure',
    'A matrix could not be factored: its entries overflow. Standardise the columns.',
  );
});

/** L⁻¹·b */
export function solveLower(factor: DenseMatrix, b: Float64Array): Float64Array {
  const { rows: size, data } = factor;
  requireSize('The right-hand side', b.length, size);
  const x = b.slice();
  for (let i = 0; i < size; i++) {
    let rest = x[i];
    for (let j = 0, at = i * size; j < i; j++) rest -= data[at++] * x[j];
    x[i] = rest / data[i * size + i];
  }
  return x;
}

/** L⁻ᵀ·b */
export function solveLowerTransposed(factor: DenseMatrix, b: Float64Array): Float64Array {
  const { rows: size, data } = factor;
  requireSize('The right-hand side', b.length, size);
  const x = b.slice();
  for (let i = size - 1; i >= 0; i--) {
    const solved = x[i] / data[i * size + i];
    x[i] = solved;
    for (let j = 0, at = i * size; j < i; j++) x[j] -= data[at++] * solved;
  }
  return x;
}

/** A⁻¹·b, given the Cholesky factor of A. */
export function solveCholesky(factor: DenseMatrix, b: Float64Array): Float64Array {
  return solveLowerTransposed(factor, solveLower(factor, b));
}

type Pass = 'lower' | 'upper';

function solveEachRow(factor: DenseMatrix, b: DenseMatrix, passes: readonly Pass[]): Steps<DenseMatrix> {
  requireSize('A right-hand side', b.columns, factor.rows);
  return stepsWithScratch((scratch) => solveBands(scratch, factor, b, passes));
}

function* solveBands(
  scratch: Scratch,
  factor: DenseMatrix,
  b: DenseMatrix,
  passes: readonly Pass[],
): Steps<DenseMatrix> {
  const solution = new DenseMatrix(b.rows, b.columns);
  const lower = Block.on(scratch.copy(factor.data), factor.rows, factor.rows);
  const height = Math.min(b.rows, bandRows(b.columns));
  const band = scratch.float64(height * b.columns);
  for (let top = 0; top < b.rows; top += height) {
    const { rows, data } = b.sliceRows(top, top + height);
    band.set(data);
    for (const pass of passes) {
      yield* solveRows(
        Block.on(band, rows, b.columns),
        pass === 'upper' ? lower.transposed() : lower,
        pass === 'upper',
      );
    }
    solution.data.set(band.subarray(0, data.length), top * b.columns);
    yield;
  }
  return solution;
}

/** B·L⁻ᵀ: `solveLower` for each row of B. This whitens the rows. */
export const solveLowerRows = interruptible((factor: DenseMatrix, b: DenseMatrix) =>
  solveEachRow(factor, b, ['lower']),
);

/** B·L⁻¹: `solveLowerTransposed` for each row of B. */
export const solveLowerTransposedRows = interruptible((factor: DenseMatrix, b: DenseMatrix) =>
  solveEachRow(factor, b, ['upper']),
);

/** B·A⁻¹: `solveCholesky` for each row of B. */
export const solveCholeskyRows = interruptible((factor: DenseMatrix, b: DenseMatrix) =>
  solveEachRow(factor, b, ['lower', 'upper']),
);
