import { range } from '@twinfold/core';
import { defineRegressor } from '@twinfold/estimator';
import { smoOptions } from '@twinfold/estimator/internal';
import { kernelProduct, resolveKernel } from '@twinfold/kernels';
import { kernelKey, sharedRowSource } from '@twinfold/kernels/internal';
import { DenseMatrix, filled } from '@twinfold/linalg';
import { solveSmo } from '@twinfold/solvers';
import { bandOptions, bandShape, boundsOf, fitBand } from './band.ts';

/** The twin parametric insensitive support vector regression of Peng (2012). */
export class TwinParametricSvr extends defineRegressor({
  id: 'tpisvr',
  name: 'Twin parametric insensitive SVR',
  summary:
    'Fits a lower and an upper function, which cover about 1 − 2·nu of the rows, and predicts their mean. Pick it when the noise varies with x and a band is wanted.',
  problem: 'For t = y and t = −y: min ½‖w‖² + (c/n) Σ max(nu·rᵢ, (nu − 1)·rᵢ), where rᵢ = tᵢ − w·φ(xᵢ) − b.',
  cost: 'One pass over the kernel, O(n²d), and two SMO solves; O(nd) memory and a row cache of at most 512 MiB.',
  citation: 'Peng, "Efficient twin parametric insensitive support vector regression model", 2012',
  departures: ['nu is the paper’s ratio v/ρ, which is the share of rows outside a function.'],
  options: { ...bandOptions, ...smoOptions },
  shape: bandShape,
  extras: boundsOf,
  async fit(data, options, { monitor, report, cache, searching }) {
    const { X } = data;
    const kernel = resolveKernel(options, X);
    const ones = filled(X.rows, 1);
    const rowSums = await cache.remember(`row sums ${kernelKey(kernel)}`, async () =>
      kernel.name === 'linear'
        ? X.multiplyVector(X.combineRows(ones))
        : (await monitor.run(kernelProduct, kernel, X, X, new DenseMatrix(1, X.rows, ones))).data,
    );
    return fitBand(data, kernel, options, async ({ name, targets, cap, nu }, side) => {
      await monitor.checkpoint((1 + side) / 3);
      const start = new Float64Array(X.rows);
      for (const [rank, i] of range(X.rows)
        .sort((a, b) => targets[a] - targets[b])
        .entries())
        start[i] = cap * Math.min(1, Math.max(0, nu * X.rows - rank));
      const linear = targets.map((target, i) => target - cap * nu * rowSums[i]);
      const solution = await solveSmo(
        { matrix: sharedRowSource(kernel, X, { cache, searching }), linear, upper: cap },
        { ...options, start, monitor },
      );
      const { x, gradient, offsets } = report.record(solution, `SMO for the ${name} function`);
      return {
        shares: x.map((alpha) => alpha / cap),
        offset: -offsets[0],
        residuals: gradient.map((entry) => entry + offsets[0]),
      };
    });
  },
}) {}
