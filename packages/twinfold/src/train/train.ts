import { type Controls, Monitor } from '@twinfold/core';
import type { AnyOptions } from '@twinfold/estimator';
import { fitCalibration, type MetricName, type Predictions, type Trial } from '@twinfold/selection';
import { poolPredictions } from '@twinfold/selection/internal';
import { type Dataset, targetOf } from '../pipeline/dataset.ts';
import { fitPipeline, usableRows } from '../pipeline/fit.ts';
import { type PipelineModel, pipelineModel } from '../pipeline/model.ts';
import { type Assessment, assess } from './assessment.ts';
import { type TuningOptions, tune } from './tune.ts';

export interface TrainOptions extends TuningOptions, Controls {}

/** The figures are those of the chosen candidate on its held-out folds. */
export interface Training extends Assessment {
  model: PipelineModel;
  method: string;
  /** The options that were set or tuned; the rest are at their defaults. */
  options: AnyOptions;
  metric: MetricName;
  folds: number;
  /** Best first. */
  trials: Trial[];
  heldOut: Predictions;
}

/** Chooses a method and its options by cross-validation, fits it on all rows, and calibrates its probabilities on the folds. */
export async function train(dataset: Dataset, settings: TrainOptions = {}): Promise<Training> {
  const target = targetOf(dataset);
  const monitor = new Monitor(settings);
  const rows = usableRows(dataset, settings.method ?? 'svm', settings.options);
  const { metric, method, options, trials } = await tune(dataset, rows, settings, monitor.part(0, 0.93, 'Tuning'));
  const { predictions = [] } = trials[0];

  const fitting = monitor.part(0.93, 1, 'Fitting');
  const { preprocessing, model } = await fitPipeline(dataset, {
    ...settings,
    method,
    options,
    onProgress: ({ fraction }) => fitting.progress(fraction),
  });
  const heldOut = poolPredictions(predictions, model.classes);
  const calibration =
    heldOut.scores && model.classes && (await fitCalibration(heldOut.truth, heldOut.scores, model.classes, monitor));
  const assessment = assess(target.task, heldOut);
  const blank = dataset.rowCount - rows.length;
  const warnings = [
    ...(blank > 0
      ? [
          `${blank} rows with a blank target are left out. The label command would learn from them too, and fill them in.`,
        ]
      : []),
    ...(metric === 'accuracy' ? assessment.warnings : []),
    ...model.report.warnings,
  ];
  return {
    ...assessment,
    warnings,
    model: pipelineModel(preprocessing, model, calibration),
    method,
    options,
    metric,
    folds: predictions.length,
    trials,
    heldOut,
  };
}
