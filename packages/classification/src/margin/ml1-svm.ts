import { range } from '@twinfold/core';
import { defineBinaryClassifier, kernelOptions, option, signedShape } from '@twinfold/estimator';
import { smoOptions } from '@twinfold/estimator/internal';
import { sharedRowSource } from '@twinfold/kernels/internal';
import { concatenate, filled } from '@twinfold/linalg';
import { type SmoSolution, solveSmo } from '@twinfold/solvers';
import { fuzzyMulticlassOption } from './fuzzy-option.ts';

/** The minimal complexity L1 SVM of Abe (2020). */
export class MinimalComplexitySvm extends defineBinaryClassifier({
  id: 'ml1-svm',
  name: 'Minimal complexity SVM',
  summary:
    'An SVM that also penalises the largest margin, a proxy for the VC dimension. It ties with svm on two classes, and can gain a little on many.',
  problem:
    'min ½‖w‖² + c Σ max(0, 1 − yᵢ f(xᵢ)) + B (h₀ + h₁), with yᵢ f(xᵢ) ≤ hₖ in class k. "standard": B = cH/2 and h₀ + h₁ ≥ 2. "v": B = cH.',
  cost: 'That of svm at a small cH; several times more as the bounds near 1.',
  citation: 'Abe, "Minimal complexity support vector machines for pattern classification", 2020',
  departures: [
    'Each class has its own bound, as in the dual that the paper trains, not the single one that it states.',
    'The limit on Σβ is released when it is slack; the paper’s stopping rule never tests it.',
  ],
  options: {
    c: option.positive('Slack penalty, per row.', { default: 1, grid: [0.1, 1, 10, 100] }),
    cH: option.positive('Weight of the bounds on the margins.', { default: 1, grid: [0.1, 1, 10, 100] }),
    variant: option.choice('"v" lets the bounds fall below 1.', ['standard', 'v'], { default: 'standard' }),
    ...kernelOptions,
    multiclass: fuzzyMulticlassOption,
    ...smoOptions,
  },
  shape: signedShape,
  async fit({ kernel, X, signs, rows, negative, positive }, options, { monitor, report, cache, searching }) {
    const { c, cH, variant } = options;
    const size = X.rows;
    const pair = `${positive.name} against ${negative.name}`;
    // The variables are α, for the margins, and then β, for the bounds.
    const dual = {
      matrix: sharedRowSource(kernel, X, { cache, searching }),
      rowOf: concatenate(Int32Array, [range(size), range(size)]),
      signs: concatenate(Float64Array, [signs, signs.map((sign) => -sign)]),
      linear: filled(2 * size, 1).fill(-1, 0, size),
      upper: filled(2 * size, Infinity).fill(c, 0, size),
    };
    const solve = async (
      start: Float64Array,
      groupsOfBeta: Float64Array,
    ): Promise<SmoSolution & { bounds: number[] }> => {
      const groups = concatenate(Int32Array, [new Int32Array(size), groupsOfBeta]);
      const solution = report.record(
        await solveSmo({ ...dual, groups }, { ...options, start, monitor }),
        `SMO for ${pair}`,
      );
      const bounds = [negative, positive].map(
        ({ sign, members }) =>
          members.reduce((most, i) => Math.max(most, solution.gradient[i]), -Infinity) + 1 + sign * solution.offsets[0],
      );
      return { ...solution, bounds };
    };
    const start = new Float64Array(2 * size);
    for (const { members } of [negative, positive]) start[size + members[0]] = variant === 'v' ? cH : cH / 2;
    let solution = await solve(
      start,
      signs.map((sign) => (sign > 0 ? 2 : 1)),
    );
    if (variant === 'standard' && solution.bounds[0] + solution.bounds[1] < 2)
      solution = await solve(solution.x, filled(size, 1));
    const { x, offsets, bounds } = solution;
    if (variant === 'v' && Math.min(...bounds) < 1 - options.tolerance)
      report.warn(`A bound on the margins of ${pair} is below 1, which usually means that cH is too large.`);
    return {
      part: { rows, weights: signs.map((sign, i) => sign * (x[i] - x[size + i])), offset: offsets[0] },
      details: { upperBounds: bounds },
    };
  },
}) {}
