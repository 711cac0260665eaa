import { describeValue, FitCache, Monitor, TwinfoldError } from '@twinfold/core';
import type { AnyMatrix, MatrixInput } from '@twinfold/linalg';
import type { Label } from '../input/labels.ts';
import { readTrainingRows } from '../input/rows.ts';
import { readSide, type Side } from '../input/side.ts';
import type { AnyEstimatorClass, Description, FitContext, FitSettings, Method, Task } from '../method.ts';
import { buildModel } from '../model/build.ts';
import { ReportBuilder } from '../model/report.ts';
import type { Contents, Fit, ModelHandle, Shape } from '../model/shape.ts';
import type { AnyModel } from '../model/types.ts';
import { readContents } from '../model-file/contents.ts';
import { readHeader } from '../model-file/file.ts';
import { universalOptions } from '../options/common.ts';
import {
  type AnyOptions,
  type GivenOptions,
  type OptionSchema,
  type ResolvedOptions,
  resolveOptions,
} from '../options/resolve.ts';

type Complete<Schema> = Schema & Omit<typeof universalOptions, keyof Schema>;

/** The options that a method's `fit` receives. */
export type OptionsOf<Schema> = ResolvedOptions<Complete<Schema>>;

/** The options that a method's constructor takes. */
export type OptionsFor<Schema> = GivenOptions<Complete<Schema>>;

export interface Rows {
  /** It may be the caller's own matrix: never change it, and copy what the model keeps. */
  readonly X: AnyMatrix;
  readonly side: Side;
}

export type FitFunction<Data, Schema, Result> = (
  data: Data,
  options: OptionsOf<Schema>,
  context: FitContext,
) => Promise<Result>;

/** What the declarations of all tasks have in common. */
export interface Declaration<Schema, State, Details, Extras> extends Description {
  readonly options: Schema;
  readonly shape: Shape<State>;
  /** Throws on options that are admissible one by one, but not together. */
  checkOptions?(options: OptionsOf<Schema>): void;
  /** Outputs beyond those of the task, such as `bounds` or `at`. */
  extras?(model: ModelHandle<State, Details>): Extras;
}

/** The class of a method: the checks, the report and the model file, around the task's own `fit`. */
export function defineEstimator<Schema extends OptionSchema, State, Details, Extras extends object>(
  task: Task,
  declaration: Declaration<Schema, State, Details, Extras>,
  fit: FitFunction<Rows & { y: unknown }, Schema, Fit<State, Details> & { classes?: Label[] }>,
): AnyEstimatorClass {
  const { id, name, summary, problem, cost, citation, departures, input, side: sideUse, shape, extras } = declaration;
  const schema: OptionSchema = { ...declaration.options, ...universalOptions, ...declaration.options };
  const blueprint = { id, task, shape, extras };
  const resolve = (given: unknown): AnyOptions => resolveOptions(id, schema, given);

  return class {
    static readonly method: Method = {
      id,
      name,
      task,
      summary,
      problem,
      cost,
      citation,
      departures,
      input,
      side: sideUse,
      options: schema,
    };
    readonly options: AnyOptions;

    constructor(options?: object) {
      this.options = resolve(options);
      declaration.checkOptions?.(this.options as OptionsOf<Schema>);
      Object.freeze(this);
    }

    async fit(rows: MatrixInput, y?: unknown, settings?: FitSettings | null): Promise<AnyModel> {
      const { signal, onProgress, cache, ...givenSide } = settings ?? {};
      const X = readTrainingRows(rows);
      const side = readSide(givenSide, X);
      for (const [needed, use] of Object.entries(sideUse ?? {})) {
        if (use === 'required' && !side[needed as keyof Side])
          throw new TwinfoldError('invalid-input', `${id} needs ${needed}: call fit(X, y, { ${needed} }).`);
      }
      const monitor = new Monitor({ signal, onProgress });
      const report = new ReportBuilder();
      await monitor.checkpoint(0);
      const context = { monitor, report, cache: cache ?? new FitCache(), searching: cache !== undefined };
      const fitted = await context.cache.during(async () =>
        fit({ X, y, side }, this.options as OptionsOf<Schema>, context),
      );
      await monitor.checkpoint(1);
      return buildModel(blueprint, { options: this.options, columns: X.columns, report: report.build(), ...fitted });
    }

    static load(file: unknown): AnyModel {
      const { method } = readHeader(file);
      if (method !== id)
        throw new TwinfoldError(
          'invalid-model',
          `The file holds a model of ${describeValue(method)}, not of "${id}". Use loadModel.`,
        );
      return buildModel(blueprint, readContents(file, shape.schema, resolve) as Contents<State, Details>);
    }
  };
}
