import { pick, range, type Steps, TwinfoldError } from '@twinfold/core';
import { interruptible } from '@twinfold/core/internal';
import { requireSize } from '../checks.ts';
import { cholesky, solveLowerRows, solveLowerTransposedRows } from '../cholesky.ts';
import { DenseMatrix } from '../dense-matrix.ts';
import { type Scratch, stepsWithScratch } from '../simd/scratch.ts';
import { parallel } from '../simd/threads.ts';
import { diagonalize, packedStart, type Sweeps, tridiagonalize } from './tridiagonal.ts';

export interface EigenOptions {
  /** How many pairs; by default, and at most, all. */
  count?: number;
  /** The end of the spectrum to start from, by value and not by magnitude. Default `largest`. */
  end?: 'largest' | 'smallest';
}

export interface Eigenpairs {
  /** From the chosen end inwards. */
  values: Float64Array;
  /** One eigenvector per **row**. */
  vectors: DenseMatrix;
}

const STRIP = 8;

/** Eigenvalues and orthonormal eigenvectors of a symmetric matrix. Only its lower triangle is read. */
export const symmetricEigen = interruptible(function* (
  a: DenseMatrix,
  { count = a.rows, end = 'largest' }: EigenOptions = {},
): Steps<Eigenpairs> {
  const size = a.rows;
  requireSize('A row of a square matrix', a.columns, size);
  return yield* stepsWithScratch(function* (scratch) {
    const triangle = scratch.float64(packedStart(size));
    for (let i = 0; i < size; i++) triangle.set(a.data.subarray(i * size, i * size + i + 1), packedStart(i));
    const scale = normalize(triangle);
    const matrix = yield* tridiagonalize(scratch, triangle, size);
    const sweeps = yield* diagonalize(scratch, matrix);
    const { diagonal } = matrix;
    const sign = end === 'largest' ? -1 : 1;
    const wanted = range(size)
      .sort((i, j) => sign * (diagonal[i] - diagonal[j]) || i - j)
      .slice(0, count);
    return {
      values: pick(diagonal, wanted).map((value) => value * scale),
      vectors: yield* eigenvectors(scratch, triangle, size, sweeps, wanted),
    };
  });
});

/** The pairs of A·v = λ·B·v, for symmetric A and positive definite B. Each v has vᵀBv = 1. */
export const generalizedEigen = interruptible(function* (
  a: DenseMatrix,
  b: DenseMatrix,
  options: EigenOptions = {},
): Steps<Eigenpairs> {
  const factor = yield* cholesky.steps(b);
  if (!factor) {
    throw new TwinfoldError(
      'numerical-failure',
      'The right-hand matrix of a generalised eigenproblem is not positive definite. Add a ridge to it.',
    );
  }
  const half = yield* solveLowerRows.steps(factor, a);
  const whitened = yield* solveLowerRows.steps(factor, half.transpose());
  const { values, vectors } = yield* symmetricEigen.steps(whitened, options);
  return { values, vectors: yield* solveLowerTransposedRows.steps(factor, vectors) };
});

/** Divides by a power of two near the largest entry, so that no square overflows, and returns it. */
function normalize(entries: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < entries.length; i++) largest = Math.max(largest, Math.abs(entries[i]));
  if (!Number.isFinite(largest)) {
    throw new TwinfoldError('numerical-failure', 'The entries of an eigenproblem overflow. Standardise the columns.');
  }
  const scale = largest > 0 ? 2 ** Math.floor(Math.log2(largest)) : 1;
  for (let i = 0; i < entries.length; i++) entries[i] /= scale;
  return scale;
}

/** Carries unit vectors back through the rotations, and then the reflectors. */
function* eigenvectors(
  scratch: Scratch,
  triangle: Float64Array,
  size: number,
  sweeps: Sweeps[],
  wanted: Int32Array,
): Steps<DenseMatrix> {
  // Vectors that were found at about the same time share a strip, which then skips all later sweeps.
  const order = range(wanted.length).sort((i, j) => wanted[i] - wanted[j]);
  const count = Math.ceil(wanted.length / STRIP);
  const strips = scratch.zeros(count * STRIP * size);
  const reach = scratch.int32(count);
  const startOf = (slot: number): number => (slot - (slot % STRIP)) * size + (slot % STRIP);
  order.forEach((vector, slot) => {
    strips[startOf(slot) + STRIP * wanted[vector]] = 1;
    reach[Math.floor(slot / STRIP)] = wanted[vector];
  });
  for (const { spans, angles, count: length, anglesUsed } of sweeps.reverse()) {
    const run = [reach.byteOffset, spans.byteOffset, length, angles.byteOffset + 8 * anglesUsed] as const;
    parallel('rotateStrip', count, 3 * anglesUsed * wanted.length, strips.byteOffset, size, ...run);
    yield;
  }
  for (let from = 0; from < size; from += 64) {
    const to = Math.min(size, from + 64);
    parallel('reflectStrip', count, 256 * to * wanted.length, strips.byteOffset, size, triangle.byteOffset, from, to);
    yield;
  }
  const vectors = new DenseMatrix(wanted.length, size);
  order.forEach((vector, slot) => {
    for (let i = 0, at = startOf(slot); i < size; i++, at += STRIP) vectors.data[vector * size + i] = strips[at];
  });
  return vectors;
}
