import { indicesWhere, requireMemory, type Steps } from '@twinfold/core';
import { type Kernel, kernelMatrix } from '@twinfold/kernels';
import { type AnyMatrix, type CsrMatrix, type DenseMatrix, multiply, symmetricEigen } from '@twinfold/linalg';

/** Functions that are orthonormal in the kernel's norm and orthogonal under Lᵖ: on them, both penalties are diagonal. */
export interface JointSpectrum {
  /** fᵀLᵖf of each function. */
  roughness: Float64Array;
  /** Functions × rows: their values. */
  values: DenseMatrix;
  /** Functions × rows: their kernel coefficients; or, if `onColumns`, their weights on the columns and the constant. */
  coefficients: DenseMatrix;
  onColumns: boolean;
}

const isNarrow = (kernel: Kernel, X: AnyMatrix): boolean => kernel.name === 'linear' && X.columns < X.rows;

export function requireSpectrumRoom(kernel: Kernel, X: AnyMatrix): void {
  const size = isNarrow(kernel, X) ? X.columns : X.rows;
  requireMemory(
    8 * size * (4 * X.rows + 5 * size),
    `Diagonalising the kernel of ${X.rows} rows`,
    'Use fewer rows, or the method lapesvr.',
  );
}

/** `intercept` adds 1 to every kernel value. */
export function* jointSpectrum(
  kernel: Kernel,
  X: AnyMatrix,
  intercept: boolean,
  L: CsrMatrix,
  power: number,
): Steps<JointSpectrum> {
  const { roots, inverse } = isNarrow(kernel, X)
    ? { roots: (intercept ? X.appendColumn(1) : X).toDense().transpose(), inverse: undefined }
    : yield* kernelRoots(kernel, X, intercept);
  let smoothed = roots.transpose();
  for (let done = 0; done < power; done++) smoothed = yield* multiply.steps(L, smoothed);
  const { values, vectors } = yield* symmetricEigen.steps(yield* multiply.steps(roots, smoothed));
  return {
    roughness: values.map((value) => Math.max(0, value)),
    values: yield* multiply.steps(vectors, roots),
    coefficients: inverse ? yield* multiply.steps(vectors, inverse) : vectors,
    onColumns: !inverse,
  };
}

/** K = rootsᵀ·roots, and inverse·K = roots. */
function* kernelRoots(
  kernel: Kernel,
  X: AnyMatrix,
  intercept: boolean,
): Steps<{ roots: DenseMatrix; inverse: DenseMatrix }> {
  const K = yield* kernelMatrix.steps(kernel, X, X);
  for (let at = 0; intercept && at < K.data.length; at++) K.data[at] += 1;
  const { values, vectors } = yield* symmetricEigen.steps(K);
  const kept = vectors.sliceRows(0, Math.max(1, indicesWhere(values, (value) => value > 1e-12 * values[0]).length));
  const lengths = values.map((value) => Math.sqrt(Math.max(0, value)));
  return {
    roots: kept.scaleRows(lengths),
    inverse: kept.scaleRows(lengths.map((length) => (length > 0 ? 1 / length : 0))),
  };
}
