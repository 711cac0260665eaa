import type { MatrixInput } from '@twinfold/linalg';
import { encodeLabels, type Label, readTargets, requireTwoClasses } from '../input/labels.ts';
import type { EstimatorClass, FitSettings } from '../method.ts';
import { bestColumns, queryContext, requireFinite } from '../model/build.ts';
import type { Fit } from '../model/shape.ts';
import type { SemiSupervisedModel } from '../model/types.ts';
import type { AnyOptions, OptionSchema } from '../options/resolve.ts';
import type { LabelledRows } from './classifier.ts';
import { type Declaration, defineEstimator, type FitFunction, type OptionsFor, type OptionsOf } from './define.ts';
import type { ValuedRows } from './regressor.ts';

export interface SemiSupervised<Details, Extras> {
  /** `null` in y marks an unlabelled row. */
  fit<Class extends Label>(
    X: MatrixInput,
    y: ArrayLike<Class | null>,
    settings?: FitSettings,
  ): Promise<SemiSupervisedModel<Class, Details> & Extras>;
}

export type SemiSupervisedClass<Schema, Details, Extras> = EstimatorClass<
  OptionsFor<Schema>,
  SemiSupervised<Details, Extras>,
  SemiSupervisedModel<Label, Details> & Extras
>;

export interface SemiSupervisedDeclaration<Schema, State, Details, Extras>
  extends Declaration<Schema, State, Details, Extras> {
  /** Classification, through the shape's `scores`. An option called `classes` fixes the classes in advance. */
  readonly fit?: FitFunction<LabelledRows, Schema, Fit<NoInfer<State>, Details>>;
  /** Regression, through the shape's `values`. */
  readonly fitValues?: FitFunction<ValuedRows, Schema, Fit<NoInfer<State>, Details>>;
  /** For a method that does both; by default, whether the option `task` is `regression`. */
  regresses?(options: OptionsOf<Schema>): boolean;
}

/** Declares a semi-supervised method. */
export function defineSemiSupervised<
  Schema extends OptionSchema,
  State,
  Details = object,
  Extras extends object = object,
>(
  declaration: SemiSupervisedDeclaration<Schema, State, Details, Extras>,
): SemiSupervisedClass<Schema, Details, Extras> {
  const { shape, fit, fitValues } = declaration;
  const estimator: unknown = defineEstimator(
    'semi-supervised',
    declaration,
    async ({ X, y, side }, options, context) => {
      const { task, classes: known } = options as AnyOptions;
      if (fit && !(declaration.regresses?.(options) ?? task === 'regression')) {
        const encoded = encodeLabels(y, X.rows, { unlabelled: true, known: known as Label[] | undefined });
        requireTwoClasses(encoded);
        const { classes } = encoded;
        const fitted = await fit({ X, side, ...encoded }, options, context);
        const trainingScores =
          fitted.trainingScores ?? shape.scores?.(fitted.state, X, queryContext({ options, classes }, side));
        return {
          classes,
          labels: trainingScores && bestColumns(requireFinite(trainingScores)),
          ...fitted,
          trainingScores,
        };
      }
      if (!fitValues) throw new Error(`${declaration.id} declares no fitValues.`);
      const fitted = await fitValues(
        { X, side, targets: readTargets(y, X.rows, { unlabelled: true }) },
        options,
        context,
      );
      const trainingValues = fitted.trainingValues ?? shape.values?.(fitted.state, X, queryContext({ options }, side));
      return { ...fitted, trainingValues: trainingValues && requireFinite(trainingValues) };
    },
  );
  return estimator as SemiSupervisedClass<Schema, Details, Extras>;
}
