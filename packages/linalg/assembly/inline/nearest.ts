// The k nearest rows found so far: for each owner a max-heap on (squared distance, index), so ties go to the lower index.
import { at, get, getIndex, put, putIndex } from './lanes';

// @inline
export function precedes(square: f64, index: i32, otherSquare: f64, otherIndex: i32): bool {
  return square < otherSquare || (square === otherSquare && index < otherIndex);
}

/** Replaces the root of the heap that starts at entry `root`. */
export function replaceRoot(squares: usize, indices: usize, root: i32, size: i32, square: f64, index: i32): void {
  let hole = root;
  for (let child = root + 1; child < root + size; child = 2 * hole - root + 1) {
    if (
      child + 1 < root + size &&
      precedes(get(squares, child), getIndex(indices, child), get(squares, child + 1), getIndex(indices, child + 1))
    )
      child++;
    if (!precedes(square, index, get(squares, child), getIndex(indices, child))) break;
    put(squares, hole, get(squares, child));
    putIndex(indices, hole, getIndex(indices, child));
    hole = child;
  }
  put(squares, hole, square);
  putIndex(indices, hole, index);
}

// @inline
export function offer(squares: usize, indices: usize, k: i32, owner: i32, square: f64, index: i32): void {
  const root = owner * k;
  if (precedes(square, index, get(squares, root), getIndex(indices, root)))
    replaceRoot(squares, indices, root, k, square, index);
}

/** Summed in column order, so that every search, dense or sparse, gets the same bits. */
// @inline
export function squaredDistance(x: usize, y: usize, columns: i32): f64 {
  let total = 0.0;
  for (const end = x + ((<usize>columns) << 3); x < end; x += 8, y += 8) {
    const gap = load<f64>(x) - load<f64>(y);
    total += gap * gap;
  }
  return total;
}

/** The length to which an offset is scaled, so that no dot product overflows. */
export const LENGTH = 30000.0;

/** Rounds (row − centre)·scale into pairs of integers, `step` bytes apart. */
// @inline
export function roundOffset(out: usize, step: usize, row: usize, centre: usize, columns: i32, scale: f64): void {
  const scales = f64x2.splat(scale);
  // Adding this leaves the nearest integer in the low bits.
  const rounder = f64x2.splat(6755399441055744.0);
  for (let j = 0; j < columns; j += 2, out += step) {
    let offsets = f64x2.sub(v128.load(at(row, j)), v128.load(at(centre, j)));
    if (j + 1 === columns) offsets = f64x2.replace_lane(offsets, 1, 0);
    const rounded = f64x2.add(f64x2.mul(offsets, scales), rounder);
    v128.store16_lane(out, rounded, 0);
    v128.store16_lane(out, rounded, 4, 2);
  }
}
