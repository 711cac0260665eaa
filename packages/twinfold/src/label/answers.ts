import type { AnyModel, Label } from '@twinfold/estimator';
import type { Calibration } from '@twinfold/selection';

/** What a labeller found, in the units of the prepared target. */
export interface Answers {
  readonly model: AnyModel;
  /** For every row; those of the labelled rows are not used. */
  readonly labels: readonly Label[];
  /** For classes: each label's chance of being right. */
  readonly confidence?: Float64Array;
  readonly calibration?: Calibration;
  readonly test?: HeldOutTest;
  readonly unreached: readonly number[];
  readonly warnings: readonly string[];
}

/** How it did on labels that it was not shown. */
export interface HeldOutTest {
  readonly rows: readonly number[];
  /** The share that is wrong or, for numbers, the root mean squared error. */
  readonly error: number;
  /** For numbers: the error on each of `rows`. */
  readonly residuals?: readonly number[];
  /** The same without the unlabelled rows, and whether they helped. */
  readonly supervisedError?: number;
  readonly gain?: boolean;
}
