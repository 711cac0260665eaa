import { range } from '@twinfold/core';
import type { FitContext } from '@twinfold/estimator';
import { bestColumns } from '@twinfold/estimator/internal';
import { resolveKernel } from '@twinfold/kernels';
import { type AnyMatrix, columnProducts, DenseMatrix } from '@twinfold/linalg';
import { subtractFromRows } from '@twinfold/linalg/internal';
import { parallel, type Scratch, withScratchAsync } from '@twinfold/linalg/simd';
import { basisRows, type FeatureMap, trainingFeatures } from './features.ts';
import { type Flat, type Flats, flatScores } from './flats.ts';
import { alternate, type LoopDetails } from './loop.ts';
import type { ClusterOptions } from './options.ts';

/** The spread of some rows: Σ (φ − mean)(φ − mean)ᵀ. */
export interface Spread {
  readonly count: number;
  readonly mean: Float64Array;
  readonly scatter: DenseMatrix;
}

/** The training rows in feature space, held in scratch memory for the length of a fit. */
export class FeatureSpace {
  readonly features: DenseMatrix;
  readonly linear: boolean;
  readonly options: ClusterOptions;
  readonly context: FitContext;
  readonly #direction: Float64Array;
  readonly #projections: Float64Array;
  readonly #selected: Float64Array;

  constructor(
    scratch: Scratch,
    { rows, columns, data }: DenseMatrix,
    linear: boolean,
    options: ClusterOptions,
    context: FitContext,
  ) {
    this.features = new DenseMatrix(rows, columns, scratch.copy(data));
    this.linear = linear;
    this.options = options;
    this.context = context;
    this.#direction = scratch.float64(columns);
    this.#projections = scratch.float64(rows);
    this.#selected = scratch.float64(data.length);
  }

  /** The rows that are not among these ascending ones. */
  others(members: Int32Array): Int32Array {
    const rest = new Int32Array(this.features.rows - members.length);
    for (let i = 0, next = 0; i < this.features.rows; i++) {
      if (members[next] === i) next++;
      else rest[i - next] = i;
    }
    return rest;
  }

  /** These rows minus their mean, in an array that the next call reuses. */
  centered(members: Int32Array): { mean: Float64Array; rows: DenseMatrix } {
    const { columns, data } = this.features;
    const out = this.#selected.subarray(0, members.length * columns);
    const mean = new Float64Array(columns);
    for (const row of members) for (let j = 0; j < columns; j++) mean[j] += data[row * columns + j];
    for (let j = 0; j < columns; j++) mean[j] /= members.length;
    for (let i = 0, at = 0; i < members.length; i++) {
      for (let j = 0, from = members[i] * columns; j < columns; j++) out[at++] = data[from + j] - mean[j];
    }
    return { mean, rows: new DenseMatrix(members.length, columns, out) };
  }

  /** Of these rows; by default of all. */
  async spread(members: Int32Array = range(this.features.rows)): Promise<Spread> {
    const { mean, rows } = this.centered(members);
    return { count: members.length, mean, scatter: await this.context.monitor.run(columnProducts, rows) };
  }

  /** These rows minus `origin`. */
  relative(rows: Int32Array, origin: Float64Array): DenseMatrix {
    return subtractFromRows(this.features.selectRows(rows), origin);
  }

  /** direction·φ − offset for these rows. */
  project(
    rows: Int32Array,
    direction: Float64Array,
    offset: number,
    out = new Float64Array(rows.length),
  ): Float64Array {
    const { rows: count, columns, data } = this.features;
    const all = this.#projections;
    this.#direction.set(direction);
    parallel(
      'rowDots',
      Math.ceil(count / 1024),
      4 * data.length,
      1024,
      all.byteOffset,
      data.byteOffset,
      count,
      columns,
      this.#direction.byteOffset,
    );
    for (let i = 0; i < rows.length; i++) out[i] = all[rows[i]] - offset;
    return out;
  }
}

/** Σ weight·Σ (φ − origin)(φ − origin)ᵀ over the rows of each spread. */
export function scatterAbout(origin: Float64Array, terms: readonly (readonly [weight: number, Spread])[]): DenseMatrix {
  const size = origin.length;
  const total = new DenseMatrix(size, size);
  for (const [weight, { count, mean, scatter }] of terms) {
    const gap = mean.map((entry, j) => entry - origin[j]);
    for (let i = 0, at = 0; i < size; i++) {
      for (let j = 0; j < size; j++, at++) total.data[at] += weight * (scatter.data[at] + count * gap[i] * gap[j]);
    }
  }
  return total;
}

export type Refit = (members: Int32Array, cluster: number) => Promise<Flat>;

export interface FlatsFit {
  state: Flats;
  labels: Int32Array;
  details: LoopDetails;
}

/** The shared loop, for the methods whose clusters are flats. `prepare` does what all refits share. */
export async function fitFlats(
  X: AnyMatrix,
  options: ClusterOptions,
  context: FitContext,
  prepare: (space: FeatureSpace) => Refit | Promise<Refit>,
): Promise<FlatsFit> {
  const kernel = resolveKernel(options, X);
  const linear = kernel.name === 'linear';
  const rows = linear ? undefined : (basisRows(X.rows, options) ?? range(X.rows));
  const map: FeatureMap = { kernel, basis: rows && X.selectRows(rows) };
  return withScratchAsync(async (scratch) => {
    const space = new FeatureSpace(
      scratch,
      await trainingFeatures(map, X, context, rows?.join()),
      linear,
      options,
      context,
    );
    let scores: DenseMatrix | undefined;
    const { parts, labels, details } = await alternate(X, options, context, {
      refit: await prepare(space),
      assign(flats) {
        scores = flatScores(space.features, flats, scores);
        return bestColumns(scores);
      },
    });
    return { state: { ...map, flats: parts }, labels, details };
  });
}
