import { type AnyModel, loadModelWith } from '@twinfold/estimator';
import { estimators } from './catalog.ts';

/** Reads a model from the parsed JSON of its file. The file is checked, and no code in it is run. */
export function loadModel(file: unknown): AnyModel {
  return loadModelWith(estimators, file);
}
