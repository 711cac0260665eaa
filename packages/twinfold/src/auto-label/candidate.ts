import type { FitContext } from '@twinfold/estimator';
import type { DenseMatrix } from '@twinfold/linalg';
import type { Term } from './terms.ts';
import type { View } from './views.ts';

export type Family = 'base' | 'pca' | 'whitened' | 'bagged' | 'laprls' | 'spreading' | 'whole-graph';

/** What the candidates of one view learn from. */
export interface Lesson extends FitContext {
  readonly view: View;
  /** The positions of the labelled rows in the pool. */
  readonly labelled: Int32Array;
  /** Their targets: one-hot classes, or 1 − t and t for a number t from 0 to 1. Every row sums to 1. */
  readonly Y: DenseMatrix;
  /** In units of a kernel's variance on the labelled rows. */
  readonly ridges: readonly number[];
  readonly seed: number;
}

/** A term under a name that says what it can merge with. */
export interface NamedTerm {
  readonly name: string;
  readonly term: Term;
  /** A graph's own scores on the rows of the pool, or of the whole table, which need no induction. */
  readonly known?: { readonly on: 'pool' | 'table'; readonly scores: DenseMatrix };
}

export interface Fitted {
  readonly terms: readonly NamedTerm[];
  readonly offsets: Float64Array;
}

/** One cheap model of the targets. */
export interface Candidate {
  readonly family: Family;
  readonly view: View;
  readonly prior: number;
  /** Each labelled row's scores, had its label been hidden. */
  readonly heldOut: DenseMatrix;
  /** `more` replaces the labelled rows, for the families that need no unlabelled ones. */
  fit(more?: { coordinates: DenseMatrix; Y: DenseMatrix }): Promise<Fitted>;
}
