import type { Option } from '@twinfold/estimator';
import { basisOption, kernelOptions, type OptionsOf, option } from '@twinfold/estimator';
import { boxQpOptions } from '@twinfold/estimator/internal';
import type { Basis } from '@twinfold/kernels';
import * as v from 'valibot';

const STARTS = ['kmeans', 'nng', 'tangent', 'random'] as const;

const initSchema: v.GenericSchema<(typeof STARTS)[number] | readonly number[]> = v.union([
  v.picklist(STARTS),
  v.array(v.pipe(v.number(), v.safeInteger())),
]);

const basis: Option<Basis, Basis | undefined> = {
  ...basisOption,
  default: undefined,
  derived: '"full" up to 1000 rows, else 300',
};

/** The options of every clusterer. */
export const clusterOptions = {
  clusters: option.integer('Number of clusters.', { atLeast: 2, default: 2 }),
  init: option.other(
    'The start: k-means++, the neighbour graph’s components, local tangents (for shapes that cross), random or given labels.',
    initSchema,
    {
      expects: '"kmeans", "nng", "tangent", "random" or a cluster number for each row',
      choices: STARTS,
      default: 'kmeans',
    },
  ),
  neighbors: option.integer('Neighbours of a row in the nng and tangent starts.', {
    atLeast: 1,
    choices: ['auto'],
    derived: '1 for nng; for tangent "auto", which tries 4 to 30',
  }),
  restarts: option.integer('Runs of k-means in the start, of which the best is kept.', { atLeast: 1, default: 10 }),
  maxIterations: option.integer('Cap on the passes that refit the clusters and reassign the rows.', {
    atLeast: 1,
    default: 50,
  }),
  tolerance: option.positive('Largest projected gradient at which a QP stops, if the method has one.', {
    default: 1e-3,
  }),
  ...kernelOptions,
  kernel: { ...kernelOptions.kernel, default: 'linear' as const },
  gamma: { ...kernelOptions.gamma, grid: [0.25, 1, 8] },
  basis,
};

/** For the clusterers that solve box QPs. */
export const qpClusterOptions = { ...clusterOptions, solver: boxQpOptions.solver };

export type ClusterOptions = OptionsOf<typeof qpClusterOptions>;
