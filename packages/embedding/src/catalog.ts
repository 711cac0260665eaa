import { type AnyEstimatorClass, type EmbeddingModel, loadModelWith } from '@twinfold/estimator';
import * as methods from './methods.ts';

/** Every method of this package. */
export const embedders: readonly AnyEstimatorClass[] = Object.values(methods);

/** Reads a model of any method of this package from the parsed JSON of its file. */
export function loadModel(file: unknown): EmbeddingModel {
  return loadModelWith(embedders, file) as EmbeddingModel;
}
