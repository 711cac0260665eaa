import { describeValue, TwinfoldError } from '@twinfold/core';
import { suggestName } from '@twinfold/core/internal';
import type { AnyEstimatorClass } from './method.ts';
import type { AnyModel } from './model/types.ts';
import { readHeader } from './model-file/file.ts';

export function findEstimator(estimators: readonly AnyEstimatorClass[], id: string): AnyEstimatorClass {
  const found = estimators.find(({ method }) => method.id === id);
  if (found) return found;
  const ids = estimators.map(({ method }) => method.id);
  throw new TwinfoldError(
    'unknown-method',
    `There is no method ${describeValue(id)} here.${suggestName(String(id), ids)} The methods are ${ids.join(', ')}.`,
  );
}

/** Reads the parsed JSON of a model file with whichever of the estimators wrote it. */
export function loadModelWith(estimators: readonly AnyEstimatorClass[], file: unknown): AnyModel {
  return findEstimator(estimators, readHeader(file).method).load(file);
}
