import { type Steps, sum } from '@twinfold/core';
import type { Neighbors } from '@twinfold/graphs';
import { CsrMatrix, type DenseMatrix, principalAxes } from '@twinfold/linalg';
import { subtractFromRows } from '@twinfold/linalg/internal';

const HIGHEST_DIMENSION = 5;
/** A row is linked to this many times the rows of its patch, so that links jump a crossing. */
export const REACH = 6;

/** The flat that fits a row and its nearest rows. */
interface Tangent {
  readonly axes: DenseMatrix;
  /** The variance that the flat leaves, and its share of the whole. */
  readonly residual: number;
  readonly thickness: number;
}

function tangentAt(X: DenseMatrix, row: number, nearest: Int32Array): Tangent {
  const patch = X.selectRows([row, ...nearest]);
  const centered = subtractFromRows(patch, patch.columnMeans());
  const highest = Math.min(X.columns - 1, nearest.length - 1, HIGHEST_DIMENSION);
  const { values, vectors } = principalAxes(centered, highest + 1, 1e-14);
  const drop = (dimension: number): number => Math.sqrt(values[dimension - 1] ?? 0) - Math.sqrt(values[dimension] ?? 0);
  let dimension = 1;
  for (let other = 2; other <= highest; other++) if (drop(other) > drop(dimension)) dimension = other;
  const total = sum(centered.squaredRowNorms());
  const left = Math.max(0, total - sum(values.subarray(0, dimension)));
  return { axes: vectors.sliceRows(0, dimension), residual: left / patch.rows, thickness: left / total || 0 };
}

/** ‖A·Bᵀ‖², for the rows of B laid end to end. */
function squaredOverlap({ columns, data }: DenseMatrix, others: Float64Array): number {
  let total = 0;
  for (let a = 0; a < data.length; a += columns) {
    for (let b = 0; b < others.length; b += columns) {
      let product = 0;
      for (let j = 0; j < columns; j++) product += data[a + j] * others[b + j];
      total += product * product;
    }
  }
  return total;
}

/**
 * Links nearby rows whose tangents agree. With e the step between them, `turn` how far the tangents differ, and `off`
 * the part of ‖e‖² outside them: w = exp(−turn/0.1 − off/(0.03‖e‖² + both residuals)) + 0.001·exp(−‖e‖²/radius²).
 */
export function* tangentGraph(
  X: DenseMatrix,
  lists: Neighbors,
  patch: number,
): Steps<{ weights: CsrMatrix; thickness: number }> {
  const { rows, columns, data } = X;
  const { k, indices, distances } = lists;
  const tangents: Tangent[] = [];
  for (let i = 0; i < rows; i++) {
    tangents.push(tangentAt(X, i, indices.subarray(i * k, i * k + patch)));
    yield;
  }
  const links = Math.min(REACH * patch, k);
  const from = new Int32Array(2 * rows * links);
  const to = new Int32Array(from.length);
  const halves = new Float64Array(from.length);
  const step = new Float64Array(columns);
  const link = (i: number): void => {
    const own = tangents[i];
    const radius = distances[i * k + patch - 1];
    for (let place = 0, at = 2 * i * links; place < links; place++, at += 2) {
      const j = indices[i * k + place];
      const other = tangents[j];
      const square = distances[i * k + place] ** 2;
      for (let c = 0; c < columns; c++) step[c] = data[j * columns + c] - data[i * columns + c];
      const turn = (own.axes.rows + other.axes.rows) / 2 - squaredOverlap(own.axes, other.axes.data);
      const off = square - (squaredOverlap(own.axes, step) + squaredOverlap(other.axes, step)) / 2;
      const agreement = Math.exp(-turn / 0.1 - (off / (0.03 * square + own.residual + other.residual) || 0));
      from[at] = to[at + 1] = i;
      to[at] = from[at + 1] = j;
      halves[at] = halves[at + 1] = (agreement + 0.001 * Math.exp(-square / radius ** 2 || 0)) / 2;
    }
  };
  for (let i = 0; i < rows; i++) {
    link(i);
    yield;
  }
  const shares = Float64Array.from(tangents, ({ thickness }) => thickness).sort();
  return {
    weights: CsrMatrix.fromEntries(rows, rows, from, to, halves),
    thickness: (shares[(rows - 1) >> 1] + shares[rows >> 1]) / 2,
  };
}
