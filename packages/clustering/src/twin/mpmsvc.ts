import { pick, range, sum, TwinfoldError } from '@twinfold/core';
import { defineClusterer, option } from '@twinfold/estimator';
import { addScaled, DenseMatrix, filled } from '@twinfold/linalg';
import { type Flat, flatOfPlane, flatsShape } from '../core/flats.ts';
import { qpClusterOptions } from '../core/options.ts';
import { type FeatureSpace, fitFlats } from '../core/space.ts';
import { solveDual } from './sides.ts';

const DEFAULT_NU = 0.7;

/** Multiple parametric-margin support vector clustering, after Jiang, Chen, Wang, Zhang and Shao (2021). */
export class ParametricMarginSvc extends defineClusterer({
  id: 'mpmsvc',
  name: 'Multiple parametric-margin support vector clustering',
  summary:
    'Gives each cluster a function that is near 1 on its rows and low on the rest. The cheapest plane method, and the least hurt by a poor start. Centre the data; not for clusters that cross.',
  problem: 'For each cluster, with f = w·φ + b: min ½(‖w‖² + b²) + c1 Σ_own |f − 1| + c2 Σ_others f.',
  cost: 'One box QP per cluster and pass: O(np) per sweep over all clusters, for p columns or basis rows.',
  citation: 'Jiang, Chen, Wang, Zhang and Shao, "Multiple parametric-margin support vector clustering", 2021',
  departures: [
    'c1 is scaled to the data and c2 set through nu, since most of the paper’s grid gives a constant f or a plane that leaves its rows.',
    'The dual box QP replaces the paper’s reweighting, and reaches the same optimum.',
  ],
  options: {
    c1: option.positive('Weight of the own rows’ absolute error.', {
      derived: '3·clusters / Σ(‖φ‖² + 1)',
    }),
    nu: option.positive('Sets c2 = nu·c1·(own rows)/(other rows) for each cluster.', {
      below: 1,
      derived: `${DEFAULT_NU}, unless c2 is given`,
      grid: [0.3, 0.7, 0.9],
      replacedBy: 'c2',
    }),
    c2: option.positive('Weight of pushing the other rows down; it replaces nu.', { derived: 'from nu' }),
    ...qpClusterOptions,
  },
  shape: flatsShape,
  checkOptions({ nu, c2 }) {
    if (nu !== undefined && c2 !== undefined)
      throw new TwinfoldError('invalid-option', 'mpmsvc takes nu or c2, not both: nu sets c2.');
  },
  async fit({ X }, options, context) {
    const constant = new Set<Flat>();
    const fit = await fitFlats(X, options, context, (space) => {
      const { features } = space;
      const { c1 = (3 * options.clusters) / (sum(features.squaredRowNorms()) + X.rows), nu = DEFAULT_NU } = options;
      const totals = Float64Array.from([...features.combineRows(filled(X.rows, 1)), X.rows]);
      // Each row's last multiplier, to start the next pass from.
      const multipliers = new Float64Array(X.rows);
      return async (members) => {
        const own = features.selectRows(members).appendColumn(1);
        const c2 = options.c2 ?? (nu * c1 * own.rows) / (X.rows - own.rows);
        const push = own.combineRows(filled(own.rows, 1)).map((total, j) => c2 * (totals[j] - total));
        const linear = own.multiplyVector(push).map((value) => -1 - value);
        const alpha = await solveDual(
          space,
          { hessian: { factor: own }, linear, lower: -c1, upper: c1 },
          pick(multipliers, members),
        );
        for (const [place, row] of members.entries()) multipliers[row] = alpha[place];
        const flat = flatOfPlane(addScaled(own.combineRows(alpha), push, -1), 1);
        if (isConstant(space, flat)) constant.add(flat);
        return flat;
      };
    });
    const { flats } = fit.state;
    const flatClusters = flats.flatMap((flat, cluster) => (constant.has(flat) ? [cluster] : []));
    if (flatClusters.length > 0) {
      context.report.warn(
        `The function of cluster ${flatClusters.join(', ')} is the same on every row. Use a larger nu or a smaller c1.`,
      );
    }
    const planes = DenseMatrix.fromRows(flats.map(({ axes, offset }) => [...axes.data, offset + 1]));
    return { ...fit, details: { ...fit.details, planes, flatClusters } };
  },
}) {}

function isConstant(space: FeatureSpace, { axes }: Flat): boolean {
  const f = space.project(range(space.features.rows), axes.data, 0);
  return f.reduce((a, b) => Math.max(a, b)) - f.reduce((a, b) => Math.min(a, b)) < 1e-6;
}
