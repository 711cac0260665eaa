import { DenseMatrix, dot, ridgedCholesky, solveLowerRows, solveLowerTransposed } from '@twinfold/linalg';
import { type Flat, flatOfPlane } from '../core/flats.ts';
import type { FeatureSpace } from '../core/space.ts';
import { firstSigns, hingeSolver, settleSigns } from './sides.ts';

/** With f = w·φ + b and u = [w; b]: min ½ Σ_own f² + penalty·Σ_others max(0, 1 − |f|) + (ridge/2)‖u‖². */
export async function boundedPlane(
  space: FeatureSpace,
  members: Int32Array,
  penalty: number,
  ridge: number,
): Promise<Flat> {
  const { monitor } = space.context;
  const own = await space.spread(members);
  const { count, mean, scatter } = own;
  const width = mean.length;
  const others = space.others(members);
  // HᵀH for H = [own rows, 1].
  const products = DenseMatrix.fromFunction(
    width + 1,
    width + 1,
    (i, j) => count * (mean[i] ?? 1) * (mean[j] ?? 1) + (i < width && j < width ? scatter.get(i, j) : 0),
  );
  const { factor } = await monitor.run(ridgedCholesky, products, ridge);
  const whitened = await monitor.run(solveLowerRows, factor, space.features.selectRows(others).appendColumn(1));
  const solve = hingeSolver(space, whitened, penalty);
  const f = new Float64Array(others.length);
  const plane = await settleSigns(
    space,
    await firstSigns(space, own, (normal) => space.project(others, normal, dot(normal, mean), f)),
    async (signs) => solveLowerTransposed(factor, await solve(signs)),
    (u) => space.project(others, u.subarray(0, width), -u[width], f),
  );
  return flatOfPlane(plane);
}
