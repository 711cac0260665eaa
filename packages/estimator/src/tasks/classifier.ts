import type { MatrixInput } from '@twinfold/linalg';
import { type EncodedLabels, encodeLabels, type Label, requireTwoClasses } from '../input/labels.ts';
import type { EstimatorClass, FitSettings } from '../method.ts';
import type { Fit } from '../model/shape.ts';
import type { ClassifierModel } from '../model/types.ts';
import type { OptionSchema } from '../options/resolve.ts';
import {
  type Declaration,
  defineEstimator,
  type FitFunction,
  type OptionsFor,
  type OptionsOf,
  type Rows,
} from './define.ts';

export interface LabelledRows extends Rows, Readonly<EncodedLabels> {}

export interface Classifier<Details, Extras> {
  fit<Class extends Label>(
    X: MatrixInput,
    y: ArrayLike<Class | null>,
    settings?: FitSettings,
  ): Promise<ClassifierModel<Class, Details> & Extras>;
}

export type ClassifierClass<Schema, Details, Extras> = EstimatorClass<
  OptionsFor<Schema>,
  Classifier<Details, Extras>,
  ClassifierModel<Label, Details> & Extras
>;

export interface ClassifierDeclaration<Schema, State, Details, Extras>
  extends Declaration<Schema, State, Details, Extras> {
  /** Whether y may hold `null`; by default it may not. */
  takesUnlabelled?(options: OptionsOf<Schema>): boolean;
  readonly fit: FitFunction<LabelledRows, Schema, Fit<NoInfer<State>, Details>>;
}

/** Declares a classifier that handles any number of classes itself. Its shape gives `scores`. */
export function defineClassifier<Schema extends OptionSchema, State, Details = object, Extras extends object = object>(
  declaration: ClassifierDeclaration<Schema, State, Details, Extras>,
): ClassifierClass<Schema, Details, Extras> {
  const estimator: unknown = defineEstimator(
    'classification',
    declaration,
    async ({ X, y, side }, options, context) => {
      const labels = encodeLabels(y, X.rows, { unlabelled: declaration.takesUnlabelled?.(options) });
      requireTwoClasses(labels);
      return { classes: labels.classes, ...(await declaration.fit({ X, side, ...labels }, options, context)) };
    },
  );
  return estimator as ClassifierClass<Schema, Details, Extras>;
}
