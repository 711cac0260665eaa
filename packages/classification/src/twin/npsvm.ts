import { sum } from '@twinfold/core';
import { defineBinaryClassifier } from '@twinfold/estimator';
import { planePairShape } from '@twinfold/estimator/internal';
import { tubeDuals, tubeOptions } from './core/tube-planes.ts';

/** The nonparallel SVM, after Tian, Qi, Ju, Shi and Liu (2014). */
export class NonparallelSvm extends defineBinaryClassifier({
  id: 'npsvm',
  name: 'Nonparallel support vector machine',
  summary:
    'Two planes, each holding its class in a tube. A true kernel machine: sparse, with no basis and no factorisation.',
  problem:
    'For each class, with g(x) = w·φ(x) + b: min ½(‖w‖² + b²) + c1 Σ_own max(0, |g| − epsilon) + c2 Σ_other max(0, 1 + g); c3 and c4 for class −1.',
  cost: 'Linear: O(nd) a pass. With a kernel: O(n²) memory, and as much time a pass.',
  citation: 'Tian, Qi, Ju, Shi and Liu, "Nonparallel support vector machines for pattern classification", 2014',
  departures: [
    'The bias is penalised, as in the restatement by Liu and Xu (2022), so the dual is a box QP with no equality.',
  ],
  options: tubeOptions,
  shape: planePairShape,
  async fit(problem, options, context) {
    const { duals, objective } = await tubeDuals(problem, options, context);
    const [negative, positive] = duals.map((weights) => ({ rows: problem.rows, weights, offset: sum(weights) }));
    return { part: [negative, positive] as const, details: { objective } };
  },
}) {}
