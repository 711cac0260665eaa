import type { Controls, Monitor } from '@twinfold/core';
import { trainingScoresOf } from '@twinfold/estimator/internal';
import type { DenseMatrix } from '@twinfold/linalg';
import { autoLabel } from '../auto-label/auto-label.ts';
import type { Prepared } from '../pipeline/prepare.ts';
import type { Answers } from './answers.ts';

export async function labelAutomatically(
  { X, y, preprocessing }: Prepared,
  seed: number | undefined,
  monitor: Monitor,
): Promise<Answers> {
  const onProgress: Controls['onProgress'] = ({ fraction, stage }) => monitor.progress(fraction, stage);
  const model = await autoLabel(X, y ?? [], {
    seed,
    task: preprocessing.target?.task,
    signal: monitor.signal,
    onProgress,
  });
  const { estimatedError: error, judgedRows: rows, residuals, supervisedError, gain } = model.details;
  const answers = {
    model,
    labels: model.labels,
    test: error === undefined ? undefined : { rows, error, residuals, supervisedError, gain },
    unreached: [],
    warnings: model.report.warnings,
  };
  if (preprocessing.target?.task === 'regression') return answers;
  const scores = trainingScoresOf(model) as DenseMatrix;
  const confidence = new Float64Array(X.rows).map((_, row) => Math.exp(Math.max(...scores.row(row))));
  return {
    ...answers,
    confidence,
    calibration: { slope: 1, tieSlope: 0, biases: new Float64Array(model.classes.length) },
  };
}
