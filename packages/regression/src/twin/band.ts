// A lower and an upper function, each the same problem: the upper is minus the lower one of −y.
import { mean, range } from '@twinfold/core';
import {
  type Expansion,
  evaluateExpansion,
  expansionSchema,
  type Fit,
  kernelOptions,
  type ModelHandle,
  type OptionsOf,
  option,
  type Shape,
  type ValuedRows,
} from '@twinfold/estimator';
import { joinFunctions, requireFinite } from '@twinfold/estimator/internal';
import type { Kernel } from '@twinfold/kernels';
import type { AnyMatrix, MatrixInput } from '@twinfold/linalg';
import type { Matrix } from 'ml-matrix';
import * as v from 'valibot';

export const bandOptions = {
  c: option.positive('Penalty of both functions; a row’s cap is c/n. The default suits a standardised target.', {
    derived: 'n, the number of rows',
    grid: [0.1, 1, 10],
    gridUnit: { name: 'n', of: (X: AnyMatrix): number => X.rows },
  }),
  c1: option.positive('Penalty of the lower function.', { derived: 'c' }),
  c2: option.positive('Penalty of the upper function.', { derived: 'c' }),
  nu: option.positive('The share of rows left outside on each side; above ½ the functions swap sides.', {
    below: 1,
    default: 0.2,
    grid: [0.05, 0.1, 0.2, 0.35, 0.5],
  }),
  nu1: option.positive('The share of rows below the lower function.', { below: 1, sameAs: 'nu' }),
  nu2: option.positive('The share of rows above the upper function.', { below: 1, sameAs: 'nu' }),
  ...kernelOptions,
};

/** `middle` is the mean of the two `bounds`; it often needs far fewer support rows. */
export interface Band {
  bounds: Expansion;
  middle: Expansion;
}

export interface BandDetails {
  /** The mean pinball loss of the lower and the upper function on the training rows. */
  pinballLoss: number[];
  /** How many rows have α > 0 on either side. */
  supportRows: number;
}

export const bandShape: Shape<Band> = {
  schema: v.pipe(
    v.object({ bounds: expansionSchema, middle: expansionSchema }),
    v.check(({ bounds, middle }) => bounds.offsets.length === 2 && middle.offsets.length === 1),
  ),
  values: ({ middle }, query) => evaluateExpansion(middle, query).data,
};

export interface Bounded {
  /** Rows × 2: the lower and the upper function. They may cross. */
  bounds(query: MatrixInput): Matrix;
}

export const boundsOf = (model: ModelHandle<Band, BandDetails>): Bounded => ({
  bounds: (query) => requireFinite(evaluateExpansion(model.contents.state.bounds, model.readQuery(query))).toMatrix(),
});

/** Find g(x) = cap·Σ (nu − sharesᵢ)·K(xᵢ, x) + offset with 0 ≤ shares ≤ 1 and Σ shares = nu·n, below most `targets`. */
export interface Quantile {
  name: string;
  targets: Float64Array;
  cap: number;
  nu: number;
}

export interface QuantileSolution {
  shares: Float64Array;
  offset: number;
  /** targets − g on the training rows. */
  residuals: Float64Array;
}

export async function fitBand(
  { X, targets }: ValuedRows,
  kernel: Kernel,
  options: Pick<OptionsOf<typeof bandOptions>, 'c' | 'c1' | 'c2' | 'nu1' | 'nu2'>,
  solve: (quantile: Quantile, side: number) => Promise<QuantileSolution>,
): Promise<Fit<Band, BandDetails>> {
  const { c = X.rows, c1 = c, c2 = c, nu1, nu2 } = options;
  const rows = range(X.rows);
  const constant = targets.every((target) => target === targets[0]);
  const fitSide = async (name: string, sign: number, cap: number, nu: number) => {
    const signed = targets.map((target) => sign * target);
    const { shares, offset, residuals } = constant
      ? { shares: targets.map(() => nu), offset: signed[0], residuals: targets.map(() => 0) }
      : await solve({ name, targets: signed, cap, nu }, sign > 0 ? 0 : 1);
    const loss = mean(residuals.map((residual) => Math.max(nu * residual, (nu - 1) * residual)));
    return { rows, weights: shares.map((share) => sign * cap * (nu - share)), offset: sign * offset, shares, loss };
  };
  const lower = await fitSide('lower', 1, c1 / X.rows, nu1);
  const upper = await fitSide('upper', -1, c2 / X.rows, nu2);
  const middle = {
    rows,
    weights: lower.weights.map((weight, i) => (weight + upper.weights[i]) / 2),
    offset: (lower.offset + upper.offset) / 2,
  };
  return {
    state: { bounds: joinFunctions(kernel, X, [lower, upper]), middle: joinFunctions(kernel, X, [middle]) },
    details: {
      pinballLoss: [lower.loss, upper.loss],
      supportRows: rows.filter((i) => lower.shares[i] > 0 || upper.shares[i] > 0).length,
    },
  };
}
