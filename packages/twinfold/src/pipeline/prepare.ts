import { mean, pick, range, sum, TwinfoldError } from '@twinfold/core';
import { type EncodingOptions, encode, type FeatureEncoding, fitEncoding, type Target } from '@twinfold/data';
import { widthOf } from '@twinfold/data/internal';
import type { AnyModel, AnyOptions, Label, Side } from '@twinfold/estimator';
import { selectSide } from '@twinfold/estimator/internal';
import { type AnyMatrix, asMatrix } from '@twinfold/linalg';
import { create, describeMethod } from '../catalog.ts';
import type { Dataset, Source } from './dataset.ts';

export interface PreprocessingOptions extends EncodingOptions {
  /** Embeddings to apply in turn after the encoding, such as `{ method: 'pca', options: { components: 8 } }`. */
  steps?: readonly { method: string; options?: AnyOptions }[];
}

/** Everything between a table and a model's matrix. It is learnt from the training rows, and saved with the model. */
export interface Preprocessing {
  source: Source;
  encodings: FeatureEncoding[];
  steps: AnyModel[];
  /** A regression is fitted to (y − centre)/spread. */
  target?: Omit<Target, 'y'> & { centre: number; spread: number };
  taskColumn?: string;
}

/** Training rows, ready for `fit`. */
export interface Prepared {
  preprocessing: Preprocessing;
  X: AnyMatrix;
  y: (Label | null)[] | null;
  side: Side;
}

/** A method for counts must not be given standardised columns. */
export function preprocessingFor(
  method: string | undefined,
  { scale, textWeighting, steps }: PreprocessingOptions,
): PreprocessingOptions {
  const counts = method !== undefined && describeMethod(method).input === 'counts';
  return {
    scale: scale ?? (counts ? 'none' : 'standard'),
    textWeighting: textWeighting ?? (counts ? 'counts' : 'tfidf'),
    steps,
  };
}

export function applySteps(steps: readonly AnyModel[], X: AnyMatrix): AnyMatrix {
  return steps.reduce((rows, step) => asMatrix(step.transform?.(rows) ?? rows), X);
}

/** Learns the preprocessing from `rows` (default all) and applies it to them. */
export async function prepare(
  dataset: Dataset,
  options: PreprocessingOptions & { signal?: AbortSignal } = {},
  rows: Int32Array = range(dataset.rowCount),
): Promise<Prepared> {
  const { features, target, source, taskColumn } = dataset;
  const encodings = fitEncoding(features, options, rows);
  let X = encode(encodings, features, { rows });
  const steps: AnyModel[] = [];
  for (const { method, options: stepOptions } of options.steps ?? []) {
    if (describeMethod(method).task !== 'embedding' || dataset.side.views) {
      throw new TwinfoldError(
        'invalid-option',
        `A step must be an embedding, such as pca, and cannot go with views; ${method} cannot be used here.`,
      );
    }
    const step = await create(method, stepOptions).fit(X, null, { signal: options.signal });
    steps.push(step);
    X = asMatrix(step.embedding ?? X);
  }

  const widths = encodings.map(widthOf);
  const columnsOf = (feature: number): number[] =>
    Array.from(range(widths[feature]), (j) => sum(widths.slice(0, feature)) + j);
  const side = { ...selectSide(dataset.side, rows), views: dataset.side.views?.map((view) => view.flatMap(columnsOf)) };
  if (!target) return { preprocessing: { source, encodings, steps, taskColumn }, X, y: null, side };

  const { y: all, ...described } = target;
  let y = pick(all, rows);
  let [centre, spread] = [0, 1];
  if (target.task === 'regression' && options.scale !== 'none') {
    const known = y.filter((value) => value !== null) as number[];
    centre = mean(known);
    spread = Math.sqrt(mean(known.map((value) => (value - centre) ** 2))) || 1;
    y = y.map((value) => (value === null ? null : ((value as number) - centre) / spread));
  }
  return {
    preprocessing: { source, encodings, steps, taskColumn, target: { ...described, centre, spread } },
    X,
    y,
    side,
  };
}

/** A regression's output in the target's own units; labels pass through. */
export function restoreUnits<Value extends Label>({ target }: Preprocessing, values: Value[]): Value[] {
  return target?.task === 'regression'
    ? values.map((value) => (target.centre + target.spread * (value as number)) as Value)
    : values;
}
