import { sum } from '@twinfold/core';
import type { FitContext } from '@twinfold/estimator';
import {
  type AnyMatrix,
  addScaled,
  DenseMatrix,
  type Eigenpairs,
  iterativeEigen,
  multiply,
  multiplyTransposed,
  principalAxes,
} from '@twinfold/linalg';
import { subtractFromRows } from '@twinfold/linalg/internal';
import { NEGLIGIBLE, orient, type Projection, readOut } from '../core/gram.ts';
import { requireComponents, type SpectralOptions } from '../core/options.ts';

/** Above this many rows and columns both, products with X are cheaper than decomposing its scatter. */
const MOST_DENSE = 1000;

/** Projects the centred rows on their top principal axes. Components beyond the rank of X are 0. */
export async function principalComponents(
  X: AnyMatrix,
  options: SpectralOptions,
  context: FitContext,
): Promise<Projection> {
  const { components } = options;
  requireComponents(components, X.rows);
  const means = X.columnMeans();
  const { values, vectors } =
    X instanceof DenseMatrix && Math.min(X.rows, X.columns) <= Math.max(MOST_DENSE, 20 * components)
      ? await context.monitor.run(principalAxes, subtractFromRows(X, means), components, NEGLIGIBLE)
      : await axesByProducts(X, means, options, context);
  const weights = new DenseMatrix(components, X.columns);
  weights.data.set(vectors.data);
  const eigenvalues = new Float64Array(components).map((_, a) => (values[a] ?? 0) / X.rows);
  const readout = { weights, offsets: weights.multiplyVector(means).map((value) => -value) };
  return { readout, embedding: orient(readOut(readout, X), readout), eigenvalues };
}

/** The centring happens inside each product, so sparse rows stay sparse. */
async function axesByProducts(
  X: AnyMatrix,
  means: Float64Array,
  { components: count, tolerance, maxIterations, seed }: SpectralOptions,
  { monitor, report }: FitContext,
): Promise<Eigenpairs> {
  const apply = (axes: DenseMatrix): DenseMatrix => {
    const scores = subtractFromRows(multiplyTransposed(X, axes), axes.multiplyVector(means)).transpose();
    const images = multiply(scores, X);
    for (let a = 0; a < axes.rows; a++) addScaled(images.row(a), means, -sum(scores.row(a)));
    return images;
  };
  const found = await monitor.run(
    iterativeEigen,
    { size: X.columns, apply },
    { count, tolerance, maxIterations, seed },
  );
  const values = report.record(found, 'The eigensolver').values.filter((value) => value > NEGLIGIBLE * found.values[0]);
  return { values, vectors: found.vectors.sliceRows(0, values.length) };
}
