import { defineClusterer, option } from '@twinfold/estimator';
import { flatsShape } from '../core/flats.ts';
import { qpClusterOptions } from '../core/options.ts';
import { fitFlats } from '../core/space.ts';
import { boundedPlane } from './bounded-plane.ts';

/** Twin support vector clustering, after Wang, Shao, Bai and Deng (2015). */
export class TwinSvc extends defineClusterer({
  id: 'twsvc',
  name: 'Twin support vector clustering',
  summary:
    'The first twin clusterer: a plane per cluster, with the other rows a margin away. A baseline; tbsvc regularises it.',
  problem: 'For each cluster, with f = w·φ + b: min ½ Σ_own f² + c Σ_others max(0, 1 − |f|).',
  cost: 'Per pass and cluster, O(np² + p³) time and a few box QPs of O(np) per sweep, for p columns or basis rows.',
  citation: 'Wang, Shao, Bai and Deng, "Twin support vector machine for clustering", 2015',
  departures: [
    'With a kernel the other rows all start on one side, since the least eigenvector of the scatter is then not unique.',
  ],
  options: {
    c: option.positive('Price of another cluster’s row within the margin.', { default: 0.1, grid: [0.01, 0.1, 1] }),
    ridge: option.positive('Added to the diagonal, so that the own rows’ products can be factored.', { default: 1e-4 }),
    ...qpClusterOptions,
  },
  shape: flatsShape,
  fit: ({ X }, options, context) =>
    fitFlats(X, options, context, (space) => (members) => boundedPlane(space, members, options.c, options.ridge)),
}) {}
