import type { MatrixInput } from '@twinfold/linalg';
import type { Label } from '../input/labels.ts';
import type { EstimatorClass, FitSettings } from '../method.ts';
import type { Fit } from '../model/shape.ts';
import type { ClusterModel } from '../model/types.ts';
import type { OptionSchema } from '../options/resolve.ts';
import { type Declaration, defineEstimator, type FitFunction, type OptionsFor, type Rows } from './define.ts';

export interface Clusterer<Details, Extras> {
  fit(
    X: MatrixInput,
    y?: ArrayLike<Label | null> | null,
    settings?: FitSettings,
  ): Promise<ClusterModel<Details> & Extras>;
}

export type ClustererClass<Schema, Details, Extras> = EstimatorClass<
  OptionsFor<Schema>,
  Clusterer<Details, Extras>,
  ClusterModel<Details> & Extras
>;

/** Declares a clustering method. Its shape gives `scores`. It receives y unchecked, for the few that read it. */
export function defineClusterer<Schema extends OptionSchema, State, Details = object, Extras extends object = object>(
  declaration: Declaration<Schema, State, Details, Extras> & {
    readonly fit: FitFunction<Rows & { y: unknown }, Schema, Fit<NoInfer<State>, Details> & { labels: Int32Array }>;
  },
): ClustererClass<Schema, Details, Extras> {
  const estimator: unknown = defineEstimator('clustering', declaration, declaration.fit);
  return estimator as ClustererClass<Schema, Details, Extras>;
}
