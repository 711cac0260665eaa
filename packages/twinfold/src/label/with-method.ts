import { describeValue, FitCache, indicesWhere, type Monitor, mean, pick, range, TwinfoldError } from '@twinfold/core';
import type { AnyModel, AnyOptions, Label } from '@twinfold/estimator';
import { selectSide } from '@twinfold/estimator/internal';
import { asMatrix, type DenseMatrix } from '@twinfold/linalg';
import { calibratedProbabilities, fitCalibration, type Predictions } from '@twinfold/selection';
import { poolPredictions, predictionsOf } from '@twinfold/selection/internal';
import { softmax } from '../auto-label/probabilities.ts';
import { create, describeMethod } from '../catalog.ts';
import { type Dataset, targetOf } from '../pipeline/dataset.ts';
import type { Prepared } from '../pipeline/prepare.ts';
import { tuningFolds } from '../train/folds.ts';
import type { Answers, HeldOutTest } from './answers.ts';

/** These cache nothing that reads a label, so all folds share one graph or one clustering. */
const LABEL_FREE_CACHE = [
  'label-propagation',
  'label-spreading',
  'quadratic-criterion',
  'poisson-learning',
  'smgi',
  'cluster-kernel',
];
/** Past this many rows a fit is costly: the folds stop once they have tested `ENOUGH_TESTS` labels, or after one if they share nothing. */
const MOST_CHEAP_ROWS = 5000;
const ENOUGH_TESTS = 100;
const BAND_ROWS = 50_000;

type Guesses = Omit<Predictions, 'truth'>;

/** Fits one method with some labels hidden, and answers for the rows asked about. */
class Labeller {
  readonly supervised: boolean;
  readonly cache: FitCache | undefined;
  readonly #estimator: ReturnType<typeof create>;
  readonly #prepared: Prepared;

  constructor(method: string, options: AnyOptions, prepared: Prepared) {
    this.supervised = describeMethod(method).task !== 'semi-supervised';
    this.cache = LABEL_FREE_CACHE.includes(method) ? new FitCache(2 ** 30) : undefined;
    this.#estimator = create(method, options);
    this.#prepared = prepared;
  }

  async fit(hidden: Int32Array, monitor: Monitor): Promise<AnyModel> {
    const { X, side, preprocessing } = this.#prepared;
    const y = [...(this.#prepared.y ?? [])];
    for (const row of hidden) y[row] = null;
    const rows = indicesWhere(y, (label) => label !== null);
    const settings = {
      signal: monitor.signal,
      onProgress: ({ fraction }: { fraction: number }) => monitor.progress(fraction),
    };
    const model = await (this.supervised
      ? this.#estimator.fit(X.selectRows(rows), pick(y, rows), { ...selectSide(side, rows), ...settings })
      : this.#estimator.fit(X, y, { ...side, ...settings, cache: this.cache }));
    const task = model.classes ? 'classification' : 'regression';
    if (task === preprocessing.target?.task) return model;
    throw new TwinfoldError(
      'invalid-option',
      `${model.method} does ${task}, but the target ${describeValue(preprocessing.target?.name)} is read for ${preprocessing.target?.task}. Set --task ${task}, or leave --method out.`,
    );
  }

  guess(model: AnyModel, rows: Int32Array): Guesses {
    const { X, side } = this.#prepared;
    if (this.supervised)
      return predictionsOf(model, X.selectRows(rows), { tasks: side.tasks && pick(side.tasks, rows) });
    const { classes, labels = [], trainingScores } = model;
    const scores = trainingScores && asMatrix(Array.from(rows, (row) => trainingScores.getRow(row))).toDense();
    return { classes, predicted: pick(labels, rows), scores };
  }

  async crossValidate(folds: readonly Int32Array[], monitor: Monitor): Promise<Predictions[]> {
    const found: Predictions[] = [];
    for (const [k, rows] of folds.entries()) {
      const model = await this.fit(rows, monitor.part(k / folds.length, (k + 1) / folds.length));
      found.push({ truth: pick(this.#prepared.y ?? [], rows) as Label[], ...this.guess(model, rows) });
    }
    return found;
  }
}

function affordableFolds(
  dataset: Dataset,
  { supervised, cache }: Labeller,
  labelled: number,
  seed?: number,
): Int32Array[] {
  const folds = tuningFolds(dataset, range(dataset.rowCount), { seed }).map(({ test }) => test);
  if ((supervised ? labelled : dataset.rowCount) <= MOST_CHEAP_ROWS || folds.length === 0) return folds;
  return folds.slice(0, cache ? Math.ceil(ENOUGH_TESTS / folds[0].length) : 1);
}

function measure({ truth, predicted }: Predictions, numeric: boolean): Pick<HeldOutTest, 'error' | 'residuals'> {
  if (!numeric) return { error: mean(truth.map((label, i) => Number(label !== predicted[i]))) };
  const residuals = truth.map((value, i) => Number(predicted[i]) - Number(value));
  return { error: Math.sqrt(mean(residuals.map((residual) => residual ** 2))), residuals };
}

/** Shares as they are, and other scores through a softmax. */
function uncalibrated(scores: DenseMatrix): DenseMatrix {
  const shares = scores.data.every((score) => score >= 0) && Math.abs(mean(scores.data) * scores.columns - 1) < 1e-6;
  return shares ? scores : softmax(scores);
}

/** Labels with one method of the catalog, which held-out labels test and calibrate. */
export async function labelWithMethod(
  dataset: Dataset,
  prepared: Prepared,
  { method, options, seed }: { method: string; options: AnyOptions; seed?: number },
  monitor: Monitor,
): Promise<Answers> {
  const numeric = targetOf(dataset).task === 'regression';
  const labeller = new Labeller(method, options, prepared);
  const labelled = (prepared.y ?? []).filter((label) => label !== null).length;
  const folds = affordableFolds(dataset, labeller, labelled, seed);
  // The folds come first, so that a large final model is never held beside one of theirs.
  const tested = await labeller.crossValidate(folds, monitor.part(0, 0.7, 'Testing'));
  const model = await labeller.fit(new Int32Array(0), monitor.part(0.7, 0.95, 'Labelling'));
  const { classes } = model;
  const heldOut = poolPredictions(tested, classes);
  const calibration =
    heldOut.scores && classes && (await fitCalibration(heldOut.truth, heldOut.scores, classes, monitor));

  const labels: Label[] = [];
  const confidence = classes && new Float64Array(dataset.rowCount);
  for (let top = 0; top < dataset.rowCount; top += BAND_ROWS) {
    const rows = range(Math.min(BAND_ROWS, dataset.rowCount - top)).map((i) => top + i);
    const { predicted, scores } = labeller.guess(model, rows);
    const chances =
      scores && (calibration ? calibratedProbabilities(calibration, scores) : uncalibrated(asMatrix(scores).toDense()));
    for (const [i, label] of predicted.entries()) {
      labels.push(label);
      if (confidence && chances) confidence[top + i] = chances.get(i, classes.indexOf(label));
    }
    await monitor.checkpoint(0.95 + (0.05 * top) / dataset.rowCount);
  }

  const unreached = (model.details.unreachedRows ?? []) as number[];
  const warnings = [...model.report.warnings];
  if (folds.length === 0) {
    warnings.push(
      'No label can be held out, so the error is unknown and the confidence is not calibrated. Label a few more rows.',
    );
    return { model, labels, confidence, unreached, warnings };
  }
  if (heldOut.truth.length < 20)
    warnings.push(
      `With only ${heldOut.truth.length} labels to test on, the estimated error and the confidence are rough. Label more rows.`,
    );
  const test = { rows: folds.flatMap((rows) => [...rows]), ...measure(heldOut, numeric) };
  const answers = { model, labels, confidence, calibration, unreached, warnings };
  if (labeller.supervised || labelled > MOST_CHEAP_ROWS || dataset.features.length === 0) return { ...answers, test };
  const baseline = await new Labeller(numeric ? 'svr' : 'svm', { c: 10 }, prepared).crossValidate(folds, monitor.part(1, 1));
  const supervisedError = measure(poolPredictions(baseline), numeric).error;
  return { ...answers, test: { ...test, supervisedError, gain: test.error < supervisedError } };
}
