import { type Monitor, range, TwinfoldError } from '@twinfold/core';
import {
  addScaled,
  CsrMatrix,
  columnProducts,
  type DenseMatrix,
  filled,
  generalizedEigen,
  multiply,
  multiplyTransposed,
  ridgedCholesky,
  solveLowerRows,
} from '@twinfold/linalg';

/** B: a column of the signs, which are 0 on the unlabelled rows, then a unit column for each of those. */
export function labellingBasis(signs: Float64Array): CsrMatrix {
  let columns = 1;
  const columnOf = Int32Array.from(signs, (sign) => (sign === 0 ? columns++ : 0));
  const values = signs.map((sign) => sign || 1);
  return CsrMatrix.fromEntries(signs.length, columns, range(signs.length), columnOf, values);
}

/** An orthonormal basis of the `count` labellings in the span of B with the least normalised cut of K. */
export async function spectralSubspace(
  gram: DenseMatrix,
  basis: CsrMatrix,
  count: number,
  monitor: Monitor,
): Promise<DenseMatrix> {
  const degrees = gram.multiplyVector(filled(gram.rows, 1));
  if (gram.data.some((entry) => entry < 0) || degrees.includes(0))
    throw new TwinfoldError(
      'invalid-option',
      'components needs a kernel with no negative value and no row of zeros. Use the rbf kernel, or leave components out.',
    );
  const spanned = basis.appendColumn(1);
  const across = spanned.transpose();
  const mass = await monitor.run(columnProducts, spanned, degrees);
  const affinity = await monitor.run(multiply, across, (await monitor.run(multiply, across, gram)).transpose());
  // The eigenvalues lie in [−1, 1]. Moving the constant's from 1 to −2 skips it even where 1 repeats.
  const constant = mass.row(basis.columns);
  for (const [i, entry] of constant.entries())
    addScaled(affinity.row(i), constant, (-3 * entry) / constant[basis.columns]);
  const { vectors } = await monitor.run(generalizedEigen, affinity, mass, { count });
  const directions = multiplyTransposed(basis, vectors.selectColumns(range(basis.columns)));
  const { factor } = await monitor.run(ridgedCholesky, await monitor.run(columnProducts, directions), 0);
  return monitor.run(solveLowerRows, factor, directions);
}
