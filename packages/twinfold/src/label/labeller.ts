import { describeValue, type FitCache, indicesWhere, type Monitor, pick, TwinfoldError } from '@twinfold/core';
import type { AnyModel, AnyOptions, Label } from '@twinfold/estimator';
import { selectSide, trainingScoresOf } from '@twinfold/estimator/internal';
import type { Predictions } from '@twinfold/selection';
import { predictionsOf } from '@twinfold/selection/internal';
import { create, describeMethod } from '../catalog.ts';
import type { Prepared } from '../pipeline/prepare.ts';

type Guesses = Omit<Predictions, 'truth'>;

/** Fits one method with some labels hidden, and answers for the rows asked about. */
export class Labeller {
  readonly #supervised: boolean;
  readonly #cache: FitCache | undefined;
  readonly #estimator: ReturnType<typeof create>;
  readonly #prepared: Prepared;

  constructor(method: string, options: AnyOptions, prepared: Prepared, cache?: FitCache) {
    this.#supervised = describeMethod(method).task !== 'semi-supervised';
    this.#cache = cache;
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
    const model = await (this.#supervised
      ? this.#estimator.fit(X.selectRows(rows), pick(y, rows), { ...selectSide(side, rows), ...settings })
      : this.#estimator.fit(X, y, { ...side, ...settings, cache: this.#cache }));
    const task = model.classes ? 'classification' : 'regression';
    if (task === preprocessing.target?.task) return model;
    throw new TwinfoldError(
      'invalid-option',
      `${model.method} does ${task}, but the target ${describeValue(preprocessing.target?.name)} is read for ${preprocessing.target?.task}. Set --task ${task}, or leave --method out.`,
    );
  }

  guess(model: AnyModel, rows: Int32Array): Guesses {
    const { X, side } = this.#prepared;
    if (this.#supervised)
      return predictionsOf(model, X.selectRows(rows), { tasks: side.tasks && pick(side.tasks, rows) });
    const { classes, labels = [] } = model;
    return { classes, predicted: pick(labels, rows), scores: trainingScoresOf(model)?.selectRows(rows) };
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
