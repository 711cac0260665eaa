// The small blocks at the bottom of the recursive factorisation and solves.
import { at, get, loadPair, put } from './inline/lanes';
import { dot } from './vector';

/** Overwrites the lower triangle with its Cholesky factor. Returns false at a pivot that is not positive. */
export function factorBlock(a: usize, size: i32, stride: i32): bool {
  for (let i = 0; i < size; i++) {
    const row = at(a, i * stride);
    for (let j = 0; j < i; j++) {
      const other = at(a, j * stride);
      put(row, j, (get(row, j) - dot(row, other, j)) / get(other, j));
    }
    const pivot = get(row, i) - dot(row, row, i);
    if (!(pivot > 0 && pivot < Infinity)) return false;
    put(row, i, Math.sqrt(pivot));
  }
  return true;
}

/** B ← B·L⁻ᵀ on this chunk's rows, eight at a time. `work` holds 8·size numbers per chunk. */
export function solveBlock(
  chunk: i32,
  chunkRows: i32,
  b: usize,
  rows: i32,
  rowStride: i32,
  columnStride: i32,
  l: usize,
  size: i32,
  lRowStride: i32,
  lColumnStride: i32,
  work: usize,
): void {
  const solved = at(work, chunk * 8 * size);
  const end = min(rows, (chunk + 1) * chunkRows);
  for (let i = chunk * chunkRows; i < end; i += 8) {
    const last = min(8, end - i) - 1;
    for (let j = 0; j < size; j++) {
      const column = at(b, i * rowStride + j * columnStride);
      const out = at(solved, 8 * j);
      let x0 = loadPair(column, at(column, min(1, last) * rowStride));
      let x1 = loadPair(at(column, min(2, last) * rowStride), at(column, min(3, last) * rowStride));
      let x2 = loadPair(at(column, min(4, last) * rowStride), at(column, min(5, last) * rowStride));
      let x3 = loadPair(at(column, min(6, last) * rowStride), at(column, last * rowStride));
      let entry = at(l, j * lRowStride);
      for (let known = solved; known < out; known += 64, entry = at(entry, lColumnStride)) {
        const factor = v128.load64_splat(entry);
        x0 = f64x2.sub(x0, f64x2.mul(factor, v128.load(known)));
        x1 = f64x2.sub(x1, f64x2.mul(factor, v128.load(known, 16)));
        x2 = f64x2.sub(x2, f64x2.mul(factor, v128.load(known, 32)));
        x3 = f64x2.sub(x3, f64x2.mul(factor, v128.load(known, 48)));
      }
      const reciprocal = f64x2.splat(1 / load<f64>(entry));
      v128.store(out, f64x2.mul(x0, reciprocal));
      v128.store(out, f64x2.mul(x1, reciprocal), 16);
      v128.store(out, f64x2.mul(x2, reciprocal), 32);
      v128.store(out, f64x2.mul(x3, reciprocal), 48);
    }
    for (let r = 0; r <= last; r++) {
      const row = at(b, (i + r) * rowStride);
      for (let j = 0; j < size; j++) put(row, j * columnStride, get(solved, 8 * j + r));
    }
  }
}

/** Copies the lower triangle over the upper one, on this chunk's 32 rows. */
export function mirrorLower(chunk: i32, a: usize, size: i32): void {
  const top = chunk * 32;
  for (let j = top + 1; j < size; j++) {
    for (let i = top; i < min(j, top + 32); i++) put(a, i * size + j, get(a, j * size + i));
  }
}
