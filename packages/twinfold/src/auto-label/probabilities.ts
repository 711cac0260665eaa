import { argMax, sum } from '@twinfold/core';
import { DenseMatrix, dot, filled } from '@twinfold/linalg';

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
export function fitSlope(scores: DenseMatrix, Y: DenseMatrix, priorWidth = 0.4): number {
  const precision = 1 / priorWidth ** 2;
  const { columns, data } = scores;
  const usual = usualSlope(columns);
  let logRatio = 0;
  for (let round = 0, step = 1; round < 8 && Math.abs(step) > 0.02; round++) {
    const slope = usual * Math.exp(logRatio);
    const P = softmax(scores, slope).data;
    let [gradient, curvature] = [precision * logRatio, precision];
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

/** 1 for no held-out error, and 0 for that of guessing by the class shares, or worse. */
export const skillOf = (error: number, shares: Float64Array): number =>
  Math.max(0, 1 - error / (1 - dot(shares, shares)));

/**
 * People often label about as many rows of each class, whatever its size. This gives the log-odds that move the labels'
 * class shares towards those of the blank rows, as EM finds them (Saerens, Latinne and Decaestecker, 2002). Both
 * arguments hold probabilities. EM drifts on poor ones, so the move shrinks with few labels per class and little skill.
 */
export function shareShift(blank: DenseMatrix, heldOut: DenseMatrix, skill: number): Float64Array {
  // Not the labels' own shares: a class that the model always overrates would seem common, and EM would give it everything.
  const shares = heldOut.columnMeans();
  const enough = 10 * blank.columns;
  const trust = Math.min(1, heldOut.rows / enough) * Math.min(1, skill / 0.6);
  // The labelled rows count too, so that a few blank ones cannot outvote them.
  const weight = (trust * blank.rows) / (blank.rows + enough);
  let factors = filled(blank.columns, 1);
  for (let round = 0; round < 20 && weight > 0; round++) {
    const totals = blank
      .combineRows(blank.multiplyVector(factors).map((total) => 1 / total))
      .map((total, k) => total * factors[k]);
    factors = totals.map((total, k) => (weight * total) / sum(totals) / shares[k] + 1 - weight);
  }
  return factors.map(Math.log);
}
