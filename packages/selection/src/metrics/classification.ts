import { mean, sum } from '@twinfold/core';
import type { Label } from '@twinfold/estimator';
import { encodeLabels } from '@twinfold/estimator/internal';
import { requirePaired } from './checks.ts';

export interface ConfusionMatrix {
  /** Every label that is true or predicted, sorted. */
  classes: Label[];
  /** counts[true class][predicted class] */
  counts: number[][];
}

export function confusionMatrix(truth: ArrayLike<Label>, predicted: ArrayLike<Label>): ConfusionMatrix {
  requirePaired(truth, predicted);
  const { classes, codes } = encodeLabels([...Array.from(truth), ...Array.from(predicted)], 2 * truth.length);
  const counts = classes.map(() => classes.map(() => 0));
  for (let i = 0; i < truth.length; i++) counts[codes[i]][codes[truth.length + i]]++;
  return { classes, counts };
}

export function accuracy(truth: ArrayLike<Label>, predicted: ArrayLike<Label>): number {
  requirePaired(truth, predicted);
  return mean(Array.from(truth, (label, i) => Number(label === predicted[i])));
}

/** The recall of each class that occurs in `truth`. */
function recalls(truth: ArrayLike<Label>, predicted: ArrayLike<Label>): number[] {
  return confusionMatrix(truth, predicted).counts.flatMap((row, k) => (sum(row) > 0 ? [row[k] / sum(row)] : []));
}

/** The mean of the classes' recalls. */
export function balancedAccuracy(truth: ArrayLike<Label>, predicted: ArrayLike<Label>): number {
  return mean(recalls(truth, predicted));
}

/** The geometric mean of the classes' recalls: 0 if any class is never found. */
export function gMean(truth: ArrayLike<Label>, predicted: ArrayLike<Label>): number {
  return Math.exp(mean(recalls(truth, predicted).map(Math.log)));
}

/** The F1 score of the class `positive`; without one, the mean over all classes (macro F1). */
export function f1(truth: ArrayLike<Label>, predicted: ArrayLike<Label>, positive?: Label): number {
  const { classes, counts } = confusionMatrix(truth, predicted);
  const scores = counts.map((row, k) => (2 * row[k]) / (sum(row) + sum(counts.map((other) => other[k]))));
  return positive === undefined ? mean(scores) : (scores[classes.indexOf(positive)] ?? 0);
}
