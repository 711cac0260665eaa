import { Random, range, TwinfoldError } from '@twinfold/core';
import type { FitContext } from '@twinfold/estimator';
import type { AnyMatrix } from '@twinfold/linalg';
import { bestKMeans } from '../centers/lloyd.ts';
import type { ClusterOptions } from '../core/options.ts';
import { numberByFirstRow } from './labels.ts';
import { neighborGraphStart } from './neighbor-graph.ts';
import { type TangentTrial, tangentStart } from './tangent.ts';

export interface StartDetails {
  initialLabels: Int32Array;
  /** After the tangent start: the trial that it kept. */
  start?: TangentTrial;
}

/** The first labels, in which every cluster has a row. They come from the input rows, so one start serves a whole grid. */
export async function findStart(X: AnyMatrix, options: ClusterOptions, context: FitContext): Promise<StartDetails> {
  const { clusters, init, neighbors, restarts, seed } = options;
  if (clusters > X.rows) {
    throw new TwinfoldError(
      'invalid-option',
      `clusters is ${clusters}, but there are only ${X.rows} rows. Ask for fewer.`,
    );
  }
  if (typeof init !== 'string') return { initialLabels: checkLabels(init, X.rows, clusters) };
  return context.cache.remember(`start/${init}/${clusters}/${neighbors}/${restarts}/${seed}`, async () => {
    const random = new Random(seed);
    switch (init) {
      case 'random':
        return { initialLabels: random.shuffle(range(X.rows).map((row) => row % clusters)) };
      case 'kmeans':
        return {
          initialLabels: numberByFirstRow(await context.monitor.finish(bestKMeans(X, clusters, restarts, random))),
        };
      case 'nng':
        return { initialLabels: await neighborGraphStart(X, options, context) };
      case 'tangent':
        return tangentStart(X, options, context);
    }
  });
}

function checkLabels(labels: readonly number[], rows: number, clusters: number): Int32Array {
  const refuse = (fault: string): never => {
    throw new TwinfoldError(
      'invalid-option',
      `init ${fault}. Give each row a cluster from 0 to ${clusters - 1}, and use them all, or change clusters.`,
    );
  };
  if (labels.length !== rows) refuse(`has ${labels.length} labels for ${rows} rows`);
  const outside = labels.findIndex((label) => label < 0 || label >= clusters);
  if (outside >= 0) refuse(`has the label ${labels[outside]} at row ${outside}`);
  const used = new Set(labels);
  if (used.size < clusters) refuse(`gives no row to cluster ${range(clusters).find((cluster) => !used.has(cluster))}`);
  return Int32Array.from(labels);
}
