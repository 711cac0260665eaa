import { groupIndices, sum, TwinfoldError } from '@twinfold/core';
import { defineClusterer, option, type Shape, stored, UNLABELLED } from '@twinfold/estimator';
import { encodeLabels } from '@twinfold/estimator/internal';
import { type AnyMatrix, columnProducts, DenseMatrix, filled } from '@twinfold/linalg';
import * as v from 'valibot';
import { type ChosenConstraints, chooseConstraints, type QuestionSettings } from './active.ts';
import { givenLabels, negated, seedCentroids, sweeper } from './assign.ts';
import { cosine } from './cosine.ts';
import { type Distortion, type Metric, metricPenalty } from './distortion.ts';
import { divergence } from './divergence.ts';
import { euclidean } from './euclidean.ts';
import { listPairs, violations } from './pairs.ts';

const distortions = { euclidean, cosine, kl: divergence };

const distortionOf = (X: AnyMatrix, { distortion, smoothing }: Readonly<Record<string, unknown>>): Distortion =>
  distortions[distortion as keyof typeof distortions](X, smoothing as number);

const shape: Shape<{ centroids: DenseMatrix; metric: Metric }> = {
  schema: v.object({
    centroids: stored.dense,
    metric: v.object({ weights: stored.float64, axes: v.optional(stored.dense) }),
  }),
  scores: ({ centroids, metric }, query, { options }) =>
    negated(distortionOf(query, options).distances(centroids, metric)),
};

function askLabels(X: AnyMatrix, y: unknown, settings: Omit<QuestionSettings, 'ask'>): Promise<ChosenConstraints> {
  if (y === null || y === undefined)
    throw new TwinfoldError(
      'invalid-input',
      'queries are answered from y, which was not given. To ask a person, use chooseConstraints.',
    );
  const { codes } = encodeLabels(y, X.rows, { unlabelled: true });
  return chooseConstraints(X, {
    ...settings,
    ask: (i, j) =>
      codes[i] === UNLABELLED || codes[j] === UNLABELLED ? 'unknown' : codes[i] === codes[j] ? 'same' : 'different',
  });
}

/** k-means with must-link and cannot-link pairs and a learnt metric, of Basu, Bilenko, Banerjee and Mooney (2006). */
export class HmrfKMeans extends defineClusterer({
  id: 'hmrf-kmeans',
  name: 'k-means with must-link and cannot-link pairs',
  summary:
    'For when you can say that two rows belong together, or apart, without naming classes. The pairs are soft: they seed the clusters, steer the assignment and shape a metric.',
  problem:
    'min Σ d(xᵢ, μ) + constraintWeight·(Σ φᵢⱼ over split must-links + Σ (φmax − φᵢⱼ) over joined cannot-links) + a prior on the metric A of d and φ.',
  cost: 'O((nk + pairs)·d) per round. Inferred pairs grow with the square of a linked group’s size, and are limited to five million.',
  citation: 'Basu, Bilenko, Banerjee and Mooney, "Probabilistic semi-supervised clustering with constraints", 2006',
  departures: [
    'The chapter’s gradient step on the metric has the wrong sign; the metric is minimised exactly instead, or by L-BFGS for the cosine.',
    'The prior is on the metric’s eigenvalues, since on every entry it gives the identity no probability.',
    'For "kl" the rows are smoothed, not only the centroids, which keeps every step a descent.',
  ],
  side: { mustLink: 'optional', cannotLink: 'optional' },
  options: {
    clusters: option.integer('Number of clusters.', { atLeast: 2, default: 2 }),
    distortion: option.choice(
      '"cosine" suits tf-idf and directions; "kl" suits counts and histograms.',
      ['euclidean', 'cosine', 'kl'],
      { default: 'euclidean' },
    ),
    metricLearning: option.choice(
      'The form of the metric; "full" is for "euclidean" only.',
      ['none', 'diagonal', 'full'],
      { default: 'diagonal' },
    ),
    constraintWeight: option.number('Price of violating a pair; lower it if the pairs are noisy.', {
      atLeast: 0,
      default: 1,
      grid: [0.01, 0.1, 1, 10],
    }),
    priorWidth: option.positive('Width of the prior on the metric.', { default: 1 }),
    priorWeight: option.positive('Weight of the prior on the metric.', { default: 1 }),
    smoothing: option.positive('Share of the uniform distribution that "kl" mixes into each row.', { default: 0.01 }),
    inferConstraints: option.boolean('Add the pairs that follow logically; turn it off for noisy pairs.', {
      default: true,
    }),
    init: option.other(
      'The start.',
      v.union([v.literal('neighborhoods'), v.array(v.pipe(v.number(), v.integer(), v.minValue(0)))]),
      {
        expects: '"neighborhoods", or a label for each row',
        choices: ['neighborhoods'],
        default: 'neighborhoods',
      },
    ),
    queries: option.integer('How many pairs to choose actively, with answers taken from y.', {
      atLeast: 0,
      default: 0,
    }),
    queryOrder: option.choice('The order in which those questions visit the rows.', ['random', 'index'], {
      default: 'random',
    }),
    tolerance: option.positive('Fall in the objective, per row, at which the rounds stop.', { default: 1e-6 }),
    maxIterations: option.integer('Cap on the rounds.', { atLeast: 1, default: 100 }),
  },
  checkOptions({ metricLearning, distortion }) {
    if (metricLearning === 'full' && distortion !== 'euclidean')
      throw new TwinfoldError(
        'invalid-option',
        'metricLearning "full" needs the distortion "euclidean". Use "diagonal".',
      );
  },
  shape,
  async fit({ X, y, side }, options, { monitor, report }) {
    const { clusters, seed, init, metricLearning, constraintWeight } = options;
    const { rows } = X;
    if (clusters > rows)
      throw new TwinfoldError('invalid-option', `clusters is ${clusters}, but there are only ${rows} rows.`);
    const distortion = distortionOf(X, options);
    const asked =
      options.queries > 0
        ? await askLabels(X, y, {
            budget: options.queries,
            order: options.queryOrder,
            clusters,
            seed,
            signal: monitor.signal,
          })
        : undefined;
    const [mustLink, cannotLink] = (['mustLink', 'cannotLink'] as const).map((kind) => [
      ...(side[kind] ?? []),
      ...(asked?.[kind] ?? []),
    ]);
    const pairs = listPairs(rows, mustLink, cannotLink, options.inferConstraints);
    const settings = { ...options, full: metricLearning === 'full' };

    let metric: Metric = { weights: filled(X.columns, 1) };
    const given = init === 'neighborhoods' ? undefined : givenLabels(init, rows, clusters);
    let { centroids, labels } = given
      ? { labels: given, centroids: distortion.centroids(groupIndices(given, clusters), metric) }
      : seedCentroids(distortion, metric, pairs, { rows, clusters, seed });
    const recentre = (): DenseMatrix => {
      const groups = groupIndices(labels, clusters);
      const fresh = distortion.centroids(groups, metric);
      return DenseMatrix.fromRows(groups.map(({ length }, k) => (length > 0 ? fresh : centroids).row(k)));
    };
    const measure = (): { distances: DenseMatrix; penalties: Float64Array } => {
      const { costs, ceiling } = distortion.pairCosts(pairs, metric);
      return {
        distances: distortion.distances(centroids, metric),
        penalties: costs.map((cost, pair) => constraintWeight * (pair < pairs.mustCount ? cost : ceiling - cost)),
      };
    };

    const sweep = sweeper(pairs, rows);
    let { distances, penalties } = measure();
    let [objective, iterations, converged] = [Infinity, 0, false];
    for (; iterations < options.maxIterations && !converged; iterations++) {
      await monitor.checkpoint(iterations / (iterations + 5));
      sweep(labels, distances, penalties);
      centroids = recentre();
      const violated = violations(pairs, labels);
      if (metricLearning !== 'none') {
        metric = await distortion.learn({ labels, centroids, pairs, violated, metric }, settings, monitor.signal);
        centroids = recentre();
      }
      ({ distances, penalties } = measure());
      const before = objective;
      objective =
        sum(Array.from(labels, (label, row) => distances.get(row, label))) +
        sum(penalties.filter((_, pair) => violated[pair] !== 0));
      if (metricLearning !== 'none') objective += metricPenalty(metric, distortion.volumeWeight, settings);
      converged = before - objective <= options.tolerance * rows;
    }
    report.record({ converged, iterations }, 'The clustering');
    const used = new Set(labels).size;
    if (used < clusters) report.warn(`Only ${used} of the ${clusters} clusters have rows.`);
    const learnt = metric.axes ? columnProducts(metric.axes, metric.weights) : metric.weights;
    return { state: { centroids, metric }, labels, details: { objective, metric: learnt, queries: asked?.queries } };
  },
}) {}
