import { Random, sum } from '@twinfold/core';
import { defineSemiSupervised, stored } from '@twinfold/estimator';
import { type DenseMatrix, multiply, multiplyTransposed } from '@twinfold/linalg';
import { requireCounts } from '../core/counts.ts';
import { type Family, fitMixture } from './em.ts';
import { mixtureShape } from './mixture.ts';
import { EM_CITATION, emOptions } from './options.ts';

/** Multinomial naive Bayes, trained by EM on labelled and unlabelled documents (Nigam, McCallum and Mitchell, 2006). */
export class EmNaiveBayes extends defineSemiSupervised({
  id: 'em-naive-bayes',
  name: 'Naive Bayes with EM',
  summary:
    'A mixture of word distributions, fitted to labelled and unlabelled rows alike. Pick it for sparse counts, such as text, with few labels and many documents.',
  problem:
    'max Σᵢ wᵢ log Σⱼ P(j)·Πₜ θⱼₜ^xᵢₜ + smoothing·(Σ log P + Σ log θ), where a labelled row sums over its own class’s components and wᵢ is unlabeledWeight for the others.',
  cost: 'O(non-zeros × components) per step.',
  citation: EM_CITATION,
  departures: [
    'The annealing objective as printed lacks the prior and a factor 1/β, and is not what its steps climb.',
    'The chapter matches components to classes on the test set; `rematch` matches them to a plain EM fit.',
    'Documents are not rescaled to one length; shorter ones give softer posteriors, which often helps.',
  ],
  input: 'counts',
  options: emOptions,
  shape: mixtureShape(stored.dense, (logFrequencies, query) =>
    multiplyTransposed(requireCounts(query, 'em-naive-bayes'), logFrequencies),
  ),
  async fit(data, options, context) {
    const X = requireCounts(data.X, 'em-naive-bayes');
    const columns = X.transpose();
    const random = new Random(options.seed);
    const family: Family<DenseMatrix> = {
      async estimate(weights) {
        const counts = (await context.monitor.run(multiply, columns, weights.transpose())).transpose();
        for (let j = 0; j < counts.rows; j++) {
          const row = counts.row(j);
          const total = sum(row) + options.smoothing * row.length;
          row.set(row.map((count) => Math.log((count + options.smoothing) / total)));
        }
        return { components: counts, penalty: sum(counts.data) };
      },
      logDensities: (logFrequencies) => context.monitor.run(multiplyTransposed, X, logFrequencies),
      split: async (rows, count) => random.shuffle(rows.map((_, k) => k % count)),
    };
    const { mixture, ...fit } = await fitMixture(data, family, options, context);
    return { state: mixture, ...fit };
  },
}) {}
