import { describeValue, sum, TwinfoldError } from '@twinfold/core';
import { suggestName } from '@twinfold/core/internal';
import type { Label } from '@twinfold/estimator';
import type { DenseMatrix } from '@twinfold/linalg';
import { accuracy, balancedAccuracy, confusionMatrix, f1, gMean } from './classification.ts';
import { auc } from './ranking.ts';
import { mae, r2, rmse } from './regression.ts';

/** What a model said of some rows, beside the truth. */
export interface Predictions {
  truth: Label[];
  predicted: Label[];
  /** Rows × `classes`, from a classifier. */
  scores?: DenseMatrix;
  classes?: readonly Label[];
}

export type MetricName = 'accuracy' | 'balancedAccuracy' | 'f1' | 'gMean' | 'auc' | 'rmse' | 'mae' | 'r2';

export interface Metric {
  readonly task: 'classification' | 'regression';
  readonly title: string;
  /** An error, of which less is better. */
  readonly loss?: boolean;
  of(predictions: Predictions): number;
}

/** With two classes, the rarer one, which is what F1 is wanted for. */
function rarerOfTwo(truth: Label[]): Label | undefined {
  const { classes, counts } = confusionMatrix(truth, truth);
  return classes.length === 2 ? classes[Number(sum(counts[1]) <= sum(counts[0]))] : undefined;
}

const ofLabels = (title: string, measure: (truth: Label[], predicted: Label[]) => number): Metric => ({
  task: 'classification',
  title,
  of: ({ truth, predicted }) => measure(truth, predicted),
});
const ofValues = (title: string, measure: (truth: number[], predicted: number[]) => number, loss: boolean): Metric => ({
  task: 'regression',
  title,
  loss,
  of: ({ truth, predicted }) => measure(truth as number[], predicted as number[]),
});

export const metrics: Readonly<Record<MetricName, Metric>> = {
  accuracy: ofLabels('Accuracy', accuracy),
  balancedAccuracy: ofLabels('Balanced accuracy', balancedAccuracy),
  f1: ofLabels('F1', (truth, predicted) => f1(truth, predicted, rarerOfTwo(truth))),
  gMean: ofLabels('G-mean', gMean),
  auc: {
    task: 'classification',
    title: 'AUC',
    of: ({ truth, scores, classes }) => (scores && classes ? auc(truth, scores, classes) : NaN),
  },
  rmse: ofValues('RMSE', rmse, true),
  mae: ofValues('MAE', mae, true),
  r2: ofValues('R²', r2, false),
};

const namesFor = (task: Metric['task']): MetricName[] =>
  (Object.keys(metrics) as MetricName[]).filter((name) => metrics[name].task === task);

/** The metric that a user means, in any case and with or without hyphens; by default accuracy, or RMSE. */
export function findMetric(task: Metric['task'], name?: string): MetricName {
  const names = namesFor(task);
  const found =
    name === undefined
      ? names[0]
      : names.find((known) => known.toLowerCase() === name.toLowerCase().replace(/[-_]/g, ''));
  if (found) return found;
  throw new TwinfoldError(
    'invalid-option',
    `There is no ${task} metric ${describeValue(name)}.${suggestName(String(name), names)} There are ${names.join(', ')}.`,
  );
}

/** Every metric of the task. */
export function measureAll(task: Metric['task'], predictions: Predictions): Partial<Record<MetricName, number>> {
  return Object.fromEntries(namesFor(task).map((name) => [name, metrics[name].of(predictions)]));
}
