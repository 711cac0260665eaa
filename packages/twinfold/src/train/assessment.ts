import { argMax, mean } from '@twinfold/core';
import type { Label } from '@twinfold/estimator';
import { type ConfusionMatrix, confusionMatrix, type MetricName, type Predictions } from '@twinfold/selection';
import { type Metric, measureAll } from '@twinfold/selection/internal';

export interface Assessment {
  task: Metric['task'];
  rows: number;
  metrics: Partial<Record<MetricName, number>>;
  /** The same figures for always predicting the commonest class, or the mean. */
  baseline: Partial<Record<MetricName, number>>;
  confusion?: ConfusionMatrix;
  warnings: string[];
}

/** Past this share for the commonest class, accuracy says little about the others. */
const LOPSIDED_SHARE = 0.8;

/** The figures of some predictions, beside those of the plainest guess. */
export function assess(task: Metric['task'], predictions: Predictions): Assessment {
  const { truth, predicted } = predictions;
  const always = (guess: Label): Assessment['baseline'] =>
    measureAll(task, { truth, predicted: truth.map(() => guess) });
  const common = { task, rows: truth.length, metrics: measureAll(task, predictions) };
  if (task === 'regression') return { ...common, baseline: always(mean(truth as number[])), warnings: [] };

  const confusion = confusionMatrix(truth, predicted);
  const sizes = confusion.counts.map((row) => row.reduce((total, count) => total + count));
  const share = Math.max(...sizes) / truth.length;
  const warning = `${(100 * share).toFixed(1)}% of the rows are of one class, so accuracy misleads. Read the balanced accuracy, and tune for it with --metric balanced-accuracy.`;
  return {
    ...common,
    baseline: { ...always(confusion.classes[argMax(sizes)]), auc: 0.5 },
    confusion,
    warnings: share >= LOPSIDED_SHARE && share < 1 ? [warning] : [],
  };
}
