import { DenseMatrix } from '@twinfold/linalg';

/** A copy whose columns have mean 0. */
export function centred(X: DenseMatrix): DenseMatrix {
  const means = X.columnMeans();
  return DenseMatrix.fromFunction(X.rows, X.columns, (i, j) => X.get(i, j) - means[j]);
}
