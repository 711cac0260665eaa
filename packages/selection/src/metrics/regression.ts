import { mean } from '@twinfold/core';
import { requirePaired } from './checks.ts';

function errors(truth: ArrayLike<number>, predicted: ArrayLike<number>): number[] {
  requirePaired(truth, predicted);
  return Array.from(truth, (value, i) => predicted[i] - value);
}

export function rmse(truth: ArrayLike<number>, predicted: ArrayLike<number>): number {
  return Math.sqrt(mean(errors(truth, predicted).map((error) => error * error)));
}

export function mae(truth: ArrayLike<number>, predicted: ArrayLike<number>): number {
  return mean(errors(truth, predicted).map(Math.abs));
}

/** 1 − MSE/variance. For a constant truth it is 1 if the predictions are exact, else 0. */
export function r2(truth: ArrayLike<number>, predicted: ArrayLike<number>): number {
  const error = rmse(truth, predicted);
  const spread = rmse(truth, new Float64Array(truth.length).fill(mean(truth)));
  return spread > 0 ? 1 - (error / spread) ** 2 : Number(error === 0);
}
