import { type Monitor, mean, sum, TwinfoldError } from '@twinfold/core';
import { stored } from '@twinfold/estimator';
import {
  type AnyMatrix,
  CsrMatrix,
  DenseMatrix,
  dot,
  filled,
  multiplyTransposed,
  principalAxes,
  rowProducts,
  symmetricEigen,
} from '@twinfold/linalg';
import { subtractFromRows } from '@twinfold/linalg/internal';
import * as v from 'valibot';

/** Takes rows to principal coordinates: (x − center)·axesᵀ; or, for wide sparse rows, (x·basisᵀ − center)·axesᵀ. */
export const projectionSchema = v.object({
  basis: v.optional(stored.sparse),
  center: stored.float64,
  axes: stored.dense,
});
export type Projection = v.InferOutput<typeof projectionSchema>;

/** The pool's principal coordinates under one scaling of the columns, of total variance 1. */
export interface View {
  readonly name: 'raw' | 'standard';
  readonly projection: Projection;
  readonly coordinates: DenseMatrix;
  readonly variances: Float64Array;
  /** How much its candidates count before any label is seen. */
  readonly prior: number;
}

const LEAST_VARIANCE = 1e-10;
/** Clusters and neighbours are looked for among this many leading coordinates. */
const LOCAL_WIDTH = 32;

export function project({ basis, center, axes }: Projection, rows: AnyMatrix): DenseMatrix {
  return multiplyTransposed(subtractFromRows(basis ? multiplyTransposed(rows, basis) : rows.toDense(), center), axes);
}

/** The first coordinates, each times its scale. */
export function rescale(coordinates: DenseMatrix, scales: Float64Array): DenseMatrix {
  const { rows, columns, data } = coordinates;
  const scaled = new DenseMatrix(rows, scales.length);
  for (let i = 0, at = 0; i < rows; i++)
    for (let j = 0; j < scales.length; j++) scaled.data[at++] = data[i * columns + j] * scales[j];
  return scaled;
}

/** These scales of the first coordinates, times whatever brings their total variance to 1. */
export function unitScales({ variances }: View, scales: Float64Array): Float64Array {
  const total = sum(scales.map((scale, j) => scale * scale * variances[j]));
  return scales.map((scale) => scale / Math.sqrt(total));
}

export function leadingScales(view: View, count = LOCAL_WIDTH): Float64Array {
  return unitScales(view, filled(Math.min(count, view.variances.length), 1));
}

/** The raw view divides all columns by one number, and the standard view each by its own deviation. */
export async function viewsOf(given: AnyMatrix, monitor: Monitor): Promise<View[]> {
  const pool = given instanceof CsrMatrix && given.columns > given.rows ? given : given.toDense();
  const variances = columnVariances(pool);
  const total = sum(variances);
  const varying = variances.filter((variance) => variance > 0).length;
  if (varying === 0)
    throw new TwinfoldError(
      'invalid-input',
      'No column varies, so nothing tells the rows apart. Add a column that does.',
    );
  const shares = variances.map((variance) => variance / total);
  const scalings = [
    // Raw counts for little when a few columns dominate.
    { name: 'raw', prior: 1 / (varying * dot(shares, shares)), scaleOf: () => total ** -0.5 },
    { name: 'standard', prior: 1, scaleOf: (variance: number) => (variance * varying) ** -0.5 },
  ] as const;
  const views: View[] = [];
  for (const { name, prior, scaleOf } of scalings) {
    const scales = variances.map((variance) => (variance > 0 ? scaleOf(variance) : 0));
    const projection = await (pool instanceof CsrMatrix
      ? axesAmongRows(pool, scales, monitor)
      : axesOf(pool, scales, monitor));
    const coordinates = project(projection, pool);
    views.push({ name, prior, projection, coordinates, variances: columnVariances(coordinates) });
    await monitor.checkpoint(views.length / scalings.length);
  }
  return views;
}

/** Measured from the first row, so that a constant column has exactly 0. */
function columnVariances(X: AnyMatrix): Float64Array {
  const columns = X.transpose();
  return new Float64Array(X.columns).map((_, j) => {
    const column = columns.sliceRows(j, j + 1).toDense().data;
    const first = column[0];
    for (let i = 0; i < column.length; i++) column[i] -= first;
    return Math.max(0, dot(column, column) / column.length - mean(column) ** 2);
  });
}

async function axesOf(pool: DenseMatrix, scales: Float64Array, monitor: Monitor): Promise<Projection> {
  const center = pool.columnMeans();
  const scaled = rescale(subtractFromRows(pool, center), scales);
  const { vectors } = await monitor.run(principalAxes, scaled, Math.min(pool.rows, pool.columns), LEAST_VARIANCE);
  return { center, axes: rescale(vectors, scales) };
}

/** The axes as combinations of the rows, which stay sparse. */
async function axesAmongRows(pool: CsrMatrix, scales: Float64Array, monitor: Monitor): Promise<Projection> {
  const scaled = (rows: CsrMatrix): CsrMatrix =>
    rows.withValues(rows.values.map((value, at) => value * scales[rows.columnIndices[at]]));
  const products = await monitor.run(rowProducts, scaled(pool));
  const center = products.columnMeans();
  const overall = mean(center);
  const centred = DenseMatrix.fromFunction(
    pool.rows,
    pool.rows,
    (i, j) => products.get(i, j) - center[i] - center[j] + overall,
  );
  const found = await monitor.run(symmetricEigen, centred);
  const values = found.values.filter((value) => value > LEAST_VARIANCE * pool.rows);
  const axes = found.vectors.sliceRows(0, values.length).scaleRows(values.map((value) => value ** -0.5));
  return { basis: scaled(scaled(pool)), center, axes };
}
