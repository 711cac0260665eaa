import { basename } from 'node:path';
import { TwinfoldError } from '@twinfold/core';
import { metrics } from '@twinfold/selection/internal';
import { create, type Training, type Trial, train } from 'twinfold';
import type { TrainFlags } from '../commands/train.ts';
import { viewsOf } from '../commands/tuning-flags.ts';
import { readDataset } from '../io/input.ts';
import { checkOutputs, writeJson } from '../io/output.ts';
import { startSession } from '../io/session.ts';
import { assessmentLines, formatMetric, formatOptions } from '../print/assessment.ts';
import { alignRows } from '../print/terminal.ts';
import { writeReport } from '../report/write.ts';
import { jobsOn } from '../trials/local.ts';
import { ThreadPool } from '../trials/thread-pool.ts';

export async function runTrain(file: string, flags: TrainFlags): Promise<void> {
  const session = startSession(flags);
  const {
    method,
    embed,
    components,
    out = `${file === '-' ? 'twinfold' : basename(file).replace(/(\.\w+)?(\.gz)?$/, '')}.model.json`,
  } = flags;
  if (out === '-')
    throw new TwinfoldError('invalid-option', 'The model needs a file: standard output is for the figures.');
  if (components !== undefined && !embed)
    throw new TwinfoldError(
      'invalid-option',
      '--components goes with --embed. For an option of the method, use --set components=N.',
    );
  checkOutputs([out, flags.report], [file]);
  if (method !== undefined) create(method, flags.set);

  const { table, dataset } = await readDataset(file, flags, session, { views: viewsOf(flags) });
  const pool = new ThreadPool();
  const training = await train(dataset, {
    ...flags,
    options: flags.set,
    strategy: flags.search,
    steps: embed === undefined ? [] : [{ method: embed, options: { components } }],
    runner: jobsOn(pool),
    signal: session.signal,
    onProgress: session.onProgress,
  }).finally(() => pool.close());
  for (const warning of training.warnings) session.warn(warning);
  await writeJson(out, training.model);
  await writeReport(flags, session, ({ trainingFindings, boundsFigures }) =>
    trainingFindings(training, boundsFigures(training.model, table, dataset.target?.y ?? [], 'the training rows')),
  );

  const { model, heldOut: _, trials, ...figures } = training;
  const tried = trials.map(({ predictions: _predictions, ...trial }) => trial);
  await session.finish({ ...figures, classes: model.classes, report: model.report, trials: tried, model: out }, () => [
    ...trainingLines(training),
    '',
    `Saved the model to ${out}.`,
  ]);
}

function trainingLines(training: Training): string[] {
  const { method, options, trials, metric, folds, rows } = training;
  const nameOf = (trial: Trial): string => `${trial.method}${trial.options.kernel === 'linear' ? ', linear' : ''}`;
  const leaders = trials.filter((trial, k) => trials.findIndex((other) => nameOf(other) === nameOf(trial)) === k);
  const remark = (trial: Trial): string =>
    trial.failure?.message ?? (trial.rows < trials[0].rows ? `(dropped after ${trial.rows} rows)` : '');
  const contest = alignRows(
    [
      ['Best of each method', metrics[metric].title, '', ''],
      ...leaders.map((trial) => [
        nameOf(trial),
        formatMetric(metric, trial.mean),
        formatOptions(trial.options),
        remark(trial),
      ]),
    ],
    4,
  );
  const caveat =
    trials.length > 1
      ? ` As the best of ${trials.length} trials, it looks a little better here than it will on new rows.`
      : '';
  return [
    '',
    ...(leaders.length > 1 ? [...contest, ''] : []),
    `${trials.length > 1 ? 'Chose' : 'Fitted'} ${method}${Object.keys(options).length > 0 ? ` with ${formatOptions(options)}` : ''}.`,
    `${folds}-fold cross-validation on ${rows.toLocaleString('en')} rows.${caveat}`,
    '',
    ...assessmentLines(training, 'cross-validated'),
  ];
}
