import { requireMemory } from '@twinfold/core';
import { defineRegressor } from '@twinfold/estimator';
import { lpOptions } from '@twinfold/estimator/internal';
import { kernelMatrix, resolveKernel } from '@twinfold/kernels';
import { type AnyMatrix, concatenate, DenseMatrix, filled } from '@twinfold/linalg';
import { blockMatrix, type PlacedBlock, storedValues } from '@twinfold/linalg/internal';
import { type Lp, solveLp } from '@twinfold/solvers';
import { bandOptions, bandShape, boundsOf, fitBand, type Quantile } from './band.ts';

/** The sparse twin parametric insensitive support vector regression of Qu, Guo, De Leone, Huang and Li (2025). */
export class SparseTwinParametricSvr extends defineRegressor({
  id: 'stpisvr',
  name: 'Sparse twin parametric insensitive SVR',
  summary:
    'The band of tpisvr from two linear programs, in which only the bounds on the coefficients regularise. About as accurate and as sparse, and slower.',
  problem:
    'For t = y and t = −y: min Σ max(nu·rᵢ, (nu − 1)·rᵢ), where rᵢ = tᵢ − Σ (c·nu/n − αⱼ) K(xⱼ, xᵢ) − b, 0 ≤ α ≤ c/n and Σα = c·nu.',
  cost: 'Two dense linear programs of order n, for up to a thousand rows or two; with a linear kernel they have O(nd) entries.',
  citation:
    'Qu, Guo, De Leone, Huang and Li, "An efficient sparse twin parametric insensitive support vector regression model", 2025',
  departures: ['The L1 term is left out, since the constraints make it constant. nu is the paper’s ratio v/ρ.'],
  options: { ...bandOptions, ...lpOptions },
  shape: bandShape,
  extras: boundsOf,
  async fit(data, options, { monitor, report }) {
    const { X } = data;
    const kernel = resolveKernel(options, X);
    const factored = kernel.name === 'linear';
    requireMemory(
      200 * (factored ? 2 * storedValues(X).length : X.rows ** 2),
      `A linear program on ${X.rows} rows`,
      'Use the method tpisvr.',
    );
    const matrix = factored ? X : await monitor.run(kernelMatrix, kernel, X, X);
    return fitBand(data, kernel, options, async (quantile, side) => {
      await monitor.checkpoint(side / 2);
      const solution = await solveLp(programOf(matrix, factored, quantile), { ...options, monitor });
      const { x } = report.record(solution, `The linear program for the ${quantile.name} function`);
      const [size, { nu }] = [X.rows, quantile];
      return {
        shares: x.slice(0, size).map((b) => Math.min(1, Math.max(0, nu - b))),
        offset: x[3 * size],
        residuals: quantile.targets.map((_, i) => x[size + i] - x[2 * size + i]),
      };
    });
  },
}) {}

/** The variables are b = nu − shares, r⁺, r⁻, the offset and, if K = matrix·matrixᵀ is `factored`, w = matrixᵀb. */
function programOf(matrix: AnyMatrix, factored: boolean, { targets, cap, nu }: Quantile): Lp {
  const size = matrix.rows;
  const width = factored ? matrix.columns : 0;
  const [w, count] = [3 * size + 1, 3 * size + 1 + width];
  const blocks: PlacedBlock[] = [
    [0, factored ? w : 0, matrix.scaleRows(filled(size, cap))],
    [0, size, { size, times: 1 }],
    [0, 2 * size, { size, times: -1 }],
    [0, 3 * size, new DenseMatrix(size, 1, filled(size, 1))],
    [size, 0, new DenseMatrix(1, size, filled(size, 1))],
  ];
  if (factored) blocks.push([size + 1, 0, matrix.transpose()], [size + 1, w, { size: width, times: -1 }]);
  const sides = concatenate(Float64Array, [targets, new Float64Array(1 + width)]);
  return {
    cost: new Float64Array(count).fill(nu, size, 2 * size).fill(1 - nu, 2 * size, 3 * size),
    matrix: blockMatrix(sides.length, count, blocks),
    rowLower: sides,
    rowUpper: sides,
    lower: filled(count, -Infinity)
      .fill(nu - 1, 0, size)
      .fill(0, size, 3 * size),
    upper: filled(count, Infinity).fill(nu, 0, size),
  };
}
