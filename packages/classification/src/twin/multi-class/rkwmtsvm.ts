import { TwinfoldError } from '@twinfold/core';
import { defineClassifier, option } from '@twinfold/estimator';
import {
  SEARCH_DEPARTURE,
  ternaryNeighborsOption,
  ternaryOptions,
  ternaryPlanes,
  VOTING_DEPARTURE,
} from './ternary-planes.ts';
import { ternaryShape } from './ternary-shape.ts';

/** The ramp-loss KNN-weighted multi-class twin SVM of Wang, Xu and Zhou (2022). */
export class RampMulticlassTwinSvm extends defineClassifier({
  id: 'rkwmtsvm',
  name: 'Ramp-loss KNN-weighted multi-class twin support vector machine',
  summary:
    'kwmtsvm with a capped loss, so that an outside row deep inside a class stops pulling on its plane. For mislabelled data.',
  problem:
    'As kwmtsvm, with the loss min(max(0, t − z), t − s) for a row of margin z, target t and cut s. Not convex: the concave-convex procedure finds a local minimum.',
  cost: 'As kwmtsvm, with a few warm-started box QPs for each plane.',
  citation: 'Wang, Xu and Zhou, "Ramp loss KNN-weighted multi-class twin support vector machine", 2022',
  departures: [
    VOTING_DEPARTURE,
    SEARCH_DEPARTURE,
    'The rest’s ramp hinges at 1 − epsilon, and the procedure starts with no row ignored.',
  ],
  options: {
    ...ternaryOptions,
    neighbors: ternaryNeighborsOption,
    s1: option.number('Margin below which the loss of c1 is flat.', { below: 1, default: 0, grid: [0, 0.25] }),
    s2: option.number('Margin below which the loss of c2 is flat; below 1 − epsilon.', {
      below: 1,
      default: 0,
      grid: [0, 0.25],
    }),
    s3: option.number('As s1, for c3.', { below: 1, sameAs: 's1' }),
    s4: option.number('As s2, for c4.', { below: 1, sameAs: 's2' }),
    maxRounds: option.integer('Cap on the rounds of the concave-convex procedure.', { atLeast: 1, default: 50 }),
  },
  checkOptions(options) {
    for (const name of ['s2', 's4'] as const) {
      if (options[name] < 1 - options.epsilon) continue;
      throw new TwinfoldError(
        'invalid-option',
        `${name} must be below 1 − epsilon, which is ${1 - options.epsilon}, not ${options[name]}.`,
      );
    }
  },
  shape: ternaryShape,
  async fit(data, options, context) {
    const { state, ...details } = await ternaryPlanes(data, options, context);
    return { state, details };
  },
}) {}
