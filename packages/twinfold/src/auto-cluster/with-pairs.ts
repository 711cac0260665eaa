import { Monitor, TwinfoldError } from '@twinfold/core';
import type { ClusterModel, Side } from '@twinfold/estimator';
import type { AnyMatrix } from '@twinfold/linalg';
import { create, describeMethod } from '../catalog.ts';
import { type AutoClustering, type AutoClusterSettings, autoCluster } from './auto-cluster.ts';

/** Clusters under must-link and cannot-link pairs. If the number of clusters is left open, it is estimated without them. */
export async function clusterWithPairs(
  X: AnyMatrix,
  side: Side,
  settings: AutoClusterSettings,
): Promise<AutoClustering> {
  const { method = 'hmrf-kmeans', options = {}, seed, signal } = settings;
  if (!describeMethod(method).side?.mustLink)
    throw new TwinfoldError(
      'invalid-option',
      `${method} cannot use pairs of rows. Leave --method out, for hmrf-kmeans.`,
    );
  const monitor = new Monitor(settings);
  const controls = (part: Monitor): AutoClusterSettings => ({
    signal,
    onProgress: ({ fraction }) => part.progress(fraction),
  });
  const given = settings.clusters ?? (options.clusters as number | undefined);
  const clusters =
    given ?? (await autoCluster(X, { method: 'kmeans', seed, ...controls(monitor.part(0, 0.5)) })).clusters;
  const { mustLink = [], cannotLink = [] } = side;
  const estimator = create(method, { seed, ...options, clusters });
  const model = (await estimator.fit(X, null, {
    mustLink,
    cannotLink,
    ...controls(monitor.part(0.5, 1)),
  })) as ClusterModel;
  const { labels } = model;
  const together = ([i, j]: readonly number[]): boolean => labels[i] === labels[j];
  const kept = mustLink.filter(together).length + cannotLink.filter((pair) => !together(pair)).length;
  const reasons = [
    ...(given === undefined ? [`The number of clusters, ${clusters}, was estimated without the pairs.`] : []),
    `The clusters keep ${kept} of the ${mustLink.length + cannotLink.length} pairs.`,
  ];
  return { model, labels, method, clusters, chosen: {}, reasons };
}
