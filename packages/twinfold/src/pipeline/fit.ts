import { type Controls, indicesWhere, range } from '@twinfold/core';
import type { AnyOptions } from '@twinfold/estimator';
import { create, describeMethod } from '../catalog.ts';
import type { Dataset } from './dataset.ts';
import { type PipelineModel, pipelineModel } from './model.ts';
import { type PreprocessingOptions, prepare, preprocessingFor } from './prepare.ts';

export interface PipelineOptions extends PreprocessingOptions, Controls {
  method: string;
  options?: AnyOptions;
}

/** Those of `rows` that the method can learn from: a supervised one has no use for a blank target. */
export function usableRows(
  { target, rowCount }: Dataset,
  method: string,
  options: AnyOptions = {},
  rows: Int32Array = range(rowCount),
): Int32Array {
  const supervised =
    ['classification', 'regression'].includes(describeMethod(method).task) && options.universum !== 'given';
  return supervised && target ? indicesWhere(rows, (row) => target.y[row] !== null).map((at) => rows[at]) : rows;
}

/** Fits the preprocessing and then one method, with no tuning. */
export async function fitPipeline(
  dataset: Dataset,
  { method, options, signal, onProgress, ...rest }: PipelineOptions,
): Promise<PipelineModel> {
  const estimator = create(method, options);
  const { preprocessing, X, y, side } = await prepare(
    dataset,
    { ...preprocessingFor(method, rest), signal },
    usableRows(dataset, method, options),
  );
  return pipelineModel(preprocessing, await estimator.fit(X, y, { ...side, signal, onProgress }));
}
