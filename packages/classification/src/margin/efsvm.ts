import { defineBinaryClassifier, kernelOptions, option, signedShape } from '@twinfold/estimator';
import { smoOptions } from '@twinfold/estimator/internal';
import { checkEntropyOptions, entropyMemberships, entropyOptions } from '../twin/weighted/entropy-memberships.ts';
import { marginFunction } from './margin-function.ts';

/** The entropy-based fuzzy SVM of Fan, Wang, Li, Gao and Zha (2017). */
export class EntropyFuzzySvm extends defineBinaryClassifier({
  id: 'efsvm',
  name: 'Entropy-based fuzzy support vector machine',
  summary:
    'An SVM for unequal classes: majority rows in mixed neighbourhoods pay less for their slack. Unlike eftsvm-cil it gives one signed score and a sparse model.',
  problem:
    'min ½‖w‖² + c Σ sᵢ max(0, 1 − yᵢ f(xᵢ)), where s is 1 on minority rows and 1 − beta·(entropy level) on majority rows.',
  cost: 'O(n²d) for the neighbours, then as svm.',
  citation: 'Fan, Wang, Li, Gao and Zha, "Entropy-based fuzzy support vector machine for imbalanced datasets", 2017',
  departures: ['The entropy levels are bins of equal width, as in eftsvm-cil.'],
  options: {
    c: option.positive('Slack penalty of a row with membership 1.', { default: 1, grid: [0.25, 1, 4, 16] }),
    ...entropyOptions,
    ...kernelOptions,
    ...smoOptions,
  },
  checkOptions: checkEntropyOptions,
  shape: signedShape,
  async fit(problem, options, context) {
    const memberships = await entropyMemberships(problem, options, context);
    const part = await marginFunction(problem, { c: options.c, weights: memberships }, options, context);
    return { part, details: { memberships } };
  },
}) {}
