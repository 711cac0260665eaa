import type { Steps } from '@twinfold/core';
import type { Block } from './block.ts';
import { gemm } from './gemm.ts';
import { simd } from './runtime.ts';
import { withScratch } from './scratch.ts';
import { parallel } from './threads.ts';

// Both recursions halve the triangle until it is this small, which leaves nearly all the work to GEMM.
const SMALL = 32;
const CHUNK_ROWS = 64;
const SUBTRACT = { alpha: -1, add: true };

const halve = (size: number): number => Math.ceil(size / 2 / 8) * 8;

/** B ← B·T⁻ᵀ, where T is lower triangular, or upper if `upper`. */
export function* solveRows(b: Block, triangle: Block, upper = false): Steps<void> {
  const size = triangle.rows;
  if (size <= SMALL) return solveSmall(b, triangle, upper);
  const half = halve(size);
  const spans = [
    { from: 0, size: half },
    { from: half, size: size - half },
  ];
  const [first, second] = upper ? spans.reverse() : spans;
  const [known, unknown] = [first, second].map((span) => b.part(0, span.from, b.rows, span.size));
  yield* solveRows(known, triangle.part(first.from, first.from, first.size, first.size), upper);
  yield* gemm(unknown, known, triangle.part(second.from, first.from, second.size, first.size), SUBTRACT);
  yield* solveRows(unknown, triangle.part(second.from, second.from, second.size, second.size), upper);
}

function solveSmall(b: Block, triangle: Block, upper: boolean): void {
  const size = triangle.rows;
  // An upper triangle read backwards is a lower one.
  const [corner, direction] = upper ? [size - 1, -1] : [0, 1];
  const rows = [b.part(0, corner, 1, 1).start, b.rows, b.rowStride, direction * b.columnStride] as const;
  const factor = [
    triangle.part(corner, corner, 1, 1).start,
    size,
    direction * triangle.rowStride,
    direction * triangle.columnStride,
  ] as const;
  const chunks = Math.ceil(b.rows / CHUNK_ROWS);
  withScratch((scratch) => {
    const work = scratch.float64(chunks * 8 * size).byteOffset;
    parallel('solveBlock', chunks, 3 * b.rows * size * size, CHUNK_ROWS, ...rows, ...factor, work);
  });
}

/** Overwrites the lower triangle of a row-major block with its Cholesky factor. False if it is not positive definite. */
export function* factorInPlace(a: Block): Steps<boolean> {
  const size = a.rows;
  if (size <= SMALL) return simd().factorBlock(a.start, size, a.rowStride) !== 0;
  const half = Math.min(halve(size), 256);
  const corner = a.part(0, 0, half, half);
  const below = a.part(half, 0, size - half, half);
  const rest = a.part(half, half, size - half, size - half);
  if (!(yield* factorInPlace(corner))) return false;
  yield* solveRows(below, corner);
  yield* gemm(rest, below, below, { ...SUBTRACT, lower: true });
  return yield* factorInPlace(rest);
}

/** Completes a symmetric matrix from its lower triangle. */
export function mirrorLower({ start, rows }: Block): void {
  parallel('mirrorLower', Math.ceil(rows / 32), 10 * rows * rows, start, rows);
}
