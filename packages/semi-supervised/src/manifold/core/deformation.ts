// The deformed kernel K̃(x, z) = k(x, z) − kₓᵀ(I + MK)⁻¹M k_z, with M = ratio·Lᵖ. Plain regularisation under K̃ is
// manifold regularisation under k.
import { requireMemory, type Steps, TwinfoldError } from '@twinfold/core';
import { applyPower } from '@twinfold/graphs/internal';
import {
  type AnyMatrix,
  addScaled,
  CsrMatrix,
  DenseMatrix,
  type LuFactors,
  lu,
  multiply,
  multiplyTransposed,
  ridgedCholesky,
  solveLuRows,
} from '@twinfold/linalg';
import { deformSymmetric } from './symmetric-deformation.ts';

/** M = ratio·laplacianᵖᵒʷᵉʳ. */
export interface Smoothness {
  laplacian: CsrMatrix;
  power: number;
  ratio: number;
}

/** K̃ on the labelled rows, and the way back: coefficients a on those rows become aᵀ·basis on all rows. */
export interface Deformed {
  gram: DenseMatrix;
  basis: DenseMatrix;
}

export function requireKernelRoom(rows: number): void {
  requireMemory(
    40 * rows ** 2,
    `Manifold regularisation on ${rows} rows`,
    'Use kernel "linear", or the method lapesvr.',
  );
}

/** The factors of I + MK. */
export function* factorDeformation(K: DenseMatrix, { laplacian, power, ratio }: Smoothness): Steps<LuFactors> {
  let system = K;
  for (let done = 0; done < power; done++) {
    const scaled = done === 0 ? laplacian.withValues(laplacian.values.map((value) => ratio * value)) : laplacian;
    system = yield* multiply.steps(scaled, system);
  }
  for (let i = 0; i < K.rows; i++) system.data[i * K.rows + i] += 1;
  // On kernel values near 1e16 the identity is rounded away, and has to be put back larger.
  const size = system.diagonal().reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  for (let i = 0; size > 1e12 && i < K.rows; i++) system.data[i * K.rows + i] += 1e-13 * size;
  const factors = yield* lu.steps(system);
  if (factors) return factors;
  throw new TwinfoldError(
    'numerical-failure',
    'The graph penalty overflows. Standardise the columns, or lower gammaI or laplacianPower.',
  );
}

export function* deform(K: DenseMatrix, smoothness: Smoothness, labelled: Int32Array): Steps<Deformed> {
  const symmetric = yield* deformSymmetric(K, smoothness, labelled);
  if (symmetric) return symmetric;
  const picks = DenseMatrix.fromFunction(labelled.length, K.rows, (k, i) => Number(labelled[k] === i));
  const basis = yield* solveLuRows.steps(yield* factorDeformation(K, smoothness), picks);
  const gram = yield* multiplyTransposed.steps(basis, K.selectRows(labelled));
  addScaled(gram.data, gram.transpose().data, 1);
  for (let at = 0; at < gram.data.length; at++) gram.data[at] /= 2;
  return { gram, basis };
}

const BAND_ENTRIES = 2 ** 24;

/** The Cholesky factor of I + XᵀMX: the linear K̃ is the dot product of rows whitened by it. */
export function* linearDeformation(X: AnyMatrix, { laplacian, power, ratio }: Smoothness): Steps<DenseMatrix> {
  const { rows, columns } = X;
  requireMemory(32 * columns ** 2, `A direct solve on ${columns} columns`, 'Use solver "cg", with a squared loss.');
  const transposed = X.transpose();
  const system = new DenseMatrix(columns, columns);
  const width = Math.ceil(BAND_ENTRIES / rows);
  for (let left = 0; left < columns; left += width) {
    let band = (
      width >= columns && !(X instanceof CsrMatrix) ? X : transposed.sliceRows(left, left + width).transpose()
    ).toDense();
    for (let done = 0; done < power; done++) band = yield* multiply.steps(laplacian, band);
    const block = (yield* multiply.steps(transposed, band)).transpose();
    system.data.set(
      block.data.map((value) => ratio * value),
      left * columns,
    );
  }
  return (yield* ridgedCholesky.steps(system, 1)).factor;
}

/** (I + XᵀMX)·w */
export function applyLinearDeformation(
  X: AnyMatrix,
  smoothness: Smoothness | undefined,
  w: Float64Array,
): Float64Array {
  if (!smoothness) return w.slice();
  const { laplacian, power, ratio } = smoothness;
  return addScaled(w.slice(), X.combineRows(applyPower(laplacian, power, X.multiplyVector(w))), ratio);
}
