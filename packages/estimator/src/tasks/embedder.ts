import type { DenseMatrix, MatrixInput } from '@twinfold/linalg';
import type { EstimatorClass, FitSettings } from '../method.ts';
import { requireFinite } from '../model/build.ts';
import type { Fit } from '../model/shape.ts';
import type { EmbeddingModel } from '../model/types.ts';
import type { OptionSchema } from '../options/resolve.ts';
import { type Declaration, defineEstimator, type FitFunction, type OptionsFor, type Rows } from './define.ts';

export interface Embedder<Details, Extras> {
  /** y is ignored. */
  fit(X: MatrixInput, y?: unknown, settings?: FitSettings): Promise<EmbeddingModel<Details> & Extras>;
}

export type EmbedderClass<Schema, Details, Extras> = EstimatorClass<
  OptionsFor<Schema>,
  Embedder<Details, Extras>,
  EmbeddingModel<Details> & Extras
>;

/** Declares an embedding. Its shape gives `transform`. */
export function defineEmbedder<Schema extends OptionSchema, State, Details = object, Extras extends object = object>(
  declaration: Declaration<Schema, State, Details, Extras> & {
    readonly fit: FitFunction<Rows, Schema, Fit<NoInfer<State>, Details> & { embedding: DenseMatrix }>;
  },
): EmbedderClass<Schema, Details, Extras> {
  const estimator: unknown = defineEstimator('embedding', declaration, async (rows, options, context) => {
    const fit = await declaration.fit(rows, options, context);
    requireFinite(fit.embedding);
    return fit;
  });
  return estimator as EmbedderClass<Schema, Details, Extras>;
}
