import { type Controls, TwinfoldError } from '@twinfold/core';
import type { AnyOptions } from '@twinfold/estimator';
import { type AutoClustering, type AutoClusterSettings, autoCluster } from '../auto-cluster/auto-cluster.ts';
import { clusterWithPairs } from '../auto-cluster/with-pairs.ts';
import { describeMethod } from '../catalog.ts';
import type { Dataset } from './dataset.ts';
import { fitPipeline } from './fit.ts';
import { type PipelineModel, pipelineModel } from './model.ts';
import { type PreprocessingOptions, prepare, preprocessingFor } from './prepare.ts';

export interface TableClustering extends Omit<AutoClustering, 'model'> {
  model: PipelineModel;
}

function requireTask(method: string, task: string): void {
  const own = describeMethod(method).task;
  if (own !== task)
    throw new TwinfoldError(
      'invalid-option',
      `${method} is a method of ${own}, not of ${task}. \`twinfold methods\` lists them by task.`,
    );
}

/** `autoCluster` on a table, or `hmrf-kmeans` if it has pairs of rows. A target, if it has one, is not looked at. */
export async function cluster(
  dataset: Dataset,
  settings: AutoClusterSettings & PreprocessingOptions = {},
): Promise<TableClustering> {
  if (settings.method !== undefined) requireTask(settings.method, 'clustering');
  const { preprocessing, X, side } = await prepare(
    { ...dataset, target: undefined },
    preprocessingFor(settings.method, settings),
  );
  const paired = settings.method === 'hmrf-kmeans' || Boolean(side.mustLink?.length || side.cannotLink?.length);
  const found = await (paired ? clusterWithPairs(X, side, settings) : autoCluster(X, settings));
  return { ...found, model: pipelineModel(preprocessing, found.model) };
}

export interface EmbedOptions extends PreprocessingOptions, Controls {
  /** Default `pca`. */
  method?: string;
  components?: number;
  options?: AnyOptions;
  seed?: number;
}

/** Embeds a table's rows; their coordinates are `model.embedding` of the result. */
export async function embed(
  dataset: Dataset,
  { method = 'pca', components, seed, options, ...rest }: EmbedOptions = {},
): Promise<PipelineModel> {
  requireTask(method, 'embedding');
  return fitPipeline({ ...dataset, target: undefined }, { ...rest, method, options: { components, seed, ...options } });
}
