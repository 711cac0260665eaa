// C = alpha·A·Bᵀ on packed panels. A panel interleaves four rows: entry (i, k) lies at 4k + i.
import { addProduct, at, get, put } from './inline/lanes';

/** Packs this chunk's rows of a strided matrix. Rows past the end repeat the last one and are never stored. */
export function pack(
  chunk: i32,
  chunkRows: i32,
  panels: usize,
  a: usize,
  rows: i32,
  depth: i32,
  rowStride: i32,
  columnStride: i32,
): void {
  const end = min(rows, (chunk + 1) * chunkRows);
  const step = (<usize>columnStride) << 3;
  for (let i = chunk * chunkRows; i < end; i += 4) {
    const r0 = at(a, i * rowStride);
    const r1 = at(a, min(i + 1, rows - 1) * rowStride);
    const r2 = at(a, min(i + 2, rows - 1) * rowStride);
    const r3 = at(a, min(i + 3, rows - 1) * rowStride);
    const panelEnd = at(panels, (i + 4) * depth);
    for (let out = at(panels, i * depth), k: usize = 0; out < panelEnd; out += 32, k += step) {
      store<f64>(out, load<f64>(r0 + k));
      store<f64>(out, load<f64>(r1 + k), 8);
      store<f64>(out, load<f64>(r2 + k), 16);
      store<f64>(out, load<f64>(r3 + k), 24);
    }
  }
}

// @inline
function storeRow(c: usize, left: v128, right: v128, alpha: v128, columns: i32, add: bool): void {
  left = f64x2.mul(left, alpha);
  right = f64x2.mul(right, alpha);
  if (columns >= 4) {
    v128.store(c, add ? f64x2.add(left, v128.load(c)) : left);
    v128.store(c, add ? f64x2.add(right, v128.load(c, 16)) : right, 16);
    return;
  }
  put(c, 0, f64x2.extract_lane(left, 0) + (add ? get(c, 0) : 0));
  if (columns > 1) put(c, 1, f64x2.extract_lane(left, 1) + (add ? get(c, 1) : 0));
  if (columns > 2) put(c, 2, f64x2.extract_lane(right, 0) + (add ? get(c, 2) : 0));
}

/** One panel of A against a run of B's panels, a 4 × 4 block of C at a time, held in registers. */
function multiplyStrip(
  c: usize,
  stride: i32,
  panel: usize,
  b: usize,
  rows: i32,
  columns: i32,
  depth: i32,
  alpha: f64,
  add: bool,
): void {
  const end = at(panel, 4 * depth);
  for (; columns > 0; columns -= 4, c += 32) {
    let c00 = f64x2.splat(0);
    let c01 = c00;
    let c10 = c00;
    let c11 = c00;
    let c20 = c00;
    let c21 = c00;
    let c30 = c00;
    let c31 = c00;
    let a = panel;
    do {
      const left = v128.load(b);
      const right = v128.load(b, 16);
      let entry = v128.load64_splat(a);
      c00 = addProduct(c00, entry, left);
      c01 = addProduct(c01, entry, right);
      entry = v128.load64_splat(a, 8);
      c10 = addProduct(c10, entry, left);
      c11 = addProduct(c11, entry, right);
      entry = v128.load64_splat(a, 16);
      c20 = addProduct(c20, entry, left);
      c21 = addProduct(c21, entry, right);
      entry = v128.load64_splat(a, 24);
      c30 = addProduct(c30, entry, left);
      c31 = addProduct(c31, entry, right);
      a += 32;
      b += 32;
    } while (a !== end);
    const alphas = f64x2.splat(alpha);
    storeRow(c, c00, c01, alphas, columns, add);
    if (rows > 1) storeRow(at(c, stride), c10, c11, alphas, columns, add);
    if (rows > 2) storeRow(at(c, 2 * stride), c20, c21, alphas, columns, add);
    if (rows > 3) storeRow(at(c, 3 * stride), c30, c31, alphas, columns, add);
  }
}

/** One tile of C. Of row i only the columns up to i + `diagonal` are needed. */
export function multiplyTile(
  tile: i32,
  tileRows: i32,
  tileColumns: i32,
  c: usize,
  stride: i32,
  a: usize,
  b: usize,
  rows: i32,
  columns: i32,
  depth: i32,
  alpha: f64,
  add: bool,
  diagonal: i32,
): void {
  const tilesDown = (rows + tileRows - 1) / tileRows;
  const top = (tile % tilesDown) * tileRows;
  const left = (tile / tilesDown) * tileColumns;
  for (let i = top; i < min(rows, top + tileRows); i += 4) {
    const width = min(min(columns, i + 4 + diagonal) - left, tileColumns);
    multiplyStrip(
      at(c, i * stride + left),
      stride,
      at(a, i * depth),
      at(b, left * depth),
      rows - i,
      width,
      depth,
      alpha,
      add,
    );
  }
}
