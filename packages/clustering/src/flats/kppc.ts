import { defineClusterer, option } from '@twinfold/estimator';
import { symmetricEigen } from '@twinfold/linalg';
import { flatsShape, flatWithNormals } from '../core/flats.ts';
import { clusterOptions } from '../core/options.ts';
import { fitFlats, scatterAbout } from '../core/space.ts';

/** k-proximal plane clustering, after Shao et al. (2013): a plane near its own rows and far from the others. */
export class KProximalPlanes extends defineClusterer({
  id: 'kppc',
  name: 'k-proximal plane clustering',
  summary: 'Fits each cluster a hyperplane that is near its own rows and far from the rest. A baseline.',
  problem: 'For each cluster: min Σ_own (w·φ + b)² − c Σ_others (w·φ + b)², with ‖w‖ = 1.',
  cost: 'O(np² + kp³) time per pass, for p columns or basis rows.',
  citation: 'Shao, Bai, Wang, Hua and Deng, "Proximal plane clustering via eigenvalues", 2013',
  departures: [
    'c is capped at half the ratio of own rows to other rows: above that ratio the problem has no minimum in b.',
  ],
  options: {
    c: option.positive('Weight of the other clusters’ distance from the plane.', {
      default: 0.001,
      grid: [0.001, 0.01, 0.1],
    }),
    ...clusterOptions,
  },
  shape: flatsShape,
  fit: ({ X }, options, context) =>
    fitFlats(X, options, context, async (space) => {
      const all = await space.spread();
      return async (members) => {
        const own = await space.spread(members);
        const c = Math.min(options.c, (0.5 * own.count) / (all.count - own.count));
        // Weights of 1 on the own rows and −c on the others are 1 + c on the own rows and −c on all.
        const pull = (c * all.count) / ((1 + c) * own.count - c * all.count);
        const center = own.mean.map((entry, j) => entry + pull * (entry - all.mean[j]));
        const scatter = scatterAbout(center, [
          [1 + c, own],
          [-c, all],
        ]);
        const { vectors } = await context.monitor.run(symmetricEigen, scatter, { count: 1, end: 'smallest' });
        return flatWithNormals(center, [vectors.data]);
      };
    }),
}) {}
