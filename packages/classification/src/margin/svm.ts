import { defineBinaryClassifier, kernelOptions, option, signedShape } from '@twinfold/estimator';
import { smoOptions } from '@twinfold/estimator/internal';
import { marginFunction } from './margin-function.ts';

/** The soft-margin support vector machine of Cortes and Vapnik (1995), with LIBSVM's answers. */
export class Svm extends defineBinaryClassifier({
  id: 'svm',
  name: 'Support vector machine',
  summary: 'The widest margin between two classes. The baseline for any classifier, and often as good as any.',
  problem: 'min ½‖w‖² + c Σ max(0, 1 − yᵢ f(xᵢ)), where f(x) = w·φ(x) + b and b is not penalised.',
  cost: 'About O(nsd) time for n rows, d columns and s support rows; O(nd) memory and a row cache of at most 512 MiB.',
  citation: 'Cortes and Vapnik, "Support-vector networks", 1995',
  options: {
    c: option.positive('Slack penalty, per row.', { default: 1, grid: [0.1, 1, 10, 100] }),
    ...kernelOptions,
    gamma: { ...kernelOptions.gamma, grid: [1 / 16, 0.25, 1, 4] },
    ...smoOptions,
  },
  shape: signedShape,
  async fit(problem, options, context) {
    return { part: await marginFunction(problem, options, options, context) };
  },
}) {}
