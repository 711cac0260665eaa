import { Monitor, pick } from '@twinfold/core';
import type { AnyEstimatorClass, AnyOptions, Label } from '@twinfold/estimator';
import { selectSide } from '@twinfold/estimator/internal';
import { asMatrix, type MatrixInput } from '@twinfold/linalg';
import { findMetric, metrics } from '../metrics/named.ts';
import type { Split } from '../splits.ts';
import { predictionsOf } from './predictions.ts';
import { type SearchOptions, search, taskOf } from './search.ts';

/** Scores a method together with its tuning: each outer split runs a whole `search` on its training rows alone. */
export async function nestedCrossValidate(
  Estimator: AnyEstimatorClass,
  input: MatrixInput,
  labels: ArrayLike<Label>,
  outer: readonly Split[],
  settings: SearchOptions & { folds?: number } = {},
): Promise<{ score: number; options: AnyOptions }[]> {
  const [X, y, monitor] = [asMatrix(input), Array.from(labels), new Monitor(settings)];
  const { side = {} } = settings;
  const metric = metrics[findMetric(taskOf(Estimator, settings.options), settings.metric)];
  const results: { score: number; options: AnyOptions }[] = [];
  for (const [k, { train, test }] of outer.entries()) {
    const onProgress: SearchOptions['onProgress'] = ({ fraction }) => monitor.progress((k + fraction) / outer.length);
    const { model, trials } = await search(Estimator, X.selectRows(train), pick(y, train), {
      ...settings,
      side: selectSide(side, train),
      onProgress,
    });
    const predictions = predictionsOf(model, X.selectRows(test), { tasks: side.tasks && pick(side.tasks, test) });
    results.push({ score: metric.of({ truth: pick(y, test), ...predictions }), options: trials[0].options });
  }
  return results;
}
