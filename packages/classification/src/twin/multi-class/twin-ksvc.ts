import { defineClassifier } from '@twinfold/estimator';
import { ternaryOptions, ternaryPlanes, VOTING_DEPARTURE } from './ternary-planes.ts';
import { ternaryShape } from './ternary-shape.ts';

/** The twin multi-class SVM of Xu, Guo and Wang (2013). */
export class TwinKSvc extends defineClassifier({
  id: 'twin-ksvc',
  name: 'Twin multi-class support vector machine',
  summary:
    'Fits each pair of classes with the remaining rows held away from both planes. The first natively multi-class twin to try.',
  problem:
    'For each ordered pair of classes, with P the first one’s design rows: min ½‖Pz‖² + (ridge/2)‖z‖² + c1 Σ_rival max(0, 1 + g) + c2 Σ_rest max(0, 1 − epsilon + g).',
  cost: 'For K classes, K factorisations of O(np² + p³) and K(K − 1) box QPs.',
  citation: 'Xu, Guo and Wang, "A twin multi-class classification support vector machine", 2013',
  departures: [VOTING_DEPARTURE],
  options: ternaryOptions,
  shape: ternaryShape,
  async fit(data, options, context) {
    const { state, objective } = await ternaryPlanes(data, options, context);
    return { state, details: { objective } };
  },
}) {}
