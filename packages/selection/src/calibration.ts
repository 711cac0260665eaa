import { type Monitor, mean } from '@twinfold/core';
import type { Label } from '@twinfold/estimator';
import { asMatrix, DenseMatrix, type MatrixInput } from '@twinfold/linalg';
import { solveLbfgs } from '@twinfold/solvers';
import type { Matrix } from 'ml-matrix';
import { requirePaired } from './metrics/checks.ts';

/** P(class k) ∝ exp(slope·sₖ + tieSlope·(sₖ − round sₖ) + biasesₖ), for scores s. */
export interface Calibration {
  slope: number;
  /** One-vs-one scores are whole votes plus a small term, which holds the margins. 0 for other scores. */
  tieSlope: number;
  biases: Float64Array;
}

const tiePart = (score: number): number => score - Math.round(score);

/** Turns a row of scores into probabilities in `out`. */
function softmax({ slope, tieSlope, biases }: Calibration, scores: Float64Array, out: Float64Array): Float64Array {
  let [top, total] = [-Infinity, 0];
  for (let k = 0; k < out.length; k++) {
    out[k] = slope * scores[k] + tieSlope * tiePart(scores[k]) + biases[k];
    top = Math.max(top, out[k]);
  }
  for (let k = 0; k < out.length; k++) {
    out[k] = Math.exp(out[k] - top);
    total += out[k];
  }
  for (let k = 0; k < out.length; k++) out[k] /= total;
  return out;
}

/**
 * Fits probabilities to scores of rows that the model did not train on. With two classes this is Platt's sigmoid
 * ("Probabilistic outputs for support vector machines", 1999). Targets are softened as he does, so that separable
 * scores give a finite slope.
 */
export async function fitCalibration(
  truth: ArrayLike<Label>,
  given: MatrixInput,
  classes: readonly Label[],
  monitor?: Monitor,
): Promise<Calibration> {
  const scores = asMatrix(given, 'scores').toDense();
  requirePaired(truth, { length: scores.rows });
  const { rows, columns: count } = scores;
  const codes = Array.from(truth, (label) => classes.indexOf(label));
  const sizes = classes.map((_, k) => codes.filter((code) => code === k).length);
  const voting = count > 2 && codes.every((_, i) => Math.abs(mean(scores.row(i)) - (count - 1) / 2) < 1e-9);
  // In these units both slopes are of order 1, whatever the scale of the scores.
  const unitOf = (part: (score: number) => number): number => {
    const spreads = Float64Array.from(
      codes,
      (_, i) => Math.max(...scores.row(i).map(part)) - Math.min(...scores.row(i).map(part)),
    ).sort();
    return 1 / (spreads[rows >> 1] || mean(spreads) || 1);
  };
  const units = voting ? [1, unitOf(tiePart)] : [unitOf((score) => score), 0];
  const calibrationAt = (x: Float64Array): Calibration => ({
    slope: x[0] * units[0],
    tieSlope: x[1] * units[1],
    biases: x.slice(2),
  });

  const probabilities = new Float64Array(count);
  const evaluate = (x: Float64Array, gradient: Float64Array): number => {
    const calibration = calibrationAt(x);
    let loss = 0;
    for (let i = 0; i < rows; i++) {
      if (codes[i] < 0) continue;
      const row = scores.row(i);
      // Spread over all wrong classes, the doubt would flatten the slope for the sake of the absurd ones.
      const doubt = 1 / (sizes[codes[i]] + 2) / (count - 1) ** 2;
      softmax(calibration, row, probabilities);
      for (let k = 0; k < count; k++) {
        const target = k === codes[i] ? 1 - (count - 1) * doubt : doubt;
        const excess = (probabilities[k] - target) / rows;
        loss -= (target * Math.log(probabilities[k] + 1e-300)) / rows;
        gradient[0] += excess * row[k] * units[0];
        gradient[1] += excess * tiePart(row[k]) * units[1];
        gradient[2 + k] += excess;
      }
    }
    // A unit normal prior holds the biases of rare classes.
    for (let k = 2; k < x.length; k++) {
      loss += x[k] ** 2 / (2 * rows);
      gradient[k] += x[k] / rows;
    }
    return loss;
  };
  const { x } = await solveLbfgs(
    { start: new Float64Array(2 + count).fill(1, 0, 1), evaluate },
    { tolerance: 1e-4, maxIterations: 100, monitor },
  );
  return calibrationAt(x);
}

export function calibratedProbabilities(calibration: Calibration, given: MatrixInput): Matrix {
  const scores = asMatrix(given, 'scores').toDense();
  const probabilities = new DenseMatrix(scores.rows, calibration.biases.length);
  for (let i = 0; i < scores.rows; i++) softmax(calibration, scores.row(i), probabilities.row(i));
  return probabilities.toMatrix();
}
