import { defineClassifier } from '@twinfold/estimator';
import {
  SEARCH_DEPARTURE,
  ternaryNeighborsOption,
  ternaryOptions,
  ternaryPlanes,
  VOTING_DEPARTURE,
} from './ternary-planes.ts';
import { ternaryShape } from './ternary-shape.ts';

/** The KNN-weighted multi-class twin SVM of Xu (2016). */
export class KnnWeightedMulticlassTwinSvm extends defineClassifier({
  id: 'kwmtsvm',
  name: 'KNN-weighted multi-class twin support vector machine',
  summary:
    'twin-ksvc with each row weighted by its neighbours, and only nearby outside rows kept. Its QPs are smaller; use it with a kernel.',
  problem:
    'As twin-ksvc, with ½ Σ dᵢ(Pᵢz)² for the degrees d in the class’s own neighbour graph, and the loss only on outside rows that are among the nearest of an own row.',
  cost: 'O(n²d) for the neighbours, then as twin-ksvc with smaller QPs.',
  citation: 'Xu, "K-nearest neighbor-based weighted multi-class twin support vector machine", 2016',
  departures: [VOTING_DEPARTURE, SEARCH_DEPARTURE],
  options: { ...ternaryOptions, neighbors: ternaryNeighborsOption },
  shape: ternaryShape,
  async fit(data, options, context) {
    const { state, objective } = await ternaryPlanes(data, options, context);
    return { state, details: { objective } };
  },
}) {}
