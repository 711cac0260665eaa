import { indicesWhere, mean, pick, range, requireMemory, TwinfoldError } from '@twinfold/core';
import { basisOption, defineSemiSupervised, expansionShape, kernelOptions, type Option } from '@twinfold/estimator';
import { joinFunctions } from '@twinfold/estimator/internal';
import { type Basis, chooseBasis, resolveKernel } from '@twinfold/kernels';
import { designRows } from '@twinfold/kernels/internal';
import { dot } from '@twinfold/linalg';
import { bestOnCurve, diagonalise } from './ada-search.ts';

const MOST_FEATURES = 3000;

const basis: Option<Basis, Basis | undefined> = {
  ...basisOption,
  description: 'The rows that span a kernel model: a seeded sample of this many labelled rows, or these of any rows.',
  default: undefined,
  derived: 'a quarter of the labelled rows',
};

/** Adaptive regularisation (ADA), of Schuurmans, Southey, Wilkinson and Guo (2006). */
export class AdaRegression extends defineSemiSupervised({
  id: 'ada-regression',
  name: 'Adaptively regularised regression',
  summary:
    'Least squares that distrusts a fit which behaves differently on the unlabelled rows: a guard against wild extrapolation from few labels, with no penalty to tune. For numbers.',
  problem:
    'min mean_labelled (h − y)² · max(ρ, 1/ρ), where ρ = mean_unlabelled (h − ȳ)² / mean_labelled (h − ȳ)² and h = ȳ + w·[1, φ(x)].',
  cost: `O(np² + p³) for p features, which must be fewer than the labelled rows and at most ${MOST_FEATURES}; laprls takes more.`,
  citation:
    'Schuurmans, Southey, Wilkinson and Guo, "Metric-based approaches for semi-supervised regression and classification", 2006',
  departures: [
    'The global minimum is found by a search along one curve, in place of a local optimiser with restarts.',
    'The chapter’s search over the width and ridge of an interpolating network is left out: its criterion tends to 0 with the ridge.',
  ],
  options: {
    ...kernelOptions,
    kernel: { ...kernelOptions.kernel, default: 'linear', grid: ['linear', 'rbf'] },
    gamma: { ...kernelOptions.gamma, grid: [0.25, 1] },
    basis,
  },
  shape: expansionShape,
  async fitValues({ X, targets }, options, { monitor }) {
    const labelled = indicesWhere(targets, (target) => !Number.isNaN(target));
    const kernel = resolveKernel(options, X);
    const rows = kernel.name === 'linear' ? undefined : basisRows(options.basis, labelled, X.rows, options.seed);
    const width = rows?.length ?? X.columns;
    const remedy = `${rows ? 'Set a smaller basis' : 'Use fewer features, or the rbf kernel with a small basis'}; laprls with task "regression" has no such limit.`;
    if (width > MOST_FEATURES)
      throw new TwinfoldError(
        'too-large',
        `ada-regression takes at most ${MOST_FEATURES} features, not ${width}. ${remedy}`,
      );
    if (rows) requireMemory(8 * X.rows * width, `A basis of ${width} for ${X.rows} rows`, remedy);
    const features = await monitor.run(designRows, kernel, X, X.selectRows(rows ?? []));
    const known = pick(targets, labelled);
    const level = known.every((target) => target === known[0]) ? known[0] : mean(known);
    const residuals = known.map((target) => target - level);
    const { directions, gains, leastSquares, leastError } = await diagonalise(features, labelled, residuals, monitor);
    const plain = labelled.length === X.rows || dot(leastSquares, leastSquares) === 0;
    if (!plain && gains.length >= labelled.length)
      throw new TwinfoldError(
        'invalid-input',
        `The features can interpolate the ${labelled.length} labelled rows, which leaves ada-regression nothing to weigh. ${remedy}`,
      );
    const { coordinates, objective, ratio } = plain
      ? { coordinates: leastSquares, objective: leastError, ratio: 1 }
      : bestOnCurve(gains, leastSquares, leastError);
    const weights = directions.combineRows(coordinates);
    const fitted = { rows, weights: weights.subarray(0, width), offset: level + weights[width] };
    return { state: joinFunctions(kernel, X, [fitted]), details: { objective, ratio } };
  },
}) {}

function basisRows(given: Basis | undefined, labelled: Int32Array, rows: number, seed: number): Int32Array {
  const wanted = given ?? Math.max(1, Math.floor(labelled.length / 4));
  if (typeof wanted === 'number') return pick(labelled, chooseBasis(wanted, labelled.length, seed) ?? []);
  return chooseBasis(wanted, rows, seed) ?? range(rows);
}
