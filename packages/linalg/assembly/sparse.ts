import { addProduct, at, get, getIndex, loadPair, put } from './inline/lanes';

/** out = A·Sᵀ for sparse S, on this chunk's four rows of A. */
export function multiplySparseRows(
  chunk: i32,
  out: usize,
  a: usize,
  rows: i32,
  columns: i32,
  rowStarts: usize,
  indices: usize,
  values: usize,
  count: i32,
): void {
  const top = 4 * chunk;
  const r0 = at(a, top * columns);
  const r1 = at(a, min(top + 1, rows - 1) * columns);
  const r2 = at(a, min(top + 2, rows - 1) * columns);
  const r3 = at(a, min(top + 3, rows - 1) * columns);
  for (let k = 0; k < count; k++) {
    let upper = f64x2.splat(0);
    let lower = upper;
    for (let entry = getIndex(rowStarts, k), end = getIndex(rowStarts, k + 1); entry < end; entry++) {
      const j = getIndex(indices, entry);
      const value = f64x2.splat(get(values, entry));
      upper = addProduct(upper, value, loadPair(at(r0, j), at(r1, j)));
      lower = addProduct(lower, value, loadPair(at(r2, j), at(r3, j)));
    }
    put(out, top * count + k, f64x2.extract_lane(upper, 0));
    if (top + 1 < rows) put(out, (top + 1) * count + k, f64x2.extract_lane(upper, 1));
    if (top + 2 < rows) put(out, (top + 2) * count + k, f64x2.extract_lane(lower, 0));
    if (top + 3 < rows) put(out, (top + 3) * count + k, f64x2.extract_lane(lower, 1));
  }
}
