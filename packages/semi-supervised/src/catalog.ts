import { type AnyEstimatorClass, loadModelWith, type SemiSupervisedModel } from '@twinfold/estimator';
import * as methods from './methods.ts';
import { CoTraining } from './wrappers/co-training.ts';
import { SelfTraining } from './wrappers/self-training.ts';

/** Every method of this package. The wrappers stand apart from `methods.ts`, where they find their bases. */
export const semiSupervisedLearners: readonly AnyEstimatorClass[] = [
  ...Object.values(methods),
  SelfTraining,
  CoTraining,
];

/** Reads a model of any method of this package from the parsed JSON of its file. */
export function loadModel(file: unknown): SemiSupervisedModel {
  return loadModelWith(semiSupervisedLearners, file) as SemiSupervisedModel;
}
