import { type Controls, describeValue, Monitor, mean, TwinfoldError } from '@twinfold/core';
import type { AnyOptions, Label } from '@twinfold/estimator';
import { type Dataset, targetOf } from '../pipeline/dataset.ts';
import { type PipelineModel, pipelineModel } from '../pipeline/model.ts';
import {
  type Prepared,
  type PreprocessingOptions,
  prepare,
  preprocessingFor,
  restoreUnits,
} from '../pipeline/prepare.ts';
import { requireLearnable } from '../train/tune.ts';
import { labelAutomatically } from './automatically.ts';
import { defaultMethod, optionsFor } from './choose-method.ts';
import { chanceOfBeingClose, rowsToAskAbout } from './doubt.ts';
import { labelWithMethod } from './with-method.ts';

export interface LabelOptions extends PreprocessingOptions, Controls {
  /** Any semi-supervised or supervised method. By default `autoLabel`, or a graph method if there are graphs or views. */
  method?: string;
  options?: AnyOptions;
  /** How many rows to suggest for labelling next. */
  suggest?: number;
  seed?: number;
}

export interface Labelling {
  /** For new rows. Absent if the table had nothing but graphs to learn from. */
  model?: PipelineModel;
  method: string;
  /** For every row; given labels are kept. */
  labels: Label[];
  /** The chance that a class is right, or that a number is within `tolerance`. 1 if given; 0 if unreached or untested. */
  confidence: Float64Array;
  inferred: boolean[];
  /** For numbers: half the standard deviation of the given ones. */
  tolerance?: number;
  /** On `testedRows` held-out labels: the share that is wrong or, for numbers, the root mean squared error. */
  estimatedError?: number;
  testedRows: number;
  /** The same for a supervised model, and whether the unlabelled rows helped. Absent if that was not tested. */
  supervisedError?: number;
  gain?: boolean;
  /** With `smgi`: the weight of each graph or view, in their order. */
  graphWeights?: number[];
  /** The rows, counted from 0, that no label reaches on a graph. */
  unreached: number[];
  /** The rows, counted from 0, most worth labelling next, best first. */
  suggestions: number[];
  warnings: string[];
}

/** Fills in the blanks of a table's target, and says how far to trust each answer. */
export async function label(dataset: Dataset, settings: LabelOptions = {}): Promise<Labelling> {
  const target = targetOf(dataset);
  const monitor = new Monitor(settings);
  const { method = defaultMethod(dataset), suggest = 0, seed } = settings;
  if (!Number.isInteger(suggest) || suggest < 0)
    throw new TwinfoldError('invalid-option', `suggest must be a whole number of rows, not ${describeValue(suggest)}.`);
  if (method === undefined && Object.keys(settings.options ?? {}).length > 0)
    throw new TwinfoldError(
      'invalid-option',
      'The automatic choice has no options to set. Name a method with --method.',
    );
  requireLearnable(target, Int32Array.from(target.y.keys()));
  const options = method === undefined ? {} : optionsFor(dataset, method, settings);

  const onlyGraphs = dataset.features.length === 0;
  const stand = { name: 'none', kind: 'number', numbers: new Float64Array(onlyGraphs ? dataset.rowCount : 0) } as const;
  const source = onlyGraphs ? { ...dataset, features: [stand] } : dataset;
  // The automatic policy tries the columns both as they are and standardised.
  const scale = settings.scale ?? (method === undefined ? 'none' : undefined);
  const prepared = await prepare(source, {
    ...preprocessingFor(method, { ...settings, scale }),
    signal: settings.signal,
  });
  const fitting = monitor.part(0, 0.98);
  const answers = await (method === undefined
    ? labelAutomatically(prepared, seed, fitting)
    : labelWithMethod(dataset, prepared, { method, options, seed }, fitting));

  const { test, model, calibration } = answers;
  const { preprocessing } = prepared;
  const unit = target.task === 'regression' ? (preprocessing.target?.spread ?? 1) : 1;
  const tolerance = target.task === 'regression' ? deviation(target.y) / 2 : undefined;
  const standardised = async (rows?: Int32Array): Promise<Prepared['X']> =>
    (await prepare({ ...source, side: {} }, {}, rows)).X;
  const confidence =
    answers.confidence ??
    (test?.residuals && tolerance !== undefined
      ? await chanceOfBeingClose(await standardised(), test.rows, test.residuals, tolerance / unit, monitor)
      : new Float64Array(dataset.rowCount));
  const inferred = target.y.map((given) => given === null);
  const unreached = answers.unreached.filter((row) => inferred[row]);
  for (const row of unreached) confidence[row] = 0;
  for (const [row, blank] of inferred.entries()) if (!blank) confidence[row] = 1;
  const suggestions = await rowsToAskAbout(confidence, inferred, suggest, standardised, monitor);
  await monitor.checkpoint(1);
  const needsItsGraphs = onlyGraphs || (model.method === 'smgi' && Boolean(dataset.side.graphs?.length));
  return {
    model: needsItsGraphs ? undefined : pipelineModel(preprocessing, model, calibration),
    method: model.method,
    labels: restoreUnits(preprocessing, [...answers.labels]).map((found, row) => target.y[row] ?? found),
    confidence,
    inferred,
    tolerance,
    estimatedError: test && unit * test.error,
    testedRows: test?.rows.length ?? 0,
    supervisedError: test?.supervisedError === undefined ? undefined : unit * test.supervisedError,
    gain: test?.gain,
    graphWeights: model.method === 'smgi' ? (model.details.graphWeights as number[]) : undefined,
    unreached,
    suggestions,
    warnings: [...answers.warnings],
  };
}

function deviation(y: readonly (Label | null)[]): number {
  const values = y.filter((value) => value !== null).map(Number);
  const centre = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - centre) ** 2)));
}
