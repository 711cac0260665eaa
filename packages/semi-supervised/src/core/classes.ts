// Labelled rows, one-hot targets, priors, class mass, and the rows that no label reaches.
import { groupIndices, indicesWhere, sum, TwinfoldError } from '@twinfold/core';
import { option, type ReportBuilder, UNLABELLED } from '@twinfold/estimator';
import type { EncodedLabels } from '@twinfold/estimator/internal';
import { connectedComponents } from '@twinfold/graphs';
import { type CsrMatrix, DenseMatrix, filled } from '@twinfold/linalg';
import * as v from 'valibot';

export const classPriorOption = option.other(
  'The share of each class, in the order of the classes.',
  v.array(v.pipe(v.number(), v.finite(), v.gtValue(0))),
  { expects: 'a list of positive numbers', derived: 'the shares among the labelled rows' },
);

export const classMassOption = option.boolean(
  'Whether to rescale the scores so that each class has its prior share of the unlabelled rows’ total.',
  { default: true },
);

export const labelledRows = (codes: Int32Array): Int32Array => indicesWhere(codes, (code) => code !== UNLABELLED);

export const unlabelledRows = (codes: Int32Array): Int32Array => indicesWhere(codes, (code) => code === UNLABELLED);

/** Rows × classes: 1 at a labelled row's class, and 0 elsewhere. */
export function oneHot({ codes, classes }: EncodedLabels): DenseMatrix {
  const Y = new DenseMatrix(codes.length, classes.length);
  for (let i = 0; i < codes.length; i++) if (codes[i] >= 0) Y.set(i, codes[i], 1);
  return Y;
}

/** The prior that was given, or else the shares among the labelled rows. It sums to 1. */
export function classShares({ codes, classes }: EncodedLabels, classPrior?: readonly number[]): Float64Array {
  if (classPrior && classPrior.length !== classes.length) {
    throw new TwinfoldError(
      'invalid-option',
      `classPrior has ${classPrior.length} shares for ${classes.length} classes. Give one for each class, in sorted order.`,
    );
  }
  const sizes = classPrior ?? groupIndices(codes, classes.length).map((rows) => rows.length);
  const total = sum(sizes);
  return Float64Array.from(sizes, (size) => size / total);
}

/** The rows with a path to a labelled one, breadth first. */
export function reachedRows(graph: CsrMatrix, codes: Int32Array): Int32Array {
  const { count, labels: componentOf, order } = connectedComponents(graph);
  const labelled = new Uint8Array(count);
  for (let i = 0; i < codes.length; i++) if (codes[i] >= 0) labelled[componentOf[i]] = 1;
  return order.filter((row) => labelled[componentOf[row]] === 1);
}

/** Warns of rows that no label reaches, and passes their count on. */
export function reportUnreached(count: number, report: ReportBuilder, remedy = 'More neighbors'): number {
  if (count > 0) {
    report.warn(
      `No label reaches ${count} ${count === 1 ? 'row' : 'rows'} of the graph; there the answer is only the likeliest class overall. ${remedy} may connect them.`,
    );
  }
  return count;
}

/** Each column's mean over the unlabelled rows that were reached; 0 if there are none. */
export function classMasses(F: DenseMatrix, codes: Int32Array): Float64Array {
  const counted = F.multiplyVector(filled(F.columns, 1)).map((total, i) => Number(total > 0 && codes[i] < 0));
  const count = Math.max(1, sum(counted));
  return F.combineRows(counted).map((total) => total / count);
}

/**
 * Turns raw scores, which are not negative, into shares, in place. With `masses`, each column is first brought to its
 * prior. Rows of zeros are unreached: they get the prior, and are returned.
 */
export function finishScores(F: DenseMatrix, prior: Float64Array, masses?: Float64Array): Int32Array {
  const { rows, columns, data } = F;
  const factors = prior.map((share, k) => (masses && masses[k] > 1e-300 ? share / masses[k] : 1));
  const totals = F.multiplyVector(factors);
  for (let i = 0, at = 0; i < rows; i++) {
    for (let k = 0; k < columns; k++, at++) data[at] = totals[i] > 0 ? (data[at] * factors[k]) / totals[i] : prior[k];
  }
  return indicesWhere(totals, (total) => !(total > 0));
}
