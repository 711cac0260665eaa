import { pick } from '@twinfold/core';
import { defineBinaryClassifier, option } from '@twinfold/estimator';
import { boxQpOptions, planePairShape } from '@twinfold/estimator/internal';
import { hingePlane } from '../core/hinge-plane.ts';
import { strongRidgeOption } from '../core/options.ts';
import { fitPlanes, planeOptions } from '../core/planes.ts';
import { checkEntropyOptions, entropyMemberships, entropyOptions, minorityOf } from './entropy-memberships.ts';

/** The entropy-based fuzzy twin SVM for class imbalance of Gupta, Richhariya and Borah (2018). */
export class EntropyFuzzyTwinSvm extends defineBinaryClassifier({
  id: 'eftsvm-cil',
  name: 'Entropy-based fuzzy twin support vector machine',
  summary:
    'A twin SVM for unequal classes: majority rows in mixed neighbourhoods pay less for their slack. Tune it on balanced accuracy.',
  problem:
    'For each class: min ½‖Pz‖² + (ridge/2)‖z‖² + c Σ sⱼ max(0, 1 + Nⱼz), with c1 for the minority’s plane and c2 for the majority’s. s is 1 on minority rows and 1 − beta·(entropy level) on majority rows.',
  cost: 'O(n²d) for the neighbours, then as tsvm.',
  citation:
    'Gupta, Richhariya and Borah, "A fuzzy twin support vector machine based on information entropy for class imbalance learning", 2018',
  departures: [
    'The penalties default to the class ratios: with the paper’s c1 = c2 the method hardly corrects imbalance.',
    'The entropy levels, which the paper leaves open, are bins of equal width.',
  ],
  options: {
    c1: option.positive('Slack penalty of the minority’s plane.', {
      derived: 'penaltyScale · minority rows / majority rows',
    }),
    c2: option.positive('Slack penalty of the majority’s plane.', {
      derived: 'penaltyScale · majority rows / minority rows',
    }),
    penaltyScale: option.positive('Multiplies the class ratios that c1 and c2 default to.', {
      default: 1,
      grid: [0.25, 1, 4],
    }),
    ridge: { ...strongRidgeOption, default: 0.1 },
    ...entropyOptions,
    ...planeOptions,
    ...boxQpOptions,
  },
  checkOptions: checkEntropyOptions,
  shape: planePairShape,
  async fit(problem, options, context) {
    const { c1, c2, penaltyScale, ridge } = options;
    const memberships = await entropyMemberships(problem, options, context);
    const part = await fitPlanes(problem, options, context, (design, own) => {
      const { members } = problem.opponentOf(own);
      const c = (own === minorityOf(problem) ? c1 : c2) ?? (penaltyScale * own.members.length) / members.length;
      return hingePlane(design, own, { penalty: pick(memberships, members).map((share) => c * share), ridge }, options);
    });
    return { part, details: { memberships } };
  },
}) {}
