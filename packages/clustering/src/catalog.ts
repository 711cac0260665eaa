import { type AnyEstimatorClass, type ClusterModel, loadModelWith } from '@twinfold/estimator';
import * as methods from './methods.ts';

/** Every method of this package. */
export const clusterers: readonly AnyEstimatorClass[] = Object.values(methods);

/** Reads a model of any method of this package from the parsed JSON of its file. */
export function loadModel(file: unknown): ClusterModel {
  return loadModelWith(clusterers, file) as ClusterModel;
}
