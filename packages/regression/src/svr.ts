import { range } from '@twinfold/core';
import { defineRegressor, expansionShape, kernelOptions, option } from '@twinfold/estimator';
import { joinFunctions, smoOptions } from '@twinfold/estimator/internal';
import { resolveKernel } from '@twinfold/kernels';
import { kernelKey, sharedRowSource } from '@twinfold/kernels/internal';
import { solveTube } from '@twinfold/solvers';

/** Support vector regression of Drucker, Burges, Kaufman, Smola and Vapnik (1996), with LIBSVM's answers. */
export class Svr extends defineRegressor({
  id: 'svr',
  name: 'Support vector regression',
  summary:
    'The flattest function that keeps most targets within a tube. The baseline for any regression; its defaults suit a standardised target.',
  problem: 'min ½‖w‖² + c Σ max(0, |yᵢ − f(xᵢ)| − epsilon), where f(x) = w·φ(x) + b and b is not penalised.',
  cost: 'About O(nsd) time for n rows, d columns and s support rows; O(nd) memory and a row cache of at most 512 MiB.',
  citation: 'Drucker, Burges, Kaufman, Smola and Vapnik, "Support vector regression machines", 1996',
  options: {
    c: option.positive('Penalty on errors beyond the tube, per row.', { default: 1, grid: [0.1, 1, 10, 100] }),
    epsilon: option.number('Half-width of the tube within which errors are free.', {
      atLeast: 0,
      default: 0.1,
      grid: [0.01, 0.1, 0.3],
    }),
    ...kernelOptions,
    gamma: { ...kernelOptions.gamma, grid: [1 / 16, 0.25, 1, 4] },
    ...smoOptions,
  },
  shape: expansionShape,
  async fit({ X, targets }, options, { monitor, report, cache, searching }) {
    const { c, epsilon } = options;
    const kernel = resolveKernel(options, X);
    // Scaling the last solution of a search to the new c keeps it feasible.
    const startKey = `tube ${kernelKey(kernel)}`;
    const start = cache.get<Float64Array>(startKey)?.map((share) => share * c);
    const solution = await solveTube(
      { matrix: sharedRowSource(kernel, X, { cache, searching }), targets, c, epsilon },
      { ...options, start, monitor },
    );
    const { weights, offset } = report.record(solution, 'SMO');
    if (searching)
      cache.set(
        startKey,
        weights.map((weight) => weight / c),
      );
    return { state: joinFunctions(kernel, X, [{ rows: range(X.rows), weights, offset }]) };
  },
}) {}
