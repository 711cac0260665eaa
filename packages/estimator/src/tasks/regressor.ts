import type { MatrixInput } from '@twinfold/linalg';
import { readTargets } from '../input/labels.ts';
import type { EstimatorClass, FitSettings } from '../method.ts';
import type { Fit } from '../model/shape.ts';
import type { RegressorModel } from '../model/types.ts';
import type { OptionSchema } from '../options/resolve.ts';
import { type Declaration, defineEstimator, type FitFunction, type OptionsFor, type Rows } from './define.ts';

export interface ValuedRows extends Rows {
  /** In a semi-supervised fit, NaN marks an unlabelled row. */
  readonly targets: Float64Array;
}

export interface Regressor<Details, Extras> {
  fit(X: MatrixInput, y: ArrayLike<number>, settings?: FitSettings): Promise<RegressorModel<Details> & Extras>;
}

export type RegressorClass<Schema, Details, Extras> = EstimatorClass<
  OptionsFor<Schema>,
  Regressor<Details, Extras>,
  RegressorModel<Details> & Extras
>;

/** Declares a regression method. Its shape gives `values`. */
export function defineRegressor<Schema extends OptionSchema, State, Details = object, Extras extends object = object>(
  declaration: Declaration<Schema, State, Details, Extras> & {
    readonly fit: FitFunction<ValuedRows, Schema, Fit<NoInfer<State>, Details>>;
  },
): RegressorClass<Schema, Details, Extras> {
  const estimator: unknown = defineEstimator('regression', declaration, ({ X, y, side }, options, context) =>
    declaration.fit({ X, side, targets: readTargets(y, X.rows) }, options, context),
  );
  return estimator as RegressorClass<Schema, Details, Extras>;
}
