import { range } from '@twinfold/core';
import { basisOption, defineClusterer } from '@twinfold/estimator';
import { principalAxes } from '@twinfold/linalg';
import { flatsShape } from '../core/flats.ts';
import { clusterOptions } from '../core/options.ts';
import { fitFlats } from '../core/space.ts';
import { bestFlat, RANK_FLOOR } from './best-flat.ts';

/** k-plane clustering, after Bradley and Mangasarian (2000): each cluster is the hyperplane that fits its rows best. */
export class KPlanes extends defineClusterer({
  id: 'kpc',
  name: 'k-plane clustering',
  summary:
    'Fits a hyperplane to each cluster. For rows that lie on hyperplanes; on ordinary tables it is well behind k-means.',
  problem: 'For each cluster: min Σ (w·φ + b)² over its rows, with ‖w‖ = 1.',
  cost: 'O(np² + kp³) time per pass, for p columns or basis rows.',
  citation: 'Bradley and Mangasarian, "k-plane clustering", 2000',
  departures: [
    'The planes lie within the span of the rows; otherwise a constant column would be one plane through them all.',
    'The kernel basis defaults to 20 rows: on a full one, a plane passes through all its rows and no row ever moves.',
  ],
  options: { ...clusterOptions, basis: { ...basisOption, default: 20 } },
  shape: flatsShape,
  fit: ({ X }, options, context) =>
    fitFlats(X, options, context, async (space) => {
      const { rows } = space.centered(range(X.rows));
      const { values } = await context.monitor.run(principalAxes, rows, rows.columns, RANK_FLOOR);
      return (members) => bestFlat(space, members, Math.max(0, values.length - 1));
    }),
}) {}
