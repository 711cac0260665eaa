import { argMax, type Monitor } from '@twinfold/core';
import {
  type AnyMatrix,
  addScaled,
  columnProducts,
  DenseMatrix,
  dot,
  filled,
  multiply,
  multiplyTransposed,
  principalAxes,
  symmetricEigen,
} from '@twinfold/linalg';

/** Coordinates z in which a function's mean square is Σ z² on the labelled rows and Σ gains·z² on the others. */
export interface Diagonalised {
  /** The weights of each coordinate, as rows. */
  directions: DenseMatrix;
  gains: Float64Array;
  leastSquares: Float64Array;
  /** The mean squared error of least squares. */
  leastError: number;
}

/** The square of the least relative singular value that counts. */
const FLOOR = 1e-12;

export async function diagonalise(
  features: AnyMatrix,
  labelled: Int32Array,
  residuals: Float64Array,
  monitor: Monitor,
): Promise<Diagonalised> {
  const count = labelled.length;
  const shares = filled(features.rows, 1 / Math.max(1, features.rows - count));
  for (const i of labelled) shares[i] = 1 / count;
  const both = await monitor.run(symmetricEigen, await monitor.run(columnProducts, features, shares));
  const kept = both.values.filter((value) => value > FLOOR * both.values[0]);
  const whitening = both.vectors.sliceRows(0, kept.length).scaleRows(kept.map((value) => value ** -0.5));
  const known = features.selectRows(labelled);
  const whitened = await monitor.run(multiplyTransposed, known, whitening);
  const seen = await monitor.run(principalAxes, whitened, Math.min(count, kept.length), FLOOR);
  const labelledShares = seen.values.map((value) => value / count).filter((share) => share > FLOOR);
  const axes = seen.vectors.sliceRows(0, labelledShares.length).scaleRows(labelledShares.map((share) => share ** -0.5));
  const directions = axes.rows > 0 ? await monitor.run(multiply, axes, whitening) : new DenseMatrix(0, known.columns);
  const leastSquares = directions.multiplyVector(known.combineRows(residuals)).map((entry) => entry / count);
  const errors = addScaled(known.multiplyVector(directions.combineRows(leastSquares)), residuals, -1);
  return {
    directions,
    gains: labelledShares.map((share) => Math.max(1 / share - 1, 0)),
    leastSquares,
    leastError: dot(errors, errors) / count,
  };
}

interface Candidate {
  coordinates: Float64Array;
  objective: number;
  ratio: number;
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;
const GRID_STEP = 0.05;

/**
 * The best direction for each ratio lies on the curve zᵢ ∝ cᵢ/(1 + 10ᵗ·gᵢ), with c least squares and g the distance of
 * a gain from the extreme one. The minimum is often on the kink at ratio 1, so the search uses no derivatives.
 */
export function bestOnCurve(gains: Float64Array, leastSquares: Float64Array, leastError: number): Candidate {
  const ratioOf = (z: Float64Array): number =>
    z.reduce((total, entry, i) => total + gains[i] * entry ** 2, 0) / dot(z, z);
  const extreme = ratioOf(leastSquares) > 1 ? Math.min(...gains) : Math.max(...gains);
  const at = (t: number): Candidate => {
    const direction = leastSquares.map((entry, i) => entry / (1 + 10 ** t * Math.abs(gains[i] - extreme)));
    const length = dot(leastSquares, direction) / dot(direction, direction);
    const coordinates = direction.map((entry) => length * entry);
    const gap = addScaled(coordinates.slice(), leastSquares, -1);
    const ratio = ratioOf(coordinates);
    // A ratio of 0 would make every candidate infinitely bad.
    return { coordinates, ratio, objective: (leastError + dot(gap, gap)) * Math.max(ratio, 1 / (ratio || 1e-100)) };
  };
  const grid = Array.from({ length: 481 }, (_, step) => -16 + GRID_STEP * step);
  const centre = grid[argMax(grid.map((t) => -at(t).objective))];
  let [low, high] = [centre - GRID_STEP, centre + GRID_STEP];
  while (high - low > 1e-10) {
    const [left, right] = [high - GOLDEN * (high - low), low + GOLDEN * (high - low)];
    if (at(left).objective <= at(right).objective) high = right;
    else low = left;
  }
  return at((low + high) / 2);
}
