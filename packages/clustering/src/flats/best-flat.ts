import { principalAxes, symmetricEigen } from '@twinfold/linalg';
import type { Flat } from '../core/flats.ts';
import type { FeatureSpace } from '../core/space.ts';

/** An eigenvalue of a scatter at most this share of the largest counts as 0. */
export const RANK_FLOOR = 1e-10;

/** The least-squares flat of this dimension through the rows, or of fewer if they span no more. */
export async function bestFlat(space: FeatureSpace, members: Int32Array, dimension: number): Promise<Flat> {
  const { monitor } = space.context;
  const width = space.features.columns;
  if (2 * dimension > width && members.length > width) {
    // A flat of many dimensions is shorter to describe by its normals.
    const { mean, scatter } = await space.spread(members);
    const { values, vectors } = await monitor.run(symmetricEigen, scatter);
    const spanned = Math.min(dimension, values.filter((value) => value > RANK_FLOOR * values[0]).length);
    return { kind: 'normals', center: mean, axes: vectors.sliceRows(spanned, width).clone(), offset: 0 };
  }
  const { mean, rows } = space.centered(members);
  const { vectors } = await monitor.run(principalAxes, rows, dimension, RANK_FLOOR);
  return { kind: 'span', center: mean, axes: vectors, offset: 0 };
}
