import { mean, sum } from '@twinfold/core';
import { cholesky, DenseMatrix, dot, solveLower } from '@twinfold/linalg';

type Point = readonly number[];

const LENGTHS = [0.15, 0.3, 0.6, 1.2];
const NOISES = [1e-3, 3e-2, 0.3];

function matern52(a: Point, b: Point, length: number): number {
  const r = (Math.sqrt(5) * Math.hypot(...a.map((entry, j) => entry - b[j]))) / length;
  return (1 + r + (r * r) / 3) * Math.exp(-r);
}

/** Bowling's logistic fit, within 2e-4: ample for ranking proposals. */
const normalCdf = (z: number): number => 1 / (1 + Math.exp(-0.07056 * z ** 3 - 1.5976 * z));

/**
 * The expected improvement over the best merit so far, under a Matérn 5/2 Gaussian process on the unit cube.
 * The length scale and the noise are those of the highest marginal likelihood.
 */
export function expectedImprovement(points: readonly Point[], merits: readonly number[]): (point: Point) => number {
  const centre = mean(merits);
  const spread = Math.sqrt(mean(merits.map((merit) => (merit - centre) ** 2))) || 1;
  const targets = Float64Array.from(merits, (merit) => (merit - centre) / spread);
  const fits = LENGTHS.flatMap((length) => {
    const gram = DenseMatrix.fromFunction(points.length, points.length, (i, j) =>
      matern52(points[i], points[j], length),
    );
    return NOISES.map((noise) => {
      const factor = cholesky(gram, noise) as DenseMatrix;
      const whitened = solveLower(factor, targets);
      return { length, factor, whitened, cost: dot(whitened, whitened) / 2 + sum(factor.diagonal().map(Math.log)) };
    });
  });
  const { length, factor, whitened } = fits.reduce((best, fit) => (fit.cost < best.cost ? fit : best));
  const best = Math.max(...targets);
  return (point) => {
    const nearness = solveLower(
      factor,
      Float64Array.from(points, (other) => matern52(point, other, length)),
    );
    const deviation = Math.sqrt(Math.max(1e-12, 1 - dot(nearness, nearness)));
    const z = (dot(nearness, whitened) - best) / deviation;
    return deviation * (z * normalCdf(z) + Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI));
  };
}
