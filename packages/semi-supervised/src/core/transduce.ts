import { type FitContext, type LabelledRows, UNLABELLED } from '@twinfold/estimator';
import { bestColumns, requireFinite } from '@twinfold/estimator/internal';
import { type AnyMatrix, DenseMatrix } from '@twinfold/linalg';

const BAND_ROWS = 1024;

/** The given labels, and the best column of the scores elsewhere. */
export function keepGivenLabels(codes: Int32Array, scores: DenseMatrix): Int32Array {
  return bestColumns(requireFinite(scores)).map((best, i) => (codes[i] === UNLABELLED ? best : codes[i]));
}

/** Scores the training rows in bands, so that a cancellation can act between two of them. */
export async function transduce(
  { X, codes, classes }: LabelledRows,
  score: (rows: AnyMatrix) => DenseMatrix,
  { monitor }: FitContext,
): Promise<{ trainingScores: DenseMatrix; labels: Int32Array }> {
  const trainingScores = new DenseMatrix(X.rows, classes.length);
  for (let from = 0; from < X.rows; from += BAND_ROWS) {
    trainingScores.data.set(score(X.sliceRows(from, Math.min(X.rows, from + BAND_ROWS))).data, from * classes.length);
    await monitor.checkpoint();
  }
  return { trainingScores, labels: keepGivenLabels(codes, trainingScores) };
}

/** For the methods in which nothing balances the classes. Fewer unlabelled rows than classes prove nothing. */
export function warnOfCollapse(
  { codes, classes }: LabelledRows,
  labels: Int32Array,
  remedy: string,
  { report }: FitContext,
): void {
  const inferred = labels.filter((_, i) => codes[i] === UNLABELLED);
  const used = new Set(inferred);
  const missing = classes.filter((_, code) => !used.has(code));
  if (inferred.length < classes.length || missing.length === 0) return;
  const finding =
    used.size === 1
      ? `All unlabelled rows were given the one class "${classes[inferred[0]]}"`
      : `No unlabelled row was given the class ${missing.map((label) => `"${label}"`).join(' or ')}`;
  report.warn(`${finding}. ${remedy}`);
}
