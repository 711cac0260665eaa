import { TwinfoldError } from '@twinfold/core';
import { defineClusterer, option } from '@twinfold/estimator';
import { flatsShape } from '../core/flats.ts';
import { clusterOptions } from '../core/options.ts';
import { fitFlats } from '../core/space.ts';
import { bestFlat } from './best-flat.ts';

/** k-flats clustering, after Tseng (2000): each cluster is the flat that fits its rows best. */
export class KFlats extends defineClusterer({
  id: 'kfc',
  name: 'k-flats clustering',
  summary:
    'Fits a line, a plane or a higher flat to each cluster. For rows that lie on flats; if they cross, use init "tangent".',
  problem: 'min Σ ‖(φ − μ) − VVᵀ(φ − μ)‖², where μ is the mean of a row’s cluster and V holds its top principal axes.',
  cost: 'O(np² + kp³) time per pass, for p columns or basis rows.',
  citation: 'Tseng, "Nearest q-flat to m points", 2000',
  options: {
    components: option.integer('Dimension of each flat: 1 for lines, 2 for planes.', {
      atLeast: 0,
      derived: '1, or 0 if there is one feature',
      grid: [1, 2, 3],
    }),
    ...clusterOptions,
  },
  shape: flatsShape,
  fit: ({ X }, options, context) =>
    fitFlats(X, options, context, (space) => {
      const width = space.features.columns;
      const { components = Math.min(1, width - 1) } = options;
      if (components >= width) {
        throw new TwinfoldError(
          'invalid-option',
          `components is ${components}, but a flat among ${width} features has at most ${width - 1} dimensions.`,
        );
      }
      return (members) => bestFlat(space, members, components);
    }),
}) {}
