import { range, type Steps } from '@twinfold/core';
import { interruptible } from '@twinfold/core/internal';
import { requireSize } from './checks.ts';
import type { DenseMatrix } from './dense-matrix.ts';
import { Block } from './simd/block.ts';
import { gemm } from './simd/gemm.ts';
import { simd } from './simd/runtime.ts';
import { stepsWithScratch } from './simd/scratch.ts';
import { solveRows } from './simd/triangular.ts';

/** L·U equals the rows `order` of A. */
export interface LuFactors {
  /** Both triangles, transposed, with ones on the diagonal. */
  triangles: DenseMatrix;
  /** The diagonal of U. */
  pivots: Float64Array;
  order: Int32Array;
}

const PANEL = 8;

/** The LU factors of a square matrix, with partial pivoting; undefined if it is singular or overflows. */
export const lu = interruptible(function* (a: DenseMatrix): Steps<LuFactors | undefined> {
  const size = a.rows;
  requireSize('A row of a square matrix', a.columns, size);
  // Column-major, so that a pivot's search and elimination run along memory.
  const triangles = a.transpose();
  const [pivots, order] = [new Float64Array(size), range(size)];
  return yield* stepsWithScratch(function* (scratch) {
    const work = scratch.copy(triangles.data);
    const whole = Block.on(work, size, size).transposed();
    // Halving the columns leaves nearly all the work to GEMM.
    function* factor(from: number, to: number): Steps<void> {
      if (to - from <= PANEL) return eliminate(work, from, to, pivots, order);
      const width = Math.ceil((to - from) / 2 / PANEL) * PANEL;
      const middle = from + width;
      yield* factor(from, middle);
      const right = whole.part(from, middle, width, to - middle).transposed();
      yield* solveRows(right, whole.part(from, from, width, width));
      const below = whole.part(middle, from, size - middle, width);
      yield* gemm(whole.part(middle, middle, size - middle, to - middle), below, right, { alpha: -1, add: true });
      yield* factor(middle, to);
    }
    yield* factor(0, size);
    triangles.data.set(work);
    return pivots.every((pivot) => pivot !== 0 && Number.isFinite(pivot)) ? { triangles, pivots, order } : undefined;
  });
});

function eliminate(work: Float64Array, from: number, to: number, pivots: Float64Array, order: Int32Array): void {
  const size = order.length;
  for (let j = from; j < to; j++) {
    const column = j * size;
    let best = j;
    for (let i = j + 1; i < size; i++) if (Math.abs(work[column + i]) > Math.abs(work[column + best])) best = i;
    [order[j], order[best]] = [order[best], order[j]];
    for (let at = 0; best !== j && at < work.length; at += size) {
      const held = work[at + j];
      work[at + j] = work[at + best];
      work[at + best] = held;
    }
    const pivot = work[column + j];
    pivots[j] = pivot;
    for (let i = j; i < size; i++) work[column + i] /= pivot;
    const below = (k: number): number => work.byteOffset + 8 * (k * size + j + 1);
    for (let k = j + 1; k < to; k++) simd().addScaled(below(k), below(j), -work[k * size + j], size - j - 1);
  }
}

/** A⁻¹·b for each row b of B. */
export const solveLuRows = interruptible(function* (
  { triangles, pivots, order }: LuFactors,
  b: DenseMatrix,
): Steps<DenseMatrix> {
  const size = order.length;
  requireSize('A right-hand side', b.columns, size);
  const solution = b.selectColumns(order);
  if (solution.data.length === 0) return solution;
  return yield* stepsWithScratch(function* (scratch) {
    const [work, rows] = [scratch.copy(triangles.data), scratch.copy(solution.data)];
    const factors = Block.on(work, size, size).transposed();
    yield* solveRows(Block.on(rows, b.rows, size), factors);
    for (let i = 0; i < size; i++) work[i * size + i] = pivots[i];
    yield* solveRows(Block.on(rows, b.rows, size), factors, true);
    solution.data.set(rows);
    return solution;
  });
});
