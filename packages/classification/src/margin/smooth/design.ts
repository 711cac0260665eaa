import { type FitCache, indicesWhere, type Monitor, pick } from '@twinfold/core';
import type { Kernel } from '@twinfold/kernels';
import { designRows, kernelKey } from '@twinfold/kernels/internal';
import { type AnyMatrix, addScaled, columnProducts, DenseMatrix } from '@twinfold/linalg';

/** Beyond this many entries the kernel block is not held, but recomputed in bands of that size over 16. */
const MOST_HELD = 2 ** 27;

/** The rows φ(x) = [K(x, Cᵀ), 1], or [x, 1]. */
export interface Design {
  rows: number;
  columns: number;
  /** φ·z */
  values(z: Float64Array): Promise<Float64Array>;
  /** φᵀ·weights */
  combine(weights: Float64Array): Promise<Float64Array>;
  /** φᵀ·diag(weights)·φ, for weights of any sign. Rows of weight 0 cost nothing. */
  products(weights: Float64Array): Promise<DenseMatrix>;
  select(rows: Int32Array): Promise<AnyMatrix>;
}

/** `name` tells this basis from others in the cache, which must belong to X. */
export async function designOf(
  kernel: Kernel,
  X: AnyMatrix,
  basis: AnyMatrix,
  name: string,
  monitor: Monitor,
  cache: FitCache,
): Promise<Design> {
  const linear = kernel.name === 'linear';
  const columns = 1 + (linear ? X.columns : basis.rows);
  const key = `design ${kernelKey(kernel)} ${name}`;
  const compute = (rows: AnyMatrix): Promise<AnyMatrix> => monitor.run(designRows, kernel, rows, basis);
  const held = linear || X.rows * columns <= MOST_HELD ? await cache.remember(key, () => compute(X)) : undefined;
  const select = async (rows: Int32Array): Promise<AnyMatrix> => held?.selectRows(rows) ?? compute(X.selectRows(rows));
  const height = Math.ceil(MOST_HELD / 16 / Math.min(columns, 4096));
  async function* bands(rows: Int32Array): AsyncGenerator<[Int32Array, AnyMatrix]> {
    for (let top = 0; top < rows.length; top += height) {
      const band = rows.subarray(top, top + height);
      await monitor.checkpoint();
      yield [band, rows.length === X.rows && held ? held.sliceRows(top, top + height) : await select(band)];
    }
  }
  const products = async (weights: Float64Array): Promise<DenseMatrix> => {
    const total = new DenseMatrix(columns, columns);
    for (const sign of [1, -1]) {
      for await (const [rows, band] of bands(indicesWhere(weights, (weight) => sign * weight > 0)))
        addScaled(total.data, (await monitor.run(columnProducts, band, pick(weights, rows).map(Math.abs))).data, sign);
    }
    return total;
  };
  return {
    rows: X.rows,
    columns,
    select,
    async values(z) {
      if (held) return held.multiplyVector(z);
      const values = new Float64Array(X.rows);
      for await (const [rows, band] of bands(indicesWhere(values, () => true)))
        values.set(band.multiplyVector(z), rows[0]);
      return values;
    },
    async combine(weights) {
      if (held) return held.combineRows(weights);
      const total = new Float64Array(columns);
      for await (const [rows, band] of bands(indicesWhere(weights, (weight) => weight !== 0)))
        addScaled(total, band.combineRows(pick(weights, rows)), 1);
      return total;
    },
    async products(weights) {
      if (!weights.every((weight) => weight === weights[0])) return products(weights);
      // The first step weighs all rows alike, whatever the labels and c.
      const plain = await cache.remember(`${key} products`, () => products(weights.map(() => 1)));
      return new DenseMatrix(
        columns,
        columns,
        plain.data.map((entry) => entry * weights[0]),
      );
    },
  };
}
