import { KMeans } from '@twinfold/clustering';
import { requireMemory, TwinfoldError } from '@twinfold/core';
import { defineSemiSupervised, option } from '@twinfold/estimator';
import { subtractFromRows } from '@twinfold/linalg/internal';
import { type Family, fitMixture } from './em.ts';
import {
  covariancePrior,
  estimateGaussians,
  type Gaussians,
  gaussianLogDensities,
  gaussiansSchema,
  standardise,
} from './gaussians.ts';
import { mixtureShape } from './mixture.ts';
import { EM_CITATION, emOptions } from './options.ts';

/** A Gaussian mixture classifier, trained by EM on labelled and unlabelled rows. */
export class EmGaussian extends defineSemiSupervised({
  id: 'em-gaussian',
  name: 'Gaussian mixture with EM',
  summary:
    'One or a few elliptical clumps per class, fitted to labelled and unlabelled rows alike. Where classes are not of that shape, more unlabelled rows can raise the error.',
  problem:
    'max Σᵢ wᵢ log Σⱼ P(j)·N(xᵢ; μⱼ, Σⱼ) + smoothing·(Σ log P − ½ Σ (log det Σ + tr Σ⁻¹D)), where D holds the columns’ variances plus ridge, and a labelled row sums over its own class’s components.',
  cost: 'O(nd²) per step and covariance matrix, for n rows and d columns; O(nd) if diagonal.',
  citation: `${EM_CITATION}; Cozman and Cohen, "Risks of semi-supervised learning", 2006`,
  departures: [
    'Plain maximum likelihood is singular with a few labels, so each covariance has a prior at the columns’ variances.',
  ],
  options: {
    covariance: option.choice(
      'One matrix for all components, or a diagonal or a full one each.',
      ['tied', 'diagonal', 'full'],
      { default: 'tied', grid: ['tied', 'diagonal', 'full'] },
    ),
    ridge: option.number('Added to the columns’ variances in the prior.', { atLeast: 0, default: 1e-6 }),
    ...emOptions,
  },
  shape: mixtureShape(gaussiansSchema, (gaussians, query) =>
    gaussianLogDensities(gaussians, standardise(query, gaussians)),
  ),
  async fit(data, options, context) {
    const { X } = data;
    const { monitor } = context;
    const matrices = {
      diagonal: 0,
      tied: 3,
      full: 2 * data.classes.length * Math.max(...[options.componentsPerClass].flat()),
    }[options.covariance];
    requireMemory(
      8 * X.columns * (4 * X.rows + matrices * X.columns),
      `A Gaussian mixture on ${X.columns} columns`,
      'Set covariance to "diagonal", or use em-naive-bayes for sparse counts.',
    );
    const centre = X.columnMeans();
    const spread = subtractFromRows(X.toDense(), centre)
      .transpose()
      .squaredRowNorms()
      .map((total) => Math.sqrt(total / X.rows + options.ridge));
    if (spread.includes(0))
      throw new TwinfoldError('invalid-option', `Column ${spread.indexOf(0)} is constant, so ridge must be above 0.`);
    const rows = standardise(X, { centre, spread });

    const family: Family<Gaussians> = {
      async estimate(weights, masses, previous) {
        const step = estimateGaussians({ ...options, rows, weights, masses, previousMeans: previous?.means });
        const components = { centre, spread, ...(await monitor.finish(step)) };
        return { components, penalty: covariancePrior(components) };
      },
      logDensities: (gaussians) => monitor.run(gaussianLogDensities, gaussians, rows),
      split: async (members, clusters) =>
        (
          await new KMeans({ clusters, seed: options.seed }).fit(rows.selectRows(members), null, {
            signal: monitor.signal,
          })
        ).labels,
    };
    const { mixture, ...fit } = await fitMixture(data, family, options, context);
    return { state: mixture, ...fit };
  },
}) {}
