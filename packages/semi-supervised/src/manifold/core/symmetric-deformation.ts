// (I + MK)⁻¹M = P·S⁻¹·P with P = L^⌈p/2⌉ and S = PKP + I/ratio, or PKP + L/ratio if p is odd. S is symmetric and made by
// sparse products, so a Cholesky factor does the work of an LU at half the cost.
import { type Steps, sum } from '@twinfold/core';
import { applyPower } from '@twinfold/graphs/internal';
import { addScaled, DenseMatrix } from '@twinfold/linalg';
import {
  Block,
  factorInPlace,
  gemm,
  mirrorLower,
  parallel,
  simd,
  solveRows,
  stepsWithScratch,
} from '@twinfold/linalg/simd';
import type { Deformed, Smoothness } from './deformation.ts';

/** The relative error in K̃ beyond which this form is not used. */
const MOST_ERROR = 1e-7;

/** Undefined where rounding would show, or where K is indefinite. */
export function deformSymmetric(
  K: DenseMatrix,
  { laplacian, power, ratio }: Smoothness,
  labelled: Int32Array,
): Steps<Deformed | undefined> {
  const [size, count, half, odd] = [K.rows, labelled.length, Math.ceil(power / 2), power % 2 === 1];
  const { rowStarts, columnIndices, values } = laplacian;
  return stepsWithScratch(function* (scratch) {
    const sparse = [
      scratch.copyInt32(rowStarts).byteOffset,
      scratch.copyInt32(columnIndices).byteOffset,
      scratch.copy(values).byteOffset,
    ] as const;
    let [system, spare] = [scratch.copy(K.data), scratch.float64(size * size)];
    for (let done = 0; done < half; done++) {
      parallel(
        'multiplySparseRows',
        Math.ceil(size / 4),
        8 * size * values.length,
        spare.byteOffset,
        system.byteOffset,
        size,
        size,
        ...sparse,
        size,
      );
      [system, spare] = [spare, system];
      yield;
    }
    const cross = scratch.copy(new DenseMatrix(size, size, system).selectRows(labelled).data);
    for (let done = 1; done <= half; done++) {
      for (let i = 0; i < size; i++) {
        const length = done === half ? i + 1 : size;
        spare.fill(0, i * size, i * size + length);
        for (let at = rowStarts[i]; at < rowStarts[i + 1]; at++)
          simd().addScaled(
            spare.byteOffset + 8 * i * size,
            system.byteOffset + 8 * columnIndices[at] * size,
            values[at],
            length,
          );
      }
      [system, spare] = [spare, system];
      yield;
    }

    const degree = values.reduce((a, b) => Math.max(a, b), 0);
    // Rounding in S acts as an error of noise·ratio in I, or of noise·ratio² in M; the latter is magnified by K.
    const largest = K.diagonal().reduce((a, b) => Math.max(a, b)) * degree ** (2 * half);
    const noise = 1e-14 * (largest + degree / ratio);
    if (!(noise * ratio * (odd ? ratio * sum(K.diagonal()) : 1) < MOST_ERROR)) return undefined;
    for (let i = 0; i < size; i++) {
      system[i * size + i] += odd ? noise : 1 / ratio;
      for (let at = rowStarts[i]; odd && at < rowStarts[i + 1]; at++)
        system[i * size + columnIndices[at]] += values[at] / ratio;
    }
    const factor = Block.on(system, size, size);
    if (!(yield* factorInPlace(factor))) return undefined;
    const whitened = Block.on(cross, count, size);
    yield* solveRows(whitened, factor);
    const gram = scratch.copy(K.selectRows(labelled).selectColumns(labelled).data);
    yield* gemm(Block.on(gram, count, count), whitened, whitened, { alpha: -1, add: true, lower: true });
    mirrorLower(Block.on(gram, count, count));
    yield* solveRows(whitened, factor.transposed(), true);
    const basis = new DenseMatrix(count, size);
    for (const [k, row] of labelled.entries()) {
      addScaled(basis.row(k), applyPower(laplacian, half, cross.subarray(k * size, (k + 1) * size)), -1);
      basis.data[k * size + row] += 1;
    }
    return { gram: new DenseMatrix(count, count, gram.slice()), basis };
  });
}
