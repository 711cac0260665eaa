import { defineClusterer, option } from '@twinfold/estimator';
import { addScaled, DenseMatrix, dot, filled, ridgedCholesky, solveCholesky } from '@twinfold/linalg';
import { type Flat, flatsShape, flatWithNormals } from '../core/flats.ts';
import { clusterOptions } from '../core/options.ts';
import { type FeatureSpace, fitFlats, type Spread, scatterAbout } from '../core/space.ts';
import { firstSigns, settleSigns } from './sides.ts';

/** Least squares projection twin support vector clustering, after Richhariya and Tanveer (2020). */
export class LeastSquaresProjectionTwinSvc extends defineClusterer({
  id: 'lsptsvc',
  name: 'Least squares projection twin support vector clustering',
  summary:
    'Gives each cluster an axis on which its rows fall near their mean and the others a unit away. For long or flat clusters when tbsvc is too slow.',
  problem:
    'For each cluster, with mean μ, scatter S and f = w·(φ − μ): min ½wᵀSw + (c1/2) Σ_others (1 − |f|)² + (c2/2)‖w‖².',
  cost: 'O(np² + kp³) time per pass, and O(np) per change of sides, for p columns or basis rows.',
  citation: 'Richhariya and Tanveer, "Least squares projection twin support vector clustering (LSPTSVC)", 2020',
  departures: [
    'The loop also stops on a cycle: relabelling can raise the objective, contrary to section 3.3.',
    'An axis is final when no row changes side, rather than when it moves by less than 0.001, which depends on the scale.',
    'With a kernel the other rows all start on one side, and the start uses the input rows.',
  ],
  options: {
    c1: option.positive('Weight of holding the other rows at distance 1.', { default: 0.1, grid: [0.01, 0.1, 1] }),
    c2: option.positive('Ridge on the axis.', { default: 1, grid: [0.01, 1, 100] }),
    ...clusterOptions,
  },
  shape: flatsShape,
  async fit({ X }, options, context) {
    const fit = await fitFlats(X, options, context, async (space) => {
      const all = await space.spread();
      return (members) => fitAxis(space, all, members, options);
    });
    const { flats } = fit.state;
    const axes = DenseMatrix.fromRows(flats.map((flat) => flat.axes.data));
    return {
      ...fit,
      details: { ...fit.details, axes, centers: DenseMatrix.fromRows(flats.map((flat) => flat.center)) },
    };
  },
}) {}

/** With B the other rows minus the mean, and s their sides: (S + c1·BᵀB + c2·I)·w = c1·Bᵀs. */
async function fitAxis(
  space: FeatureSpace,
  all: Spread,
  members: Int32Array,
  { c1, c2 }: { c1: number; c2: number },
): Promise<Flat> {
  const own = await space.spread(members);
  const { mean } = own;
  const others = space.others(members);
  const { factor } = await space.context.monitor.run(
    ridgedCholesky,
    scatterAbout(mean, [
      [1 - c1, own],
      [c1, all],
    ]),
    c2,
  );
  const f = new Float64Array(others.length);
  const project = (axis: Float64Array): Float64Array => space.project(others, axis, dot(axis, mean), f);

  // c1·Bᵀs, first for s = 1 and then kept up from the rows that change side.
  const { columns, data } = space.features;
  const pull = addScaled(all.mean.slice(), mean, -1).map((gap) => c1 * all.count * gap);
  const counted = filled(others.length, 1);
  const solve = (signs: Float64Array): Float64Array => {
    for (let i = 0; i < signs.length; i++) {
      if (signs[i] === counted[i]) continue;
      counted[i] = signs[i];
      const weight = 2 * c1 * signs[i];
      for (let j = 0, at = others[i] * columns; j < columns; j++) pull[j] += weight * (data[at++] - mean[j]);
    }
    return solveCholesky(factor, pull);
  };
  return flatWithNormals(mean, [await settleSigns(space, await firstSigns(space, own, project), solve, project)]);
}
