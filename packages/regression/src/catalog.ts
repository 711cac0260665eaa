import { type AnyEstimatorClass, loadModelWith, type RegressorModel } from '@twinfold/estimator';
import * as methods from './methods.ts';

/** Every method of this package. */
export const regressors: readonly AnyEstimatorClass[] = Object.values(methods);

/** Reads a model of any method of this package from the parsed JSON of its file. */
export function loadModel(file: unknown): RegressorModel {
  return loadModelWith(regressors, file) as RegressorModel;
}
