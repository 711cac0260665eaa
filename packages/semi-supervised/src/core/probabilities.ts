import { DenseMatrix } from '@twinfold/linalg';

export const sigmoid = (x: number): number => 1 / (1 + Math.exp(-x));

export const logSigmoid = (x: number): number => Math.min(x, 0) - Math.log1p(Math.exp(-Math.abs(x)));

/** Turns each row of logs into shares, in place, and returns the log of each row's total. */
export function normaliseLogs({ rows, columns, data }: DenseMatrix): Float64Array {
  const logTotals = new Float64Array(rows);
  for (let i = 0, from = 0; i < rows; i++, from += columns) {
    let [top, total] = [-Infinity, 0];
    for (let at = from; at < from + columns; at++) top = Math.max(top, data[at]);
    for (let at = from; at < from + columns; at++) {
      data[at] = Math.exp(data[at] - top);
      total += data[at];
    }
    for (let at = from; at < from + columns; at++) data[at] /= total;
    logTotals[i] = top + Math.log(total);
  }
  return logTotals;
}

/** Turns each row into its softmax, in place. */
export function softmaxRows(logits: DenseMatrix): DenseMatrix {
  normaliseLogs(logits);
  return logits;
}

/** Class probabilities from the log odds of the second of two classes, or of each class against the rest. */
export function probabilitiesFromOdds({ rows, columns, data }: DenseMatrix): DenseMatrix {
  if (columns === 1) return DenseMatrix.fromFunction(rows, 2, (i, code) => sigmoid((2 * code - 1) * data[i]));
  return softmaxRows(new DenseMatrix(rows, columns, data.map(logSigmoid)));
}
