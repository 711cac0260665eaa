import { pick, TwinfoldError } from '@twinfold/core';
import { defineBinaryClassifier, option } from '@twinfold/estimator';
import { boxQpOptions, planePairShape } from '@twinfold/estimator/internal';
import { TwinDesign } from '../core/design.ts';
import { hingePlane } from '../core/hinge-plane.ts';
import { fitPlanes, planeOptions } from '../core/planes.ts';
import { centreMemberships } from './centre-memberships.ts';

/** The fast and robust twin SVM of Gao and Wang (2015). */
export class FastRobustTwinSvm extends defineBinaryClassifier({
  id: 'fr-tsvm',
  name: 'Fast and robust twin support vector machine',
  summary:
    'A twin SVM in which slack costs less far from a class’s centre. Pick it when labels are noisy and each class is roughly one cloud.',
  problem:
    'For each class: min ½‖Pz‖² + (r/2)‖u‖² + c Σ sⱼ max(0, 1 + Nⱼz), where z = [u; b], s holds the memberships, and (r, c) is (c1, c3) for class +1 and (c2, c4) for class −1.',
  cost: 'As tsvm. With a kernel and a reduced basis, the memberships add O(n²d) time.',
  citation: 'Gao and Wang, "A fast and robust TSVM for pattern classification", 2015',
  departures: ['The kernel duals are derived afresh, since the printed ones have the two classes exchanged.'],
  options: {
    c1: option.positive('Regulariser of the plane of class +1.', { default: 0.1, grid: [0.01, 0.1, 1, 4] }),
    c2: option.positive('Regulariser of the plane of class −1.', { sameAs: 'c1' }),
    c3: option.positive('Slack penalty of the plane of class +1.', { default: 4, grid: [0.25, 1, 4, 16] }),
    c4: option.positive('Slack penalty of the plane of class −1.', { sameAs: 'c3' }),
    mu: option.number('Weight of a row that is no nearer its own centre than the other; the rest get 1 − mu.', {
      atLeast: 0,
      atMost: 1,
      default: 0.1,
      grid: [0.1, 0.3],
    }),
    delta: option.positive('Keeps the farthest row’s membership above 0.', { default: 1e-4 }),
    ...planeOptions,
    ...boxQpOptions,
  },
  shape: planePairShape,
  async fit(problem, options, context) {
    const { c1, c2, c3, c4, mu } = options;
    const memberships = await centreMemberships(new TwinDesign(problem, context), options);
    const part = await fitPlanes(problem, options, context, (design, own) => {
      const other = problem.opponentOf(own);
      const [ridge, c] = own.sign > 0 ? [c1, c3] : [c2, c4];
      const penalty = pick(memberships, other.members).map((share) => c * share);
      if (penalty.some((price) => price > 0))
        return hingePlane(design, own, { penalty, ridge, freeBias: true }, options);
      throw new TwinfoldError(
        'invalid-option',
        `With mu = ${mu} every row of ${other.name} has membership 0. Choose a mu strictly between 0 and 1.`,
      );
    });
    return { part, details: { memberships } };
  },
}) {}
