import { argMax, sum } from '@twinfold/core';
import { DenseMatrix, dot } from '@twinfold/linalg';

/** The slope that suits one-hot scores before any label is seen. */
export const usualSlope = (classes: number): number => 4 * Math.log(classes);

/** Each row's softmax of slope·scores. */
export function softmax({ rows, columns, data }: DenseMatrix, slope = 1): DenseMatrix {
  const out = new Float64Array(data.length);
  for (let first = 0; first < data.length; first += columns) {
    let [top, total] = [-Infinity, 0];
    for (let at = first; at < first + columns; at++) top = Math.max(top, data[at]);
    for (let at = first; at < first + columns; at++) {
      out[at] = Math.exp(slope * (data[at] - top));
      total += out[at];
    }
    for (let at = first; at < first + columns; at++) out[at] /= total;
  }
  return new DenseMatrix(rows, columns, out);
}

/** The likeliest slope for held-out scores, under a log-normal prior around the usual one, which decides when labels are few. */
export function fitSlope(scores: DenseMatrix, Y: DenseMatrix): number {
  const PRECISION = 1 / 0.4 ** 2;
  const { columns, data } = scores;
  const usual = usualSlope(columns);
  let logRatio = 0;
  for (let round = 0, step = 1; round < 8 && Math.abs(step) > 0.02; round++) {
    const slope = usual * Math.exp(logRatio);
    const P = softmax(scores, slope).data;
    let [gradient, curvature] = [PRECISION * logRatio, PRECISION];
    for (let first = 0; first < data.length; first += columns) {
      let [expected, square, own] = [0, 0, 0];
      for (let at = first; at < first + columns; at++) {
        expected += P[at] * data[at];
        square += P[at] * data[at] ** 2;
        own += Y.data[at] * data[at];
      }
      gradient += slope * (expected - own);
      curvature += slope ** 2 * (square - expected ** 2) + Math.max(0, slope * (expected - own));
    }
    step = Math.max(-0.7, Math.min(0.7, gradient / curvature));
    logRatio -= step;
  }
  return usual * Math.exp(logRatio);
}

export function errorRate(scores: DenseMatrix, Y: DenseMatrix): number {
  let wrong = 0;
  for (let i = 0; i < Y.rows; i++) wrong += 1 - Y.get(i, argMax(scores.row(i)));
  return wrong / Y.rows;
}

/**
 * People often label about as many rows of each class, whatever its size. This gives the log-odds that move the labels'
 * class shares towards those of the blank rows, as EM finds them (Saerens, Latinne and Decaestecker, 2002). EM drifts
 * on poor probabilities, so the move shrinks with few labels per class and with a held-out error near chance.
 */
export function shareShift(blank: DenseMatrix, shares: Float64Array, judged: number, error: number): Float64Array {
  const skill = 1 - error / (1 - dot(shares, shares));
  const trust = 0.8 * Math.min(1, judged / (10 * shares.length)) * Math.max(0, Math.min(1, skill / 0.6));
  let factors = shares.map(() => 1);
  for (let round = 0; round < 20 && blank.rows > 0 && trust > 0; round++) {
    const totals = blank
      .combineRows(blank.multiplyVector(factors).map((total) => 1 / total))
      .map((total, k) => total * factors[k]);
    // The labelled rows count too, so that a few blank ones cannot outvote them.
    const weight = (trust * blank.rows) / (blank.rows + 10 * shares.length);
    factors = totals.map((total, k) => (weight * total) / sum(totals) / shares[k] + 1 - weight);
  }
  return factors.map(Math.log);
}
