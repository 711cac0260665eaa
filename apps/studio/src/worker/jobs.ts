import {
  boundsFigures,
  byTarget,
  clusteringFindings,
  type Findings,
  mapFigures,
  mapOf,
  trainingFindings,
} from '@twinfold/charts/internal';
import { type OutputColumn, writeTable } from '@twinfold/data';
import { labelSpeller } from '@twinfold/data/internal';
import { cluster, type Dataset, type PipelineModel, type Progress, type Table, train } from 'twinfold';
import type { Options } from './catalog.ts';
import { type Answers, labelJob, type Quiz } from './label-job.ts';
import { datasetFrom, type Source, tableFrom } from './tables.ts';

export interface Job {
  kind: 'train' | 'label' | 'cluster';
  /** By default it is chosen from the data. */
  method?: string;
  options: Options;
  tune: boolean;
  /** The id of the embedding that the rows are drawn on. */
  map: string;
  answers?: Answers;
}

export interface JobResult {
  findings: Findings;
  warnings: string[];
  table: Blob;
  model?: Blob;
  quiz?: Quiz;
}

export interface JobContext {
  table: Table;
  dataset: Dataset;
  job: Job;
  onProgress(progress: Progress): void;
  warn(message: string): void;
  drawMap(): Promise<PipelineModel | undefined>;
}

export interface Outcome {
  findings: Findings;
  columns: OutputColumn[];
  model?: PipelineModel;
  quiz?: Quiz;
}

async function trainJob({ table, dataset, job, onProgress, warn, drawMap }: JobContext): Promise<Outcome> {
  const training = await train(dataset, { method: job.method, options: job.options, tune: job.tune, onProgress });
  training.warnings.forEach(warn);
  const { model, task } = training;
  const target = dataset.target as NonNullable<Dataset['target']>;
  const predicted = model.predict(table);
  const spell = labelSpeller(target);
  const classes = task === 'classification';
  const map = mapFigures(await drawMap(), {
    title: 'Embedding',
    caption: `The rows in two dimensions, by “${target.name}”.${classes ? ' Rings mark those that the final model gets wrong.' : ''}`,
    ...byTarget(target),
    mark: (row) => ({ ringed: classes && target.y[row] !== null && target.y[row] !== predicted[row] }),
  });
  const findings = trainingFindings(training, boundsFigures(model, table, target.y, 'the training rows'));
  const bounds = model.bounds?.(table);
  return {
    model,
    findings: { ...findings, figures: [...map, ...findings.figures] },
    columns: [
      { name: 'prediction', cell: (row) => spell(predicted[row]) },
      ...(bounds ? ['lower', 'upper'].map((name, j) => ({ name, cell: (row: number) => bounds.get(row, j) })) : []),
    ],
  };
}

async function clusterJob({ dataset, job, onProgress, warn, drawMap }: JobContext): Promise<Outcome> {
  const found = await cluster(dataset, { method: job.method, options: job.options, onProgress });
  found.model.report.warnings.forEach(warn);
  return {
    model: found.model,
    findings: clusteringFindings(found, dataset, await drawMap()),
    columns: [{ name: 'cluster', cell: (row) => found.labels[row] }],
  };
}

const JOBS = { train: trainJob, label: labelJob, cluster: clusterJob };
const PROGRESS_EVERY_MS = 80;

export async function runJob(source: Source, job: Job, report: (progress: Progress) => void): Promise<JobResult> {
  const warnings = new Set<string>();
  const warn = (message: string): void => void warnings.add(message);
  let reportedAt = 0;
  const onProgress = (progress: Progress): void => {
    if (performance.now() - reportedAt < PROGRESS_EVERY_MS) return;
    reportedAt = performance.now();
    report(progress);
  };
  const table = await tableFrom(source);
  const dataset = datasetFrom(table, job.kind === 'cluster' ? { ...source, task: 'classification' } : source, warn);
  const drawMap = (): Promise<PipelineModel | undefined> =>
    mapOf(dataset, { method: job.map, warn, onProgress: ({ fraction }) => onProgress({ fraction, stage: 'Drawing' }) });
  const { columns, model, ...outcome } = await JOBS[job.kind]({ table, dataset, job, onProgress, warn, drawMap });
  return {
    ...outcome,
    warnings: [...warnings],
    table: new Blob([table.dialect.marked ? '\uFEFF' : '', ...writeTable(table, columns)], { type: 'text/csv' }),
    model: model && new Blob([JSON.stringify(model), '\n'], { type: 'application/json' }),
  };
}
