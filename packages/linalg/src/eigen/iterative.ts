import { Random, type Steps } from '@twinfold/core';
import { interruptible } from '@twinfold/core/internal';
import { requireSize } from '../checks.ts';
import { CsrMatrix } from '../csr-matrix.ts';
import { DenseMatrix } from '../dense-matrix.ts';
import type { AnyMatrix } from '../matrix.ts';
import { Block } from '../simd/block.ts';
import { gemm } from '../simd/gemm.ts';
import { PairwiseRows } from '../simd/pairwise-rows.ts';
import { simd } from '../simd/runtime.ts';
import { type Scratch, stepsWithScratch } from '../simd/scratch.ts';
import { type EigenOptions, type Eigenpairs, symmetricEigen } from './symmetric.ts';

/** A symmetric matrix known only by its products. */
export interface SymmetricOperator {
  size: number;
  /** The matrix times each row of `vectors`, as rows. */
  apply(vectors: DenseMatrix): DenseMatrix;
}

export interface IterativeEigenOptions extends EigenOptions {
  count: number;
  /** Directions to project out, such as a Laplacian's constant vector. They need not be orthonormal. */
  orthogonalTo?: readonly Float64Array[];
  /** On ‖Av − λv‖ / |λ|. Default 1e-8. */
  tolerance?: number;
  /** Restarts. Default 500. */
  maxIterations?: number;
  seed?: number;
}

export interface IterativeEigenpairs extends Eigenpairs {
  converged: boolean;
  iterations: number;
}

/** Residuals below this share of the matrix's norm are rounding. */
const ROUNDING = 1e-13;

/**
 * A few eigenpairs at one end of a large symmetric matrix, by block Lanczos with thick restarts. The block is as wide
 * as the number of pairs, so a repeated eigenvalue is found as often as it occurs.
 */
export const iterativeEigen = interruptible((a: AnyMatrix | SymmetricOperator, options: IterativeEigenOptions) =>
  stepsWithScratch((scratch) => lanczos(scratch, 'apply' in a ? a : operatorOf(scratch, a), options)),
);

function operatorOf(scratch: Scratch, a: AnyMatrix): SymmetricOperator {
  const size = a.rows;
  requireSize('A row of a square matrix', a.columns, size);
  if (a instanceof CsrMatrix) {
    const starts = scratch.copyInt32(a.rowStarts).byteOffset;
    const entries = [starts, scratch.copyInt32(a.columnIndices).byteOffset, scratch.copy(a.values).byteOffset] as const;
    return inScratch(scratch, size, ({ rows, data }, out) => {
      for (let chunk = 0; 4 * chunk < rows; chunk++)
        simd().multiplySparseRows(chunk, out.byteOffset, data.byteOffset, rows, size, ...entries, size);
    });
  }
  const packed = new PairwiseRows(scratch, a, 'product');
  return inScratch(scratch, size, (vectors, out) => packed.compare(vectors, out));
}

/** An operator that reads the solver's own block, which lies in scratch memory, and writes to one reused array. */
export function inScratch(
  scratch: Scratch,
  size: number,
  multiply: (vectors: DenseMatrix, out: Float64Array) => void,
): SymmetricOperator {
  let room = scratch.float64(0);
  return {
    size,
    apply(vectors) {
      if (room.length < vectors.data.length) room = scratch.float64(vectors.data.length);
      multiply(vectors, room);
      return new DenseMatrix(vectors.rows, size, room.subarray(0, vectors.data.length));
    },
  };
}

function* lanczos(
  scratch: Scratch,
  operator: SymmetricOperator,
  options: IterativeEigenOptions,
): Steps<IterativeEigenpairs> {
  const { size } = operator;
  const { end = 'largest', orthogonalTo = [], tolerance = 1e-8, maxIterations = 500, seed = 0 } = options;
  const width = 4 * Math.ceil(Math.max(1, options.count) / 4);
  const kept = width + Math.max(8, width);
  const planned = kept + Math.max(32, 4 * width);
  const capacity = Math.min(size, orthogonalTo.length + (2 * planned > size ? size : planned));
  const basis = new Basis(scratch, capacity, size, new Random(seed));
  for (const direction of orthogonalTo) basis.append(direction);
  const fixed = basis.count;
  const dimension = capacity - fixed;
  const count = Math.min(options.count, dimension);
  if (count === 0)
    return { values: new Float64Array(), vectors: new DenseMatrix(0, size), converged: true, iterations: 0 };

  const matrix = (rows: number, columns: number): DenseMatrix =>
    new DenseMatrix(rows, columns, scratch.float64(rows * columns));
  const blockOf = ({ data, rows, columns }: DenseMatrix): Block => Block.on(data, rows, columns);
  const vectors = basis.vectors.sliceRows(fixed, capacity);
  const images = matrix(dimension, size);
  const projected = matrix(dimension, dimension);
  const mixing = matrix(Math.min(kept, dimension), dimension);
  const mixed = matrix(mixing.rows, size);
  let norm = 0;
  for (let i = 0; i < Math.min(width, dimension); i++) basis.appendRandom();

  for (let iterations = 1, done = 0; ; iterations++) {
    while (done < dimension) {
      const block = vectors.sliceRows(done, basis.count - fixed);
      images.data.set(operator.apply(block).data, done * size);
      for (let i = 0; i < block.rows && basis.count < capacity; i++) {
        if (!basis.append(images.row(done + i), 3 * width)) basis.appendRandom();
      }
      done += block.rows;
      yield;
    }
    yield* gemm(blockOf(projected), blockOf(vectors), blockOf(images), { lower: true });
    const ritz = yield* symmetricEigen.steps(projected, { count: mixing.rows, end });
    norm = projected.diagonal().reduce((most, value) => Math.max(most, Math.abs(value)), norm);
    norm = Math.max(norm, Math.abs(ritz.values[0]));
    mixing.data.set(ritz.vectors.data);
    for (const rows of [vectors, images]) {
      yield* gemm(blockOf(mixed), blockOf(mixing), blockOf(rows).transposed());
      rows.data.set(mixed.data);
    }
    done = mixing.rows;
    basis.count = fixed + done;

    // What an image has outside the kept vectors is its residual; the residuals are the next block.
    let converged = true;
    for (let i = 0; i < count && capacity < size; i++) {
      mixed.data.set(images.row(i));
      converged &&= basis.project(mixed.row(0)) <= Math.max(tolerance * Math.abs(ritz.values[i]), ROUNDING * norm);
    }
    if (converged || iterations >= maxIterations) {
      return {
        values: ritz.values.slice(0, count),
        vectors: vectors.sliceRows(0, count).clone(),
        converged,
        iterations,
      };
    }
    for (let i = 0; i < width; i++) if (!basis.append(images.row(i))) basis.appendRandom();
  }
}

/** A growing set of orthonormal rows in scratch memory. */
class Basis {
  readonly vectors: DenseMatrix;
  count = 0;
  readonly #overlaps: Float64Array;
  readonly #random: Random;

  constructor(scratch: Scratch, capacity: number, size: number, random: Random) {
    this.vectors = new DenseMatrix(capacity, size, scratch.float64(capacity * size));
    this.#overlaps = scratch.float64(capacity);
    this.#random = random;
  }

  /** Removes from `x` (scratch memory) its part along the last `recent` rows, and returns the length that is left. */
  project(x: Float64Array, recent = this.count): number {
    const rows = Math.min(recent, this.count);
    const start = this.vectors.data.byteOffset + 8 * (this.count - rows) * x.length;
    const overlaps = this.#overlaps;
    simd().rowDots(0, rows, overlaps.byteOffset, start, rows, x.length, x.byteOffset);
    for (let i = 0; i < rows; i++) overlaps[i] = -overlaps[i];
    simd().addWeightedRows(x.byteOffset, start, rows, x.length, overlaps.byteOffset);
    return Math.sqrt(simd().dot(x.byteOffset, x.byteOffset, x.length));
  }

  /** Adds what is new in `direction`, if anything is. Most of what is not new lies along the last `recent` rows. */
  append(direction: Float64Array, recent = this.count): boolean {
    if (this.count === this.vectors.rows) return false;
    const x = this.vectors.row(this.count);
    x.set(direction);
    const whole = this.project(x, 0);
    // A pass that cancels much leaves rounding along the basis, and so needs another.
    for (let before = this.project(x, recent); before > 1e-15 * whole; ) {
      const length = this.project(x);
      if (length > 0.7 * before) {
        for (let i = 0; i < x.length; i++) x[i] /= length;
        this.count++;
        return true;
      }
      before = length;
    }
    return false;
  }

  appendRandom(): void {
    const direction = new Float64Array(this.vectors.columns);
    while (!this.append(direction.map(() => this.#random.uniform(-1, 1))));
  }
}
