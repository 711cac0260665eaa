import { pick, range, type Steps } from '@twinfold/core';
import { interruptible } from '@twinfold/core/internal';
import { requireSize } from '../checks.ts';
import type { CsrMatrix } from '../csr-matrix.ts';
import { simd } from '../simd/runtime.ts';
import { type Scratch, stepsWithScratch } from '../simd/scratch.ts';
import { dot } from '../vectors.ts';
import { type IterativeEigenOptions, type IterativeEigenpairs, inScratch, iterativeEigen } from './iterative.ts';

/** The most entries of a factor: 1 GiB. */
const LARGEST_ENVELOPE = 2 ** 27;
/** Added to the diagonal, relative to its largest entry, so that a singular matrix has a factor. */
const SHIFT = 1e-10;

/**
 * The lowest eigenpairs of a sparse positive semidefinite matrix, such as a graph Laplacian, however tiny and crowded.
 * Plain Lanczos gets about as much work as a Cholesky factor would cost; if that is not enough, it runs on the
 * inverse. The two complement each other: graphs with crowded eigenvalues are thin, and so have small factors.
 * `orthogonalTo` must hold eigenvectors.
 */
export const lowestEigen = interruptible(function* (
  a: CsrMatrix,
  options: Omit<IterativeEigenOptions, 'end'>,
): Steps<IterativeEigenpairs> {
  requireSize('A row of a square matrix', a.columns, a.rows);
  const order = reverseCuthillMcKee(a);
  const banded = a.selectRows(order).selectColumns(order);
  const { rows: size, rowStarts, columnIndices } = banded;
  const widths = range(size).map((i) =>
    rowStarts[i] < rowStarts[i + 1] ? Math.max(0, i - columnIndices[rowStarts[i]]) : 0,
  );
  const plain = (maxIterations?: number): Steps<IterativeEigenpairs> =>
    iterativeEigen.steps(a, { ...options, end: 'smallest', maxIterations });
  if (widths.reduce((total, width) => total + width + 1, 0) > LARGEST_ENVELOPE)
    return yield* plain(options.maxIterations);

  const products = Math.max(32, 4 * options.count);
  const restartFlops = products * (2 * a.values.length + 16 * products * size);
  const affordable = Math.floor(widths.reduce((total, width) => total + width * width, 0) / restartFlops);
  if (affordable >= 10) {
    const attempt = yield* plain(Math.min(affordable, options.maxIterations ?? Infinity));
    if (attempt.converged) return attempt;
  }
  const found = yield* stepsWithScratch(function* (scratch) {
    const factor = yield* envelopeFactor(scratch, banded, widths);
    if (!factor) return undefined;
    const inverse = inScratch(scratch, size, ({ rows, data }, out) => {
      out.set(data);
      simd().solveEnvelope(...factor, size, out.byteOffset, rows);
    });
    const orthogonalTo = options.orthogonalTo?.map((direction) => pick(direction, order));
    return yield* iterativeEigen.steps(inverse, { ...options, orthogonalTo, end: 'largest' });
  });
  if (!found) return yield* plain(options.maxIterations);
  const vectors = found.vectors.selectColumns(range(size).sort((i, j) => order[i] - order[j]));
  const values = found.values.map((_, k) => dot(vectors.row(k), a.multiplyVector(vectors.row(k))));
  return { ...found, values, vectors };
});

/** The addresses of the shifted matrix's Cholesky factor and of its row starts, if it is positive definite. */
function* envelopeFactor(scratch: Scratch, a: CsrMatrix, widths: Int32Array): Steps<[number, number] | undefined> {
  const starts = scratch.int32(a.rows + 1).fill(0);
  for (let i = 0; i < a.rows; i++) starts[i + 1] = starts[i] + widths[i] + 1;
  const values = scratch.zeros(starts[a.rows]);
  const shift = SHIFT * (a.values.reduce((most, value) => Math.max(most, value), 0) || 1);
  for (let i = 0; i < a.rows; i++) {
    const diagonal = starts[i + 1] - 1;
    for (let at = a.rowStarts[i]; at < a.rowStarts[i + 1] && a.columnIndices[at] <= i; at++)
      values[diagonal - i + a.columnIndices[at]] = a.values[at];
    values[diagonal] += shift;
  }
  for (let from = 0; from < a.rows; from += 16) {
    if (!simd().factorEnvelope(values.byteOffset, starts.byteOffset, from, Math.min(a.rows, from + 16)))
      return undefined;
    yield;
  }
  return [values.byteOffset, starts.byteOffset];
}

/** An order of the rows that keeps the entries near the diagonal: breadth first from a far node, then reversed. */
function reverseCuthillMcKee({ rows, rowStarts, columnIndices }: CsrMatrix): Int32Array {
  const order = new Int32Array(rows);
  const visits = new Uint8Array(rows);
  const degree = (node: number): number => rowStarts[node + 1] - rowStarts[node];
  const search = (root: number, start: number, visit: number): number => {
    let end = start;
    order[end++] = root;
    visits[root] = visit;
    for (let head = start; head < end; head++) {
      const before = end;
      for (let at = rowStarts[order[head]]; at < rowStarts[order[head] + 1]; at++) {
        if (visits[columnIndices[at]] >= visit) continue;
        visits[columnIndices[at]] = visit;
        order[end++] = columnIndices[at];
      }
      if (end > before + 1) order.subarray(before, end).sort((i, j) => degree(i) - degree(j));
    }
    return end;
  };
  for (let node = 0, placed = 0; node < rows; node++) {
    if (!visits[node]) placed = search(order[search(node, placed, 1) - 1], placed, 2);
  }
  return order.reverse();
}
