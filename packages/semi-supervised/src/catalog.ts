import { type AnyEstimatorClass, loadModelWith, type SemiSupervisedModel } from '@twinfold/estimator';
import * as methods from './methods.ts';

/** Every method of this package. */
export const semiSupervisedLearners: readonly AnyEstimatorClass[] = Object.values(methods);

/** Reads a model of any method of this package from the parsed JSON of its file. */
export function loadModel(file: unknown): SemiSupervisedModel {
  return loadModelWith(semiSupervisedLearners, file) as SemiSupervisedModel;
}
