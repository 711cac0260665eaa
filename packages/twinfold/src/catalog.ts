import { classifiers } from '@twinfold/classification';
import { clusterers } from '@twinfold/clustering';
import { embedders } from '@twinfold/embedding';
import type { AnyEstimator, AnyEstimatorClass, Method } from '@twinfold/estimator';
import { findEstimator } from '@twinfold/estimator/internal';
import { regressors } from '@twinfold/regression';
import { semiSupervisedLearners } from '@twinfold/semi-supervised';

export const estimators: readonly AnyEstimatorClass[] = [
  ...classifiers,
  ...embedders,
  ...clusterers,
  ...semiSupervisedLearners,
  ...regressors,
];

/** Every method's declaration, by task and then by id. */
export const methods: readonly Method[] = estimators
  .map(({ method }) => method)
  .sort((a, b) => a.task.localeCompare(b.task, 'en') || a.id.localeCompare(b.id, 'en'));

/** The declaration of the method with this id. */
export function describeMethod(id: string): Method {
  return findEstimator(estimators, id).method;
}

/** The estimator with this id, as the papers name them. */
export function create(id: string, options?: object): AnyEstimator {
  return new (findEstimator(estimators, id))(options);
}
