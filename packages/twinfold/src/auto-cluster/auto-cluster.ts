import { clusterers } from '@twinfold/clustering';
import { type Controls, Monitor, Random, range } from '@twinfold/core';
import type { ClusterModel } from '@twinfold/estimator';
import { findEstimator } from '@twinfold/estimator/internal';
import { asMatrix, type MatrixInput } from '@twinfold/linalg';
import { suitable } from './candidates.ts';
import { chooseCount } from './count.ts';
import { search } from './search.ts';
import { figure, fitCandidate, type Options, Trials } from './trials.ts';

export interface AutoClusterSettings extends Controls {
  clusters?: number;
  /** The id of a method of `@twinfold/clustering`. */
  method?: string;
  /** Options to hold fixed. */
  options?: Options;
  seed?: number;
}

export interface AutoClustering {
  /** On a large input it may have been fitted on a sample, and its own `labels` then cover only that. */
  model: ClusterModel;
  /** The cluster of every row. */
  labels: readonly number[];
  method: string;
  clusters: number;
  /** The options that were chosen rather than given. */
  chosen: Options;
  /** What was chosen and why, a sentence or two per entry. */
  reasons: string[];
}

const SAMPLE_ROWS = 1500;

/** Clusters the rows, choosing without labels whichever of method, start, penalties and number of clusters are left open. */
export async function autoCluster(input: MatrixInput, settings: AutoClusterSettings = {}): Promise<AutoClustering> {
  const X = asMatrix(input);
  const monitor = new Monitor(settings);
  const given = withoutGaps({
    ...settings.options,
    ...withoutGaps({ clusters: settings.clusters, seed: settings.seed }),
  });
  // Bad options are refused before any work.
  const { options: checked } = new (findEstimator(clusterers, settings.method ?? suitable(given, ['kmeans'])[0]))(
    given,
  );
  if (Array.isArray(given.init)) given.clusters ??= Math.max(2, new Set(given.init).size);

  const namesRows = Array.isArray(given.init) || Array.isArray(given.basis);
  const size = Math.max(SAMPLE_ROWS, 20 * Number(given.clusters ?? 0));
  const sample = namesRows ? range(X.rows) : new Random(checked.seed as number).sample(X.rows, size);
  const trials = new Trials(X.selectRows(sample), given);
  const counted = given.clusters ? undefined : await chooseCount(trials, monitor.part(0, 0.4, 'number of clusters'));
  const clusters = counted?.clusters ?? (given.clusters as number);
  const choice = await search(trials, settings.method, clusters, monitor.part(counted ? 0.4 : 0, 0.9, 'search'));

  const { method } = choice;
  const chosen = Object.fromEntries(Object.entries(choice.options).filter(([name]) => !(name in given)));
  const reasons = [
    ...(counted ? [counted.reason] : []),
    describe(method, { ...choice.options, ...given }),
    ...choice.reasons,
  ];
  let { model } = choice;
  let { labels } = model;
  if (sample.length < X.rows) {
    labels = model.predict(X);
    // Only linear k-means is sure to be quick on any number of rows.
    const refit = method === 'kmeans' && model.options.kernel === 'linear';
    if (refit) {
      const options = { ...model.options, maxIterations: given.maxIterations ?? 300 };
      model = await fitCandidate(
        { method, options: model.options.init === 'kmeans' ? options : { ...options, init: labels } },
        X,
        monitor.part(0.9, 1, 'fit'),
      );
      labels = model.labels;
    }
    const rest = refit ? 'the model was then fitted on all' : 'the model fitted on those then assigned the rest';
    reasons.push(`The choice was made on ${sample.length} of the ${X.rows} rows; ${rest}.`);
  }
  await monitor.checkpoint(1);
  return { model, labels, method, clusters, chosen, reasons };
}

function withoutGaps(options: Options): Record<string, unknown> {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

function describe(method: string, { clusters, seed: _, ...options }: Options): string {
  const shown = Object.entries(options).map(
    ([name, value]) =>
      `${name} ${typeof value === 'number' ? figure(value) : Array.isArray(value) ? 'as given' : value}`,
  );
  return `Found ${clusters} clusters with ${method}${shown.length > 0 ? ` (${shown.join(', ')})` : ''}.`;
}
