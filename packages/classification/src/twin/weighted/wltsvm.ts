import { defineBinaryClassifier } from '@twinfold/estimator';
import { boxQpOptions, planePairShape } from '@twinfold/estimator/internal';
import { degrees, edgeLengths, splitByClass, weighEdges } from '@twinfold/graphs';
import { problemNeighbors } from '../core/neighbors.ts';
import { neighborOptions, penaltyOption, ridgeOption } from '../core/options.ts';
import { planeOptions } from '../core/planes.ts';
import { borderPlanes } from './border-planes.ts';

/** The weighted twin SVM with local information of Ye, Zhao, Gao and Zheng (2012). */
export class WeightedLocalTwinSvm extends defineBinaryClassifier({
  id: 'wltsvm',
  name: 'Weighted twin support vector machine with local information',
  summary:
    'A twin SVM that weighs a row by its neighbours of the same class, and keeps only border rows as constraints. The baseline for rknn-tsvm.',
  problem:
    'For each class: min ½ Σ dᵢ(Pᵢz)² + (ridge/2)‖z‖² + c Σ max(0, 1 + Nⱼz), where dᵢ counts a row’s edges within its class, and N holds the other class’s rows that have an edge to this one.',
  cost: 'O(n²d) for exact neighbours, then as tsvm with a smaller dual; O(nk + np) memory.',
  citation:
    'Ye, Zhao, Gao and Zheng, "Weighted twin support vector machines with local information and its application", 2012',
  departures: ['A class with no border row keeps all its rows as constraints, since the other plane would be zero.'],
  options: {
    c: { ...penaltyOption, description: 'Slack penalty of both planes.' },
    ridge: { ...ridgeOption, grid: undefined },
    ...neighborOptions,
    ...planeOptions,
    ...boxQpOptions,
  },
  shape: planePairShape,
  async fit(problem, options, context) {
    const neighbors = await problemNeighbors(problem, options.neighbors, context, options.neighborSearch);
    const { weights } = weighEdges(edgeLengths(neighbors), { edgeWeight: 'binary' });
    const { within, between } = splitByClass(
      weights,
      problem.signs.map((sign) => sign + 1),
    );
    const surroundings = { density: degrees(within), borders: degrees(between).map(Math.sign) };
    return borderPlanes(problem, surroundings, { penalty: options.c, ridgeOf: () => options.ridge }, options, context);
  },
}) {}
