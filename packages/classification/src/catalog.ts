import { type AnyEstimatorClass, type ClassifierModel, loadModelWith } from '@twinfold/estimator';
import * as methods from './methods.ts';

/** Every method of this package. */
export const classifiers: readonly AnyEstimatorClass[] = Object.values(methods);

/** Reads a model of any method of this package from the parsed JSON of its file. */
export function loadModel(file: unknown): ClassifierModel {
  return loadModelWith(classifiers, file) as ClassifierModel;
}
