// Cholesky factors in envelope storage: row i is the entries starts[i] … starts[i + 1] − 1, and ends on the diagonal.
import { at, get, getIndex, put } from './inline/lanes';
import { addScaled, dot } from './vector';

// @inline
function widthOf(starts: usize, row: i32): i32 {
  return getIndex(starts, row + 1) - getIndex(starts, row) - 1;
}

/** Factors rows `from` … `to` − 1, those above being done. Returns false at a pivot that is not positive. */
export function factorEnvelope(values: usize, starts: usize, from: i32, to: i32): bool {
  let left = from;
  for (let i = from; i < to; i++) left = min(left, i - widthOf(starts, i));
  // Column by column, so that each earlier row is fetched once for the whole band.
  for (let j = left; j < to; j++) {
    const diagonal = at(values, getIndex(starts, j + 1) - 1);
    const width = widthOf(starts, j);
    if (j >= from) {
      const pivot = load<f64>(diagonal) - dot(at(diagonal, -width), at(diagonal, -width), width);
      if (!(pivot > 0)) return false;
      store<f64>(diagonal, Math.sqrt(pivot));
    }
    for (let i = max(from, j + 1); i < to; i++) {
      const shared = min(width, widthOf(starts, i) - (i - j));
      if (shared < 0) continue;
      const entry = at(values, getIndex(starts, i + 1) - 1 - (i - j));
      const known = dot(at(entry, -shared), at(diagonal, -shared), shared);
      store<f64>(entry, (load<f64>(entry) - known) / load<f64>(diagonal));
    }
  }
  return true;
}

/** x ← (L·Lᵀ)⁻¹·x for each of `count` vectors. */
export function solveEnvelope(values: usize, starts: usize, size: i32, vectors: usize, count: i32): void {
  const end = at(vectors, count * size);
  for (let i = 0; i < size; i++) {
    const row = at(values, getIndex(starts, i));
    const width = widthOf(starts, i);
    for (let x = vectors; x < end; x = at(x, size)) {
      put(x, i, (get(x, i) - dot(row, at(x, i - width), width)) / get(row, width));
    }
  }
  for (let i = size - 1; i >= 0; i--) {
    const row = at(values, getIndex(starts, i));
    const width = widthOf(starts, i);
    for (let x = vectors; x < end; x = at(x, size)) {
      put(x, i, get(x, i) / get(row, width));
      addScaled(at(x, i - width), row, -get(x, i), width);
    }
  }
}
