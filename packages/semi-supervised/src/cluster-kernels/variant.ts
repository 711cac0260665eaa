import type { DenseMatrix } from '@twinfold/linalg';

/** A kernel that the unlabelled rows have reshaped. */
export interface Reshaped<State> {
  /** Its block on the labelled rows. */
  readonly gram: DenseMatrix;
  /** The functions Σ weightsᵢ·K̃(·, labelledᵢ), one per row of `weights`, and their values on the training rows. */
  expand(weights: DenseMatrix): Promise<{ state: State; values: DenseMatrix }>;
}
