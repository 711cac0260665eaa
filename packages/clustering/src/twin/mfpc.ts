import { sum } from '@twinfold/core';
import { defineClusterer, option } from '@twinfold/estimator';
import { addScaled, columnProducts, DenseMatrix, dot, norm } from '@twinfold/linalg';
import { flatsShape, flatWithNormals } from '../core/flats.ts';
import { qpClusterOptions } from '../core/options.ts';
import { type FeatureSpace, fitFlats } from '../core/space.ts';
import { type AxisPenalties, type AxisProblem, projectionAxis } from './projection-axis.ts';

/** Multiple flat projections clustering, after Bai, Shao, Chen, Wang and Deng (2021). */
export class MultipleFlatProjections extends defineClusterer({
  id: 'mfpc',
  name: 'Multiple flat projections clustering',
  summary:
    'Gives each cluster a few orthogonal axes on which its rows fall near their mean and the others far away. For lines, sheets and shells that cross, with init "tangent".',
  problem:
    'For each cluster and axis, orthogonal to the earlier ones, with f = w·(φ − μ): min ½‖w‖² + (c1/2) Σ_own f² + c2 Σ_others max(0, 1 − |f|) + (c3/2)|Σ_all (w·φ)² − 1|.',
  cost: 'Per pass, cluster and axis, O(np² + p³) time and a few box QPs, for p columns or basis rows.',
  citation: 'Bai, Shao, Chen, Wang and Deng, "Multiple flat projections for cross-manifold clustering", 2021',
  departures: [
    'The normalisation is a small penalty, as in (18): enforced, it keeps every hinge active and breaks up even the true clusters.',
    'For fixed sides, (18) is minimised exactly; the paper’s subproblem (22) is not a QP.',
    'Later axes are found in the complement of the earlier ones, since deflating the rows makes all first signs 0.',
    'The kernel form centres on the mean of the kernel rows, not on the image of the mean, which lies off a curve.',
  ],
  options: {
    components: option.integer('Axes per cluster; the flat has this many dimensions fewer than the features.', {
      atLeast: 1,
      derived: '2, or 1 with a kernel',
      grid: [1, 2],
    }),
    c1: option.positive('Weight of the own rows’ scatter.', { default: 10, grid: [1, 10] }),
    c2: option.positive('Price of another cluster’s row within the margin.', { default: 1, grid: [0.1, 1] }),
    c3: option.number('Weight of the normalisation.', { atLeast: 0, default: 0.1 }),
    ...qpClusterOptions,
  },
  shape: flatsShape,
  async fit({ X }, options, context) {
    const fit = await fitFlats(X, options, context, async (space) => {
      const moments = await context.monitor.run(columnProducts, space.features);
      const count = Math.min(options.components ?? (space.linear ? 2 : 1), moments.rows);
      return async (members) => {
        const { mean, scatter } = await space.spread(members);
        const others = space.relative(space.others(members), mean);
        return flatWithNormals(
          mean,
          await orthogonalAxes(space, { scatter, moments, others }, count, options, 1e-10 * trace(moments)),
        );
      };
    });
    const { flats } = fit.state;
    const centers = DenseMatrix.fromRows(flats.map(({ center }) => center));
    return { ...fit, details: { ...fit.details, projections: flats.map(({ axes }) => axes), centers } };
  },
}) {}

const trace = (matrix: DenseMatrix): number => sum(matrix.diagonal());

/** The first axis, and then the rest within its complement, while the rows have more than `floor` left there. */
async function orthogonalAxes(
  space: FeatureSpace,
  problem: AxisProblem,
  count: number,
  penalties: AxisPenalties,
  floor: number,
): Promise<Float64Array[]> {
  if (trace(problem.moments) <= floor) return [];
  const axis = await projectionAxis(space, problem, penalties);
  if (count === 1) return [axis];

  // The reflection I − uuᵀ turns the axis into the last coordinate, which is then dropped.
  const last = axis.length - 1;
  const length = norm(axis) || 1;
  const u = axis.map((entry) => entry / length);
  u[last] += u[last] < 0 ? -1 : 1;
  addScaled(u, u, Math.SQRT2 / norm(u) - 1);
  const reduce = (rows: DenseMatrix): DenseMatrix => {
    const along = rows.multiplyVector(u);
    return DenseMatrix.fromFunction(rows.rows, last, (i, j) => rows.get(i, j) - along[i] * u[j]);
  };
  const [scatter, moments] = [problem.scatter, problem.moments].map((square) => reduce(reduce(square).transpose()));
  const rest = await orthogonalAxes(
    space,
    { scatter, moments, others: reduce(problem.others) },
    count - 1,
    penalties,
    floor,
  );
  return [axis, ...rest.map((inner) => addScaled(Float64Array.from([...inner, 0]), u, -dot(inner, u)))];
}
