import { defineClusterer, option } from '@twinfold/estimator';
import { flatsShape } from '../core/flats.ts';
import { qpClusterOptions } from '../core/options.ts';
import { fitFlats } from '../core/space.ts';
import { boundedPlane } from './bounded-plane.ts';

/** Twin bounded support vector clustering, after Bai, Shao, Wang and Li (2019). */
export class TwinBoundedSvc extends defineClusterer({
  id: 'tbsvc',
  name: 'Twin bounded support vector clustering',
  summary:
    'Fits each cluster a plane that keeps the other rows a margin away, on either side. For long groups that touch or cross.',
  problem: 'For each cluster, with f = w·φ + b: min ½ Σ_own f² + c1 Σ_others max(0, 1 − |f|) + (c2/2)(‖w‖² + b²).',
  cost: 'Per pass and cluster, O(np² + p³) time and a few box QPs of O(np) per sweep, for p columns or basis rows.',
  citation:
    'Bai, Shao, Wang and Li, "Clustering by twin support vector machine and least square twin support vector classifier with uniform output coding", 2019',
  departures: [
    'With a kernel the other rows all start on one side, since the least eigenvector of the scatter is then not unique.',
  ],
  options: {
    c1: option.positive('Price of another cluster’s row within the margin.', { default: 0.1, grid: [0.01, 0.1, 1] }),
    c2: option.positive('Regulariser of the plane.', { default: 1, grid: [0.1, 1, 10] }),
    ...qpClusterOptions,
  },
  shape: flatsShape,
  fit: ({ X }, options, context) =>
    fitFlats(X, options, context, (space) => (members) => boundedPlane(space, members, options.c1, options.c2)),
}) {}
