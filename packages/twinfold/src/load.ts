import { type AnyModel, loadModelWith, stored } from '@twinfold/estimator';
import { readHeader, readModelFile } from '@twinfold/estimator/internal';
import * as v from 'valibot';
import { AutoLabel } from './auto-label/auto-label.ts';
import { estimators } from './catalog.ts';
import { type PipelineModel, pipelineModel } from './pipeline/model.ts';

const loadable = [...estimators, AutoLabel];
const finite = v.pipe(v.number(), v.finite());
const names = v.array(v.string());
const nestedModel = v.pipe(
  v.unknown(),
  v.transform((file) => loadModelWith(loadable, file)),
);

const encodingSchema = v.variant('kind', [
  v.object({
    name: v.string(),
    kind: v.picklist(['number', 'date']),
    dateOrder: v.optional(v.picklist(['dmy', 'mdy'])),
    fill: finite,
    centre: finite,
    spread: finite,
  }),
  v.object({ name: v.string(), kind: v.literal('category'), categories: names }),
  v.object({ name: v.string(), kind: v.literal('text'), words: names, rarity: v.optional(stored.float64) }),
  v.object({ name: v.string(), kind: v.literal('sparse'), width: stored.count }),
]);

const pipelineSchema = v.object({
  preprocessing: v.object({
    source: v.object({ columns: names, named: v.boolean() }),
    encodings: v.pipe(v.array(encodingSchema), v.nonEmpty()),
    steps: v.array(nestedModel),
    target: v.optional(
      v.object({
        name: v.string(),
        task: v.picklist(['classification', 'regression']),
        spellings: v.array(v.tuple([finite, v.string()])),
        centre: finite,
        spread: finite,
      }),
    ),
    taskColumn: v.optional(v.string()),
  }),
  calibration: v.optional(v.object({ slope: finite, tieSlope: finite, biases: stored.float64 })),
  model: nestedModel,
});

/**
 * Reads a model from the parsed JSON of its file. The file is checked, and no code in it is run. One that `train` or the
 * command line saved holds its preprocessing too, and comes back as a `PipelineModel`.
 */
export function loadModel(file: unknown): AnyModel & Partial<PipelineModel> {
  if (!('preprocessing' in readHeader(file))) return loadModelWith(loadable, file) as AnyModel & Partial<PipelineModel>;
  const { preprocessing, model, calibration } = readModelFile(file, pipelineSchema);
  return pipelineModel(preprocessing, model, calibration);
}

/** As `loadModel`, for a program that will pass tables. A bare model takes their columns by position, as they are. */
export function loadPipeline(file: unknown): PipelineModel {
  const model = loadModel(file);
  if (model.preprocessing) return model as PipelineModel;
  const columns = Array.from({ length: Math.min(model.columns, 100_000) }, (_, j) => `column${j + 1}`);
  const task = model.classes ? 'classification' : 'regression';
  return pipelineModel(
    {
      source: { columns: [...columns, 'target'], named: false },
      encodings: columns.map((name) => ({ name, kind: 'number', fill: NaN, centre: 0, spread: 1 })),
      steps: [],
      target:
        model.classes || !model.scores ? { name: 'target', task, spellings: [], centre: 0, spread: 1 } : undefined,
    },
    model,
  );
}
