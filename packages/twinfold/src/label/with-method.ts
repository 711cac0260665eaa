import { FitCache, type Monitor, mean, range } from '@twinfold/core';
import type { AnyOptions, Label } from '@twinfold/estimator';
import { asMatrix, type DenseMatrix } from '@twinfold/linalg';
import { calibratedProbabilities, fitCalibration, type Predictions } from '@twinfold/selection';
import { poolPredictions } from '@twinfold/selection/internal';
import { softmax } from '../auto-label/probabilities.ts';
import { describeMethod } from '../catalog.ts';
import { type Dataset, targetOf } from '../pipeline/dataset.ts';
import type { Prepared } from '../pipeline/prepare.ts';
import { tuningFolds } from '../train/folds.ts';
import type { Answers, HeldOutTest } from './answers.ts';
import { Labeller } from './labeller.ts';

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

function affordableFolds(dataset: Dataset, fittedRows: number, cached: boolean, seed?: number): Int32Array[] {
  const folds = tuningFolds(dataset, range(dataset.rowCount), { seed }).map(({ test }) => test);
  if (fittedRows <= MOST_CHEAP_ROWS || folds.length === 0) return folds;
  return folds.slice(0, cached ? Math.ceil(ENOUGH_TESTS / folds[0].length) : 1);
}

/** The settings to try, the default first. `smgi` shuts out a graph of noise only in a narrow range of c2, which depends on the graphs. */
function settingsToTry(method: string, options: AnyOptions, { side }: Prepared): AnyOptions[] {
  const graphs = (side.graphs?.length ?? 0) + (side.views?.length ?? 0);
  if (method !== 'smgi' || graphs < 2 || options.c2 !== undefined) return [options];
  return ['3x', '1x', 0, '10x'].map((c2) => ({ ...options, c2 }));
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
  const supervised = describeMethod(method).task !== 'semi-supervised';
  const cache = LABEL_FREE_CACHE.includes(method) ? new FitCache(2 ** 30) : undefined;
  const labelled = (prepared.y ?? []).filter((label) => label !== null).length;
  const folds = affordableFolds(dataset, supervised ? labelled : dataset.rowCount, cache !== undefined, seed);
  // The folds come first, so that a large final model is never held beside one of theirs.
  const trials = [];
  const tried = settingsToTry(method, options, prepared);
  const testing = monitor.part(0, 0.7, 'Testing');
  for (const [k, settings] of tried.entries()) {
    const labeller = new Labeller(method, settings, prepared, cache);
    const tested = await labeller.crossValidate(folds, testing.part(k / tried.length, (k + 1) / tried.length));
    trials.push({ labeller, tested, ...measure(poolPredictions(tested), numeric) });
  }
  const { labeller, tested, ...errors } = trials.reduce((best, trial) => (trial.error < best.error ? trial : best));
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
  const test = { rows: folds.flatMap((rows) => [...rows]), ...errors };
  const answers = { model, labels, confidence, calibration, unreached, warnings };
  if (supervised || labelled > MOST_CHEAP_ROWS || dataset.features.length === 0) return { ...answers, test };
  const baseline = await new Labeller(numeric ? 'svr' : 'svm', { c: 10 }, prepared).crossValidate(
    folds,
    monitor.part(1, 1),
  );
  const supervisedError = measure(poolPredictions(baseline), numeric).error;
  return { ...answers, test: { ...test, supervisedError, gain: test.error < supervisedError } };
}
