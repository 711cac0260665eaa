import { describeValue, indicesWhere, pick, TwinfoldError } from '@twinfold/core';
import { encode, type FeatureOptions, findColumn, readFeatures, readTarget, type Table } from '@twinfold/data';
import { columnNamed, matchCategories } from '@twinfold/data/internal';
import type { AnyModel, Label, ModelFile, Side } from '@twinfold/estimator';
import { writeModelFile } from '@twinfold/estimator/internal';
import { type AnyMatrix, asMatrix } from '@twinfold/linalg';
import { type Calibration, calibratedProbabilities, type Predictions } from '@twinfold/selection';
import { predictionsOf } from '@twinfold/selection/internal';
import type { Matrix } from 'ml-matrix';
import { alignColumns } from './align.ts';
import { asTable, idsIn, type TableInput } from './dataset.ts';
import { applySteps, type Preprocessing, restoreUnits } from './prepare.ts';

export type QueryOptions = Side & Pick<FeatureOptions, 'warn' | 'dateOrder'>;

/** A model with its preprocessing. It takes tables as the training table was: unscaled, with text and gaps. */
export interface PipelineModel
  extends Pick<AnyModel, 'method' | 'options' | 'columns' | 'report' | 'details' | 'classes' | 'toJSON'> {
  readonly preprocessing: Preprocessing;
  /** The model within, which takes encoded rows. */
  readonly model: AnyModel;
  predict(query: TableInput, options?: QueryOptions): Label[];
  /** Predictions beside the truth, for the rows of a table whose target is not blank. */
  test(query: TableInput, options?: QueryOptions & { target?: string }): Predictions;
  scores?(query: TableInput, options?: QueryOptions): Matrix;
  /** Rows × classes, each row summing to 1. */
  probabilities?(query: TableInput, options?: QueryOptions): Matrix;
  bounds?(query: TableInput, options?: QueryOptions): Matrix;
  transform?(query: TableInput, options?: QueryOptions): Matrix;
}

export function pipelineModel(preprocessing: Preprocessing, model: AnyModel, calibration?: Calibration): PipelineModel {
  const { encodings, steps, taskColumn, target } = preprocessing;
  const { method, options, report, classes, scores, bounds, transform } = model;
  const align = (input: TableInput): Table => alignColumns(asTable(input), preprocessing);
  const read = (input: TableInput, { warn, dateOrder, tasks }: QueryOptions = {}): [AnyMatrix, Side] => {
    if (Array.isArray(input) && input.length === 0) return [asMatrix([]), { tasks: [] }];
    const table = align(input);
    const X = applySteps(steps, encode(encodings, readFeatures(table, encodings, { dateOrder }), { warn }));
    return [
      X,
      { tasks: tasks ?? (taskColumn === undefined ? undefined : idsIn(table, findColumn(table, taskColumn))) },
    ];
  };
  const requirePredictions = (): void => {
    if (!model.predict)
      throw new TwinfoldError('unsupported', `${method} is an embedding: it gives coordinates, not predictions.`);
  };

  const pipeline: PipelineModel = {
    method,
    options,
    report,
    columns: encodings.length,
    get details() {
      return model.details;
    },
    preprocessing,
    model,
    toJSON: (): ModelFile => writeModelFile(method, options, { preprocessing, calibration, model }),
    predict(query, settings) {
      requirePredictions();
      return restoreUnits(preprocessing, model.predict?.(...read(query, settings)) ?? []);
    },
    test(query, settings = {}) {
      requirePredictions();
      const table = align(query);
      const truth = readTruth(table, preprocessing, classes, settings);
      const known = indicesWhere(truth, (label) => label !== null);
      if (known.length < truth.length)
        settings.warn?.(`${truth.length - known.length} rows with a blank target are left out.`);
      const [X, { tasks }] = read(table, settings);
      const { predicted, ...rest } = predictionsOf(model, X.selectRows(known), { tasks: tasks && pick(tasks, known) });
      return { truth: pick(truth, known) as Label[], predicted: restoreUnits(preprocessing, predicted), ...rest };
    },
  };
  if (scores) pipeline.scores = (query, settings) => scores(...read(query, settings));
  if (scores && calibration)
    pipeline.probabilities = (query, settings) =>
      calibratedProbabilities(calibration, scores(...read(query, settings)));
  if (bounds)
    pipeline.bounds = (query, settings) =>
      bounds(read(query, settings)[0])
        .mul(target?.spread ?? 1)
        .add(target?.centre ?? 0);
  if (transform) pipeline.transform = (query, settings) => transform(read(query, settings)[0]);
  return Object.assign(pipeline, classes && { classes });
}

/** The table's target, spelt as the model spells its classes. */
function readTruth(
  table: Table,
  { target }: Preprocessing,
  classes: readonly Label[] | undefined,
  { target: given, warn }: QueryOptions & { target?: string },
): (Label | null)[] {
  const column = given === undefined ? target && columnNamed(table, target.name) : findColumn(table, given);
  if (!column) {
    const lack = target
      ? `The table has no column ${describeValue(target.name)}, the model's target`
      : 'The model was fitted without a target';
    throw new TwinfoldError('invalid-input', `${lack}. Name the column of true values with --target.`);
  }
  const { y } = readTarget(table, column, {
    task: target?.task ?? 'classification',
    categorical: typeof classes?.[0] === 'string',
    caseSensitive: true,
  });
  if (!classes) return y;
  const distinct = [...new Set(y)].filter((label) => label !== null);
  const plain = (label: Label): string => (Number.isFinite(+label) ? String(+label) : String(label));
  const positions = matchCategories(distinct.map(plain), classes.map(plain));
  const unseen = distinct.filter((_, k) => positions[k] < 0);
  if (unseen.length > 0 && typeof classes[0] === 'number' && typeof unseen[0] === 'string') {
    throw new TwinfoldError(
      'invalid-input',
      `The target has ${describeValue(unseen[0])}, but the model's classes are numbers: ${classes.slice(0, 10).join(', ')}.`,
    );
  }
  if (unseen.length > 0)
    warn?.(`The model has never seen the class ${describeValue(unseen[0])}; its rows count as errors.`);
  const spelt = new Map(
    distinct.map((label, k) => [
      label,
      classes[positions[k]] ?? (typeof classes[0] === 'string' ? String(label) : label),
    ]),
  );
  return y.map((label) => (label === null ? null : (spelt.get(label) ?? label)));
}
