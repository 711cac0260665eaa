import type { Controls, FitCache, Monitor } from '@twinfold/core';
import type { MatrixInput } from '@twinfold/linalg';
import type { Label } from './input/labels.ts';
import type { Side } from './input/side.ts';
import type { ReportBuilder } from './model/report.ts';
import type { AnyModel } from './model/types.ts';
import type { AnyOptions, OptionSchema } from './options/resolve.ts';

export type Task = 'classification' | 'regression' | 'clustering' | 'semi-supervised' | 'embedding';

/** What a method says of itself. The catalog, the help and the reference pages are made from this. */
export interface Description {
  /** The lower-case acronym that its field searches for. */
  readonly id: string;
  readonly name: string;
  /** What it does and when to pick it, in a sentence or two. */
  readonly summary: string;
  /** The problem that it solves, in plain-text formulas. */
  readonly problem: string;
  readonly cost: string;
  /** Authors, title and year. */
  readonly citation: string;
  /** Where it departs from the paper, and why. */
  readonly departures?: readonly string[];
  /** `counts`: X must not be negative, so a pipeline leaves it unscaled. */
  readonly input?: 'counts';
  /** The side information that it reads. */
  readonly side?: Readonly<Partial<Record<keyof Side, 'required' | 'optional'>>>;
}

export interface Method extends Description {
  readonly task: Task;
  readonly options: OptionSchema;
}

/** The third argument of `fit`. */
export interface FitSettings extends Side, Controls {
  /** Shared by fits on the very same X and y, as in a search, so that they reuse each other's work. */
  readonly cache?: FitCache;
}

/** What a method's `fit` works with, besides its data and options. */
export interface FitContext {
  readonly monitor: Monitor;
  readonly report: ReportBuilder;
  readonly cache: FitCache;
  /** Whether other fits will read the cache: if so, it pays to store more than this one needs. */
  readonly searching: boolean;
}

export interface AnyEstimator {
  readonly options: AnyOptions;
  fit(X: MatrixInput, y?: ArrayLike<Label | null> | null, settings?: FitSettings): Promise<AnyModel>;
}

/** The class of a method that is known only at run time. */
export interface AnyEstimatorClass {
  new (options?: object): AnyEstimator;
  readonly method: Method;
  load(file: unknown): AnyModel;
}

/** The class of a method. */
export interface EstimatorClass<Options, Estimator, Loaded> {
  new (options?: Options): Estimator & { readonly options: Options };
  readonly method: Method;
  /** Reads a model of this method from the parsed JSON of its file. */
  load(file: unknown): Loaded;
}
