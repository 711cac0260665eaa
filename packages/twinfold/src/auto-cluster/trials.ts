import { clusterers } from '@twinfold/clustering';
import { FitCache, groupIndices, type Monitor } from '@twinfold/core';
import type { ClusterModel } from '@twinfold/estimator';
import { findEstimator } from '@twinfold/estimator/internal';
import type { AnyMatrix } from '@twinfold/linalg';

export type Options = Readonly<Record<string, unknown>>;

/** A method, and those of its options that are being chosen. */
export interface Candidate {
  readonly method: string;
  readonly options: Options;
}

export interface TangentCut {
  readonly labels: number[];
  readonly gap: number;
  readonly thickness: number;
  /** Whether the rows fall clearly into this many thin shapes, or into this many sizeable ones with hardly a link. */
  readonly clear: boolean;
}

/** Above this many columns, a covariance per cluster is slow to fit and tells little. */
export const MOST_COLUMNS = 100;
/** From this gap up, the parts of a tangent cut do not touch. */
export const UNLINKED_GAP = 1000;

export function fitCandidate(
  { method, options }: Candidate,
  X: AnyMatrix,
  monitor: Monitor,
  cache?: FitCache,
): Promise<ClusterModel> {
  const onProgress = ({ fraction }: { fraction: number }): void => monitor.progress(fraction);
  return new (findEstimator(clusterers, method))(options).fit(X, null, {
    signal: monitor.signal,
    onProgress,
    cache,
  }) as Promise<ClusterModel>;
}

/** Fits on one sample of the rows, which share their starts. The caller's options always win. */
export class Trials {
  readonly X: AnyMatrix;
  readonly given: Options;
  readonly distinctRows: number;
  readonly #cache = new FitCache();

  constructor(X: AnyMatrix, given: Options) {
    this.X = X;
    this.given = given;
    // Rows are told apart by an arbitrary projection.
    this.distinctRows = new Set(X.multiplyVector(new Float64Array(X.columns).map((_, j) => Math.sin(j + 1)))).size;
  }

  fit({ method, options }: Candidate, monitor: Monitor): Promise<ClusterModel> {
    return fitCandidate({ method, options: { ...options, ...this.given } }, this.X, monitor, this.#cache);
  }

  /** Linear k-means with those of the caller's options that shape a start. */
  probe(options: Options, monitor: Monitor): Promise<ClusterModel> {
    const { seed, neighbors, restarts } = this.given;
    return fitCandidate(
      { method: 'kmeans', options: { seed, neighbors, restarts, ...options } },
      this.X,
      monitor,
      this.#cache,
    );
  }

  /** The tangent start, unless the caller asked for another or the rows do not allow it. */
  async tangentCut(clusters: number, monitor: Monitor): Promise<TangentCut | undefined> {
    const { init = 'tangent', neighbors } = this.given;
    const patch = typeof neighbors === 'number' ? neighbors : 4;
    const { columns } = this.X;
    if (init !== 'tangent' || columns < 2 || columns > MOST_COLUMNS || patch < 2) return undefined;
    if (this.distinctRows <= Math.max(patch, 4 * clusters)) return undefined;
    const { details } = await this.probe({ clusters, init, maxIterations: 1 }, monitor);
    const { gap, thickness } = details.start as { gap: number; thickness: number };
    const labels = details.initialLabels as number[];
    const apart =
      gap >= (thickness <= 0.25 ? 50 : UNLINKED_GAP) &&
      groupIndices(labels, clusters).every(({ length }) => length >= labels.length / (5 * clusters));
    return { labels, gap, thickness, clear: apart || (gap >= 5 && thickness <= 0.15) };
  }
}

export const figure = (value: number): string => String(Number(value.toPrecision(3)));
