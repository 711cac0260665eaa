// The informative vector machine: greedy assumed-density filtering, which takes in the most informative row at each step.

import type { Steps } from '@twinfold/core';
import { interruptible } from '@twinfold/core/internal';
import type { RowSource } from '@twinfold/kernels';
import { DenseMatrix } from '@twinfold/linalg';
import { stepsWithScratch } from '@twinfold/linalg/simd';
import { logCdf, logDensity } from './normal.ts';

export interface Likelihood {
  noise: number;
  missingRatio: number;
}

export interface FilterSettings extends Likelihood {
  variance: number;
  activeRows: number;
  labeledFirst: boolean;
  tolerance: number;
}

export interface Filtered {
  /** In the order taken. */
  active: Int32Array;
  /** L, with LLᵀ the active rows' covariance plus their site variances. */
  factor: DenseMatrix;
  /** L⁻¹ times the site targets. */
  weights: Float64Array;
  means: Float64Array;
  variances: Float64Array;
}

/** Gains this close count as equal, so that rounding does not decide between rows that tie. */
const TIE = 1e-9;

/** log(ρΦ(a)/Φ(b)): the odds that a latent value N(mean, variance) lies above the gap rather than below. */
export function logOdds(mean: number, variance: number, { noise, missingRatio }: Likelihood): number {
  const spread = Math.sqrt(variance + noise);
  return Math.log(missingRatio) + logCdf((mean - 0.5) / spread) - logCdf((-mean - 0.5) / spread);
}

/** Taking a row in moves its mean by slope·variance, and lowers its variance by precision·variance². */
function moments(
  sign: number,
  mean: number,
  variance: number,
  { noise, missingRatio }: Likelihood,
): { slope: number; precision: number } {
  const spread = Math.sqrt(variance + noise);
  const a = (mean - 0.5) / spread;
  const b = (-mean - 0.5) / spread;
  const prior = sign === 0 ? Math.log(missingRatio) : 0;
  const above = sign < 0 ? -Infinity : prior + logCdf(a);
  const below = sign > 0 ? -Infinity : logCdf(b);
  const evidence = Math.max(above, below) + Math.log1p(Math.exp(-Math.abs(above - below)));
  const p = sign < 0 ? 0 : Math.exp(prior + logDensity(a) - evidence);
  const q = sign > 0 ? 0 : Math.exp(logDensity(b) - evidence);
  const slope = (p - q) / spread;
  // Far on the wrong side the two terms cancel, and rounding could pass the limit 1/spread².
  return { slope, precision: Math.min(slope * slope + (a * p + b * q) / spread ** 2, 1 / spread ** 2) };
}

export const filterRows = interruptible((gram: RowSource, signs: Float64Array, settings: FilterSettings) =>
  stepsWithScratch(function* (scratch): Steps<Filtered> {
    const n = signs.length;
    const most = Math.min(settings.activeRows, n);
    const readRows = gram.open(scratch);
    const column = scratch.zeros(n);
    const means = new Float64Array(n);
    const variances = gram.diagonal.map((entry) => Math.max(0, settings.variance * entry));
    // The posterior covariance is the prior's, less updatesᵀ·updates.
    const updates = new DenseMatrix(most, n);
    const factor = new DenseMatrix(most, most);
    const weights: number[] = [];
    const active: number[] = [];
    const gains = new Float64Array(n);
    const taken = new Uint8Array(n);
    const mostInformative = (labelledOnly: boolean): number => {
      let best = 0;
      for (let i = 0; i < n; i++) {
        const excluded = taken[i] || (labelledOnly && signs[i] === 0);
        gains[i] = excluded ? -1 : moments(signs[i], means[i], variances[i], settings).precision * variances[i];
        if (gains[i] > best) best = gains[i];
      }
      return best > settings.tolerance ? gains.findIndex((gain) => gain > 0 && gain >= best - TIE) : -1;
    };

    for (let step = 0; step < most; step++) {
      let row = settings.labeledFirst ? mostInformative(true) : -1;
      if (row < 0) row = mostInformative(false);
      if (row < 0) break;
      const { slope, precision } = moments(signs[row], means[row], variances[row], settings);
      const root = Math.sqrt(precision);
      const earlier = updates.sliceRows(0, step);
      const overlaps = earlier.column(row);
      const explained = earlier.combineRows(overlaps);
      const update = updates.row(step);
      readRows([row], column);
      for (let i = 0; i < n; i++) {
        // No covariance exceeds the product of the deviations; on badly scaled rows rounding would, and then grow.
        const bound = Math.sqrt(variances[i] / precision);
        const covariance = Math.max(-bound, Math.min(bound, settings.variance * column[i] - explained[i]));
        means[i] += slope * covariance;
        update[i] = root * covariance;
        variances[i] = Math.max(0, variances[i] - update[i] ** 2);
      }
      factor.row(step).set([...overlaps, 1 / root]);
      weights.push(slope / root);
      active.push(row);
      taken[row] = 1;
      yield (step + 1) / most;
    }
    return {
      active: Int32Array.from(active),
      factor: DenseMatrix.fromFunction(active.length, active.length, (i, j) => factor.get(i, j)),
      weights: Float64Array.from(weights),
      means,
      variances,
    };
  }),
);
