// How good a clustering looks without the true labels. Larger is better.
import { groupIndices, mean, sum, TwinfoldError } from '@twinfold/core';
import type { Label } from '@twinfold/estimator';
import {
  type AnyMatrix,
  asMatrix,
  columnProducts,
  DenseMatrix,
  type MatrixInput,
  ridgedCholesky,
  squaredDistances,
} from '@twinfold/linalg';
import { numberGroups } from './agreement.ts';

function readClustering(
  input: MatrixInput,
  labels: ArrayLike<Label>,
): { X: AnyMatrix; codes: Int32Array; groups: Int32Array[] } {
  const X = asMatrix(input);
  if (X.rows !== labels.length || X.rows === 0) {
    throw new TwinfoldError(
      'invalid-input',
      `A clustering needs one label for each of at least one row, not ${labels.length} for ${X.rows}.`,
    );
  }
  const { codes, count } = numberGroups(labels);
  return { X, codes, groups: groupIndices(codes, count) };
}

/**
 * The mean of (b − a)/max(a, b), where a is a row's mean distance to the rest of its cluster and b that to the nearest
 * other cluster; a row alone scores 0. It rewards round clusters only, and its time is quadratic in the rows.
 */
export function silhouette(rows: MatrixInput, labels: ArrayLike<Label>): number {
  const { X, codes, groups } = readClustering(rows, labels);
  if (groups.length < 2) throw new TwinfoldError('invalid-input', 'The silhouette needs at least two clusters.');
  const widths = new Float64Array(X.rows);
  const totals = new Float64Array(groups.length);
  for (let top = 0; top < X.rows; top += 256) {
    const squares = squaredDistances(X.sliceRows(top, top + 256), X);
    for (let i = top; i < top + squares.rows; i++) {
      const row = squares.row(i - top);
      row[i] = 0;
      totals.fill(0);
      for (let j = 0; j < row.length; j++) totals[codes[j]] += Math.sqrt(row[j]);
      const own = totals[codes[i]] / (groups[codes[i]].length - 1);
      const other = totals.reduce(
        (least, total, k) => (k === codes[i] ? least : Math.min(least, total / groups[k].length)),
        Infinity,
      );
      widths[i] = (other - own) / Math.max(own, other) || 0;
    }
  }
  return mean(widths);
}

function scatter(X: DenseMatrix): DenseMatrix {
  const centre = X.columnMeans();
  return columnProducts(DenseMatrix.fromFunction(X.rows, X.columns, (i, j) => X.get(i, j) - centre[j]));
}

/**
 * The mean log-likelihood, up to a constant, with one Gaussian per cluster: Σ (m/n)(ln(m/n) − ½ ln det C), where
 * C = (the cluster's scatter + Σ)/(m + 1) + 0.001·(tr Σ/d)·I, and Σ is the covariance of all rows. It rewards thin
 * clusters as well as round ones. Compare it only between clusterings with the same number of clusters.
 */
export function gaussianScore(rows: MatrixInput, labels: ArrayLike<Label>): number {
  const { X, groups } = readClustering(rows, labels);
  const dense = X.toDense();
  const total = scatter(dense);
  const ridge = 1e-3 * (mean(total.diagonal()) / X.rows || 1);
  return sum(
    groups.map((members) => {
      const covariance = scatter(dense.selectRows(members));
      const { data } = covariance;
      for (let at = 0; at < data.length; at++) data[at] = (data[at] + total.data[at] / X.rows) / (members.length + 1);
      const share = members.length / X.rows;
      return share * (Math.log(share) - sum(ridgedCholesky(covariance, ridge).factor.diagonal().map(Math.log)));
    }),
  );
}
