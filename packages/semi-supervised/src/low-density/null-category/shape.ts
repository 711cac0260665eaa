import { kernelSchema, type Shape, stored } from '@twinfold/estimator';
import { type Kernel, kernelDiagonal, kernelMatrix } from '@twinfold/kernels';
import { type AnyMatrix, DenseMatrix, solveLowerRows } from '@twinfold/linalg';
import * as v from 'valibot';
import { probabilitiesFromOdds } from '../../core/probabilities.ts';
import { type Likelihood, logOdds } from './filter.ts';

/** Gaussian process regression on the active rows, for each two-class problem. */
export interface Posteriors extends Likelihood {
  kernel: Kernel;
  variance: number;
  processes: { support: AnyMatrix; factor: DenseMatrix; weights: Float64Array }[];
}

const BAND_ROWS = 4096;

export function posteriorScores(state: Posteriors, query: AnyMatrix): DenseMatrix {
  const { kernel, variance, processes } = state;
  const odds = new DenseMatrix(query.rows, processes.length);
  for (let from = 0; from < query.rows; from += BAND_ROWS) {
    const band = query.sliceRows(from, Math.min(query.rows, from + BAND_ROWS));
    const priors = kernelDiagonal(kernel, band);
    for (const [k, { support, factor, weights }] of processes.entries()) {
      const whitened =
        support.rows > 0 ? solveLowerRows(factor, kernelMatrix(kernel, band, support)) : new DenseMatrix(band.rows, 0);
      const means = whitened.multiplyVector(weights);
      for (const [i, explained] of whitened.squaredRowNorms().entries()) {
        const left = Math.max(0, variance * (priors[i] - variance * explained));
        odds.set(from + i, k, logOdds(variance * means[i], left, state));
      }
    }
  }
  return probabilitiesFromOdds(odds);
}

const process = v.pipe(
  v.object({ support: stored.matrix, factor: stored.dense, weights: stored.float64 }),
  v.check(({ support, factor, weights }) =>
    [support.rows, factor.rows, factor.columns].every((size) => size === weights.length),
  ),
);

export const posteriorShape: Shape<Posteriors> = {
  schema: v.object({
    kernel: kernelSchema,
    variance: v.number(),
    noise: v.number(),
    missingRatio: v.number(),
    processes: v.array(process),
  }),
  scores: posteriorScores,
};
