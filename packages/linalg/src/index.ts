export {
  cholesky,
  ridgedCholesky,
  solveCholesky,
  solveCholeskyRows,
  solveLower,
  solveLowerRows,
  solveLowerTransposed,
  solveLowerTransposedRows,
} from './cholesky.ts';
export { CsrMatrix } from './csr-matrix.ts';
export { DenseMatrix } from './dense-matrix.ts';
export {
  type IterativeEigenOptions,
  type IterativeEigenpairs,
  iterativeEigen,
  type SymmetricOperator,
} from './eigen/iterative.ts';
export { lowestEigen } from './eigen/lowest.ts';
export { principalAxes } from './eigen/principal-axes.ts';
export { type EigenOptions, type Eigenpairs, generalizedEigen, symmetricEigen } from './eigen/symmetric.ts';
export { type LuFactors, lu, solveLuRows } from './lu.ts';
export { type AnyMatrix, asMatrix, concatenate, type MatrixInput, stackRows } from './matrix.ts';
export { pairwise, squaredDistances } from './pairwise.ts';
export { columnProducts, multiply, multiplyTransposed, rowProducts } from './products.ts';
export { getThreads, setThreads } from './simd/threads.ts';
export { addScaled, dot, exp, filled, norm } from './vectors.ts';
