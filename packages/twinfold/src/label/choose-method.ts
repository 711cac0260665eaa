import { TwinfoldError } from '@twinfold/core';
import type { AnyOptions } from '@twinfold/estimator';
import { describeMethod } from '../catalog.ts';
import { type Dataset, targetOf } from '../pipeline/dataset.ts';
import { requireSuitable } from '../train/candidates.ts';

/** The method that the side information calls for. With none, the automatic policy is used. */
export function defaultMethod(dataset: Dataset): string | undefined {
  const { graphs = [], views = [] } = dataset.side;
  if (graphs.length + views.length === 0) return undefined;
  if (targetOf(dataset).task === 'classification')
    return graphs.length > 1 || views.length > 0 ? 'smgi' : 'label-spreading';
  if (graphs.length > 0 && dataset.features.length > 0) return 'laprls';
  throw new TwinfoldError(
    'unsupported',
    'A numeric target needs columns to learn from, and cannot use views. If it holds classes, set --task classification.',
  );
}

/** The given options, and those that follow from the data. Side information that the method would ignore is refused. */
export function optionsFor(
  dataset: Dataset,
  id: string,
  { options, seed }: { options?: AnyOptions; seed?: number },
): AnyOptions {
  const [method, target] = [describeMethod(id), targetOf(dataset)];
  requireSuitable(method, dataset, target);
  for (const name of ['graphs', 'views'] as const) {
    if (dataset.side[name]?.length && !method.side?.[name])
      throw new TwinfoldError(
        'invalid-option',
        `${id} cannot use ${name}. Leave them out, or choose a method that can, such as smgi.`,
      );
  }
  return { seed, ...(method.task === 'semi-supervised' && method.options.task && { task: target.task }), ...options };
}
