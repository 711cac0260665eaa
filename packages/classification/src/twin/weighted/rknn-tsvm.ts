import { defineBinaryClassifier, option } from '@twinfold/estimator';
import { boxQpOptions, planePairShape } from '@twinfold/estimator/internal';
import type { Neighbors } from '@twinfold/graphs';
import { filled } from '@twinfold/linalg';
import { problemNeighbors } from '../core/neighbors.ts';
import { neighborOptions, penaltyOption, regularizerOptions } from '../core/options.ts';
import { planeOptions } from '../core/planes.ts';
import { borderPlanes, type Surroundings } from './border-planes.ts';

/** Dudani's weights: the nearest neighbour counts 1, the k-th 0. */
function weighNeighbors({ rows, k, indices, distances }: Neighbors, signs: Float64Array): Surroundings {
  const density = filled(rows, 1);
  const borders = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    const [nearest, farthest] = [distances[i * k], distances[i * k + k - 1]];
    for (let at = i * k; at < (i + 1) * k; at++) {
      const weight = farthest > nearest ? (farthest - distances[at]) / (farthest - nearest) : 1;
      if (signs[indices[at]] === signs[i]) density[i] += weight;
      else if (weight > 0) borders[i] = 1;
    }
  }
  return { density, borders };
}

/** The regularised KNN-based twin SVM of Mir and Nasiri (2019). */
export class RegularizedKnnTwinSvm extends defineBinaryClassifier({
  id: 'rknn-tsvm',
  name: 'Regularised KNN-based twin support vector machine',
  summary:
    'A twin SVM whose planes fit the dense part of each class and avoid only the border of the other. Pick it when classes have stray rows, or the dual is too large.',
  problem:
    'For each class: min ½ Σ dᵢ(Pᵢz)² + (r/2)‖z‖² + c1 Σ max(0, 1 + Nⱼz), where dᵢ is 1 plus the distance weights of a row’s neighbours in its class, N holds the other class’s border rows, and r is c2 for class +1 and c3 for class −1.',
  cost: 'O(n²d) for exact neighbours or about O(n·k·d·log d) for LDMDBA, then as tsvm with a smaller dual; O(nk + np) memory.',
  citation: 'Mir and Nasiri, "An enhanced KNN-based twin support vector machine with stable learning rules", 2019',
  departures: [
    'Distances are measured from the row itself, as in Dudani’s rule: as printed, half the weights fall outside [0, 1].',
    'Neighbours are sought in input space whatever the kernel, so that one search serves a whole grid.',
    'A class with no border row keeps all its rows as constraints, since the other plane would be zero.',
  ],
  options: {
    c1: { ...penaltyOption, description: 'Slack penalty of both planes.' },
    c2: { ...regularizerOptions.c3, grid: [0.01, 0.1, 1] },
    c3: option.positive('Regulariser of the plane of class −1.', { sameAs: 'c2' }),
    ...neighborOptions,
    ...planeOptions,
    ...boxQpOptions,
  },
  shape: planePairShape,
  async fit(problem, options, context) {
    const { c1, c2, c3 } = options;
    const neighbors = await problemNeighbors(problem, options.neighbors, context, options.neighborSearch);
    return borderPlanes(
      problem,
      weighNeighbors(neighbors, problem.signs),
      { penalty: c1, ridgeOf: ({ sign }) => (sign > 0 ? c2 : c3) },
      options,
      context,
    );
  },
}) {}
