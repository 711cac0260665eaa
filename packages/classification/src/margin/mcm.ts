import { requireMemory } from '@twinfold/core';
import { basisOption, defineBinaryClassifier, kernelOptions, option, signedShape } from '@twinfold/estimator';
import { lpOptions } from '@twinfold/estimator/internal';
import { kernelMatrix } from '@twinfold/kernels';
import { CsrMatrix, DenseMatrix, filled } from '@twinfold/linalg';
import { blockMatrix, type PlacedBlock, storedValues } from '@twinfold/linalg/internal';
import { solveLp } from '@twinfold/solvers';
import { fuzzyMulticlassOption } from './fuzzy-option.ts';

/** The minimal complexity machine of Jayadeva (2015), with the L1 term of Abe (2020). */
export class MinimalComplexityMachine extends defineBinaryClassifier({
  id: 'mcm',
  name: 'Minimal complexity machine',
  summary:
    'A linear program that keeps the largest margin close to the smallest. Mainly of use for linear models, and for comparison.',
  problem:
    'min cH·h + cAlpha‖u‖₁ + c Σ ξᵢ, with 1 ≤ yᵢ f(xᵢ) + ξᵢ ≤ h and ξ ≥ 0, where f(x) = u·φ(x) + b and φ(x) is x or K(x, Cᵀ).',
  cost: 'A dense linear program of n rows by d columns, or by the basis: with a kernel, up to about a thousand rows.',
  citation: 'Jayadeva, "Learning a hyperplane classifier by minimizing an exact bound on the VC dimension", 2015',
  departures: [
    'ξ ≥ 0 is required; without it the program in Abe (2020) is unbounded.',
    'With a kernel cAlpha defaults to 1, since at 0 a full basis just interpolates the labels. With a linear kernel it penalises w itself.',
  ],
  options: {
    c: option.positive('Slack penalty, per row.', { default: 1, grid: [0.1, 1, 10, 100] }),
    cH: option.positive('Weight of the bound on the margins.', { default: 1, grid: [0.1, 1, 10, 100] }),
    cAlpha: option.number('Weight of the L1 norm of the coefficients.', {
      atLeast: 0,
      derived: '0 if the kernel is linear, else 1',
      grid: [0, 0.1, 1],
    }),
    ...kernelOptions,
    kernel: { ...kernelOptions.kernel, default: 'linear' },
    basis: basisOption,
    multiclass: fuzzyMulticlassOption,
    ...lpOptions,
  },
  shape: signedShape,
  async fit({ kernel, X, signs, basis, whole, negative, positive }, options, { monitor, report }) {
    const linear = kernel.name === 'linear';
    const { c, cH, cAlpha = linear ? 0 : 1 } = options;
    const [size, width] = [X.rows, linear ? X.columns : basis.length];
    requireMemory(
      400 * (linear ? storedValues(X).length : size * width),
      `A linear program of ${size} × ${width}`,
      'Use a smaller basis, or fewer rows.',
    );
    const features = CsrMatrix.from(linear ? X : await monitor.run(kernelMatrix, kernel, X, whole.X.selectRows(basis)));
    // The solver drops tiny entries, so each column is brought to a largest entry of 1.
    const units = filled(width, 1e-100);
    for (const [at, j] of features.columnIndices.entries())
      units[j] = Math.max(units[j], Math.abs(features.values[at]));
    const signed = features
      .withValues(features.values.map((value, at) => value / units[features.columnIndices[at]]))
      .scaleRows(signs);

    // The variables are u (or u⁺ and u⁻), b, h, ξ and the margins m = y·f + ξ, whose bounds then need no second dense row.
    const split = cAlpha > 0;
    const b = split ? 2 * width : width;
    const [h, xi, margins, count] = [b + 1, b + 2, b + 2 + size, b + 2 + 2 * size];
    const blocks: PlacedBlock[] = [
      [0, 0, signed],
      [0, b, new DenseMatrix(size, 1, signs)],
      [0, xi, { size, times: 1 }],
      [0, margins, { size, times: -1 }],
      [size, margins, { size, times: 1 }],
      [size, h, new DenseMatrix(size, 1, filled(size, -1))],
    ];
    if (split) blocks.push([0, width, signed.scaleRows(filled(size, -1))]);
    const solution = await solveLp(
      {
        cost: new Float64Array(count).map((_, j) =>
          j < b ? Math.min(1e15, cAlpha / units[j % width]) : j === h ? cH : j >= xi && j < margins ? c : 0,
        ),
        matrix: blockMatrix(2 * size, count, blocks),
        rowLower: new Float64Array(2 * size).fill(-Infinity, size),
        rowUpper: 0,
        lower: filled(count, 1)
          .fill(-Infinity, 0, h)
          .fill(0, 0, split ? b : 0)
          .fill(0, xi, margins),
      },
      { ...options, monitor },
    );
    const pair = `${positive.name} against ${negative.name}`;
    const { x, objective } = report.record(solution, `The linear program for ${pair}`);
    const weights = units.map((unit, j) => (x[j] - (split ? x[width + j] : 0)) / unit);
    if (units.every((unit, j) => Math.abs(weights[j] * unit) < 1e-10))
      report.warn(`The model of ${pair} is a constant. Raise c.`);
    return {
      part: { rows: linear ? undefined : basis, weights, offset: x[b] },
      details: { upperBound: x[h], objective },
    };
  },
}) {}
