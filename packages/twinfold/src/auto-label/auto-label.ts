import {
  defineSemiSupervised,
  type FitSettings,
  type Label,
  option,
  type SemiSupervisedModel,
} from '@twinfold/estimator';
import type { MatrixInput } from '@twinfold/linalg';
import { type AutoLabelDetails, autoLabelShape, fitClasses, fitNumbers } from './finish.ts';

/** Declared as a method so that its models are checked, saved and loaded like any other. The catalog does not list it. */
export class AutoLabel extends defineSemiSupervised({
  id: 'auto-label',
  name: 'Automatic labelling',
  summary: 'Fits 190 cheap models, judges each by leave-one-out on the given labels, and averages the best.',
  problem:
    'A weighted mean of least-squares SVMs on plain, cluster and graph-deformed kernels, and of label spreading.',
  cost: 'Seconds on a pool of 2,000 rows, then linear in the rows, but for the neighbour search of the whole graph.',
  citation: 'A recipe over the methods of Chapelle, Schölkopf and Zien, "Semi-supervised learning", 2006',
  options: {
    task: option.choice('Whether y holds classes or numbers.', ['classification', 'regression'], {
      default: 'classification',
    }),
  },
  shape: autoLabelShape,
  fit: (data, { seed }, context) => fitClasses(data, seed, context),
  fitValues: (data, { seed }, context) => fitNumbers(data, seed, context),
}) {}

export interface AutoLabelSettings extends Pick<FitSettings, 'signal' | 'onProgress'> {
  seed?: number;
  /** Default `classification`. */
  task?: 'classification' | 'regression';
  /** Shared by calls on the very same X. The labels may differ: nothing that it holds reads them. */
  cache?: FitSettings['cache'];
}

/**
 * Fills in the `null`s of y, with nothing to tune. Give X unscaled. `labels` keeps the given labels, and the scores are
 * the logarithms of calibrated probabilities.
 */
export async function autoLabel<Class extends Label>(
  X: MatrixInput,
  y: ArrayLike<Class | null>,
  { seed, task, ...settings }: AutoLabelSettings = {},
): Promise<SemiSupervisedModel<Class, AutoLabelDetails>> {
  return new AutoLabel({ seed, task }).fit(X, y, settings);
}
