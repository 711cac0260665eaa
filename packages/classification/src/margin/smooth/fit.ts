import { sum } from '@twinfold/core';
import {
  type BinaryProblem,
  basisOption,
  type FitContext,
  type KernelFunction,
  kernelOptions,
  type OptionsOf,
  option,
} from '@twinfold/estimator';
import { multiclassOption } from '@twinfold/estimator/internal';
import { kernelKey } from '@twinfold/kernels/internal';
import { addScaled, dot } from '@twinfold/linalg';
import { solveNewton } from '@twinfold/solvers';
import { designOf } from './design.ts';
import { newtonSystem } from './newton-system.ts';

const USUAL_BASIS = 1000;

export const smoothOptions = {
  c: option.positive('Penalty on squared slacks; a smaller basis wants a larger one.', {
    default: 1,
    grid: [1, 10, 100, 1e4],
  }),
  ...kernelOptions,
  basis: { ...basisOption, default: USUAL_BASIS, grid: [100, 300, 1000] },
  sharpness: option.positive('The larger, the closer the smoothed loss is to the squared hinge.', { default: 1e8 }),
  multiclass: { ...multiclassOption, default: 'ovr' as const },
  tolerance: option.positive('Norm of the gradient at which Newton’s method stops.', { default: 1e-4 }),
  maxIterations: option.integer('Cap on the Newton steps.', { atLeast: 1, default: 200 }),
};

/** The first two derivatives of a loss of the slack r, from the smooth plus function ψ(r) and its own two. */
export interface SmoothLoss {
  slope(plus: number, rise: number): number;
  curvature(plus: number, rise: number, bend: number): number;
}

const LEAST_CURVATURE = 1e-10;

/** Minimises ½‖z‖² + c Σ loss(1 − yᵢ φ(xᵢ)·z) by Newton's method. */
export async function fitSmooth(
  problem: BinaryProblem,
  loss: SmoothLoss,
  options: OptionsOf<typeof smoothOptions>,
  { monitor, report, cache, searching }: FitContext,
): Promise<{ part: KernelFunction; details: { objective: number } }> {
  const { kernel, X, signs, whole, basis, positive, negative } = problem;
  const { c, sharpness } = options;
  const linear = kernel.name === 'linear';
  const name = linear ? '' : `${options.basis} ${options.seed}`;
  const shared = problem.againstRest ? whole.cache : cache;
  const design = await designOf(kernel, X, whole.X.selectRows(linear ? [] : basis), name, monitor, shared);
  const solveSystem = newtonSystem(design, c * LEAST_CURVATURE, monitor);
  const derivative = (of: SmoothLoss['curvature'], slack: number): number => {
    const tail = sharpness * Math.abs(slack) > 40 ? 0 : Math.exp(-sharpness * Math.abs(slack));
    if (tail === 0) return slack > 0 ? of(slack, 1, 0) : 0;
    return of(
      Math.max(slack, 0) + Math.log1p(tail) / sharpness,
      (slack >= 0 ? 1 : tail) / (1 + tail),
      (sharpness * tail) / (1 + tail) ** 2,
    );
  };

  const startKey = `smooth ${kernelKey(kernel)} ${name}`;
  let slacks: Float64Array = signs;
  let steps = 0;
  const solution = await solveNewton(
    {
      start: cache.get<Float64Array>(startKey) ?? new Float64Array(design.columns),
      async gradient(z) {
        monitor.progress(1 - 10 / (10 + steps++));
        slacks = (await design.values(z)).map((value, i) => 1 - signs[i] * value);
        return addScaled(
          await design.combine(slacks.map((slack, i) => -c * signs[i] * derivative(loss.slope, slack))),
          z,
          1,
        );
      },
      direction(_, gradient) {
        const curvatures = slacks.map((slack) => derivative(loss.curvature, slack));
        return solveSystem(
          curvatures.map((entry) => (entry < LEAST_CURVATURE ? 0 : c * entry)),
          gradient.map((entry) => -entry),
        );
      },
      async slopeAlong(z, direction) {
        const rates = (await design.values(direction)).map((value, i) => signs[i] * value);
        return (length) => {
          let total = 0;
          for (let i = 0; i < rates.length; i++)
            total += rates[i] * derivative(loss.slope, slacks[i] - length * rates[i]);
          return dot(direction, z) + length * dot(direction, direction) - c * total;
        };
      },
    },
    { ...options, monitor },
  );
  const { x } = report.record(solution, `Newton’s method for ${positive.name} against ${negative.name}`);
  if (searching) cache.set(startKey, x);
  return {
    part: { rows: linear ? undefined : basis, weights: x.slice(0, -1), offset: x[x.length - 1] },
    details: { objective: (dot(x, x) + c * sum(slacks.map((slack) => Math.max(slack, 0) ** 2))) / 2 },
  };
}
