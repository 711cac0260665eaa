// The symmetric eigenproblem. A triangle is packed by rows; a strip interleaves eight vectors, entry i at 8i … 8i + 7.
import { addProduct, at, get, getIndex, put, sumLanes } from './inline/lanes';
import { addScaled, dot } from './vector';

// @inline
function packedRow(triangle: usize, row: i32): usize {
  return triangle + ((<usize>row * <usize>(row + 1)) << 2);
}

/** row −= v[i]·w + w[i]·v, and in the same pass adds the row's share of the symmetric product A·u to p. */
function updateRow(row: usize, i: i32, v: usize, w: usize, u: usize, p: usize): void {
  const vi = f64x2.splat(-get(v, i));
  const wi = f64x2.splat(-get(w, i));
  const ui = f64x2.splat(get(u, i));
  let sums = f64x2.splat(0);
  const end = (<usize>(i & ~1)) << 3;
  for (let k: usize = 0; k < end; k += 16) {
    const entries = addProduct(addProduct(v128.load(row + k), vi, v128.load(w + k)), wi, v128.load(v + k));
    v128.store(row + k, entries);
    sums = addProduct(sums, entries, v128.load(u + k));
    v128.store(p + k, addProduct(v128.load(p + k), entries, ui));
  }
  let total = sumLanes(sums);
  for (let j = i & ~1; j <= i; j++) {
    const entry = get(row, j) - get(v, i) * get(w, j) - get(w, i) * get(v, j);
    put(row, j, entry);
    total += entry * get(u, j);
    if (j < i) put(p, j, get(p, j) + entry * get(u, i));
  }
  put(p, i, total);
}

/**
 * One Householder step: clears row i left of its subdiagonal entry, which it returns, and stores there the u of the
 * reflector I − uuᵀ. The update A −= vwᵀ + wvᵀ of the step before is applied on the way, so that A is read once per
 * step; this step's own w is left in `next`.
 */
export function reflectRow(triangle: usize, i: i32, v: usize, w: usize, next: usize): f64 {
  const u = packedRow(triangle, i);
  addScaled(u, w, -get(v, i), i + 1);
  addScaled(u, v, -get(w, i), i + 1);
  if (i === 0) return 0;
  const last = get(u, i - 1);
  const rest = dot(u, u, i - 1);
  let subdiagonal = last;
  let scale = 0.0;
  if (rest > 1e-200) {
    subdiagonal = -copysign(Math.sqrt(rest + last * last), last);
    scale = 1 / Math.sqrt(subdiagonal * (subdiagonal - last));
    put(u, i - 1, last - subdiagonal);
  }
  for (let j = 0; j < i; j++) put(u, j, get(u, j) * scale);
  for (let row = 0; row < i; row++) updateRow(packedRow(triangle, row), row, v, w, u, next);
  addScaled(next, u, -dot(next, u, i) / 2, i);
  return subdiagonal;
}

// @inline
function rotatePair(entry: usize, carried: v128, cosine: v128, sine: v128): v128 {
  const below = v128.load(entry, 64);
  v128.store(entry, addProduct(f64x2.mul(cosine, carried), sine, below));
  return f64x2.sub(f64x2.mul(cosine, below), f64x2.mul(sine, carried));
}

/**
 * Applies recorded QL sweeps to one strip, the last sweep first. A sweep is its first and last row in `spans`, and a
 * cosine and sine per rotation, which end at `anglesEnd`. The strip is zero below row `reach[strip]` to begin with.
 */
export function rotateStrip(
  strip: i32,
  strips: usize,
  size: i32,
  reach: usize,
  spans: usize,
  sweeps: i32,
  anglesEnd: usize,
): void {
  const x = at(strips, 8 * strip * size);
  for (let sweep = sweeps - 1; sweep >= 0; sweep--) {
    const first = getIndex(spans, 2 * sweep);
    let angle = anglesEnd;
    anglesEnd -= (<usize>(getIndex(spans, 2 * sweep + 1) - first)) << 4;
    if (first > getIndex(reach, strip)) continue;
    let entry = at(x, 8 * first);
    let x0 = v128.load(entry);
    let x1 = v128.load(entry, 16);
    let x2 = v128.load(entry, 32);
    let x3 = v128.load(entry, 48);
    for (; angle > anglesEnd; entry += 64) {
      angle -= 16;
      const cosine = v128.load64_splat(angle);
      const sine = v128.load64_splat(angle, 8);
      x0 = rotatePair(entry, x0, cosine, sine);
      x1 = rotatePair(entry + 16, x1, cosine, sine);
      x2 = rotatePair(entry + 32, x2, cosine, sine);
      x3 = rotatePair(entry + 48, x3, cosine, sine);
    }
    v128.store(entry, x0);
    v128.store(entry, x1, 16);
    v128.store(entry, x2, 32);
    v128.store(entry, x3, 48);
  }
}

/** Applies the reflectors of rows `from` … `to` − 1 to one strip. */
export function reflectStrip(strip: i32, strips: usize, size: i32, triangle: usize, from: i32, to: i32): void {
  const x = at(strips, 8 * strip * size);
  for (let i = from; i < to; i++) {
    const end = at(x, 8 * i);
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let entry = x, u = packedRow(triangle, i); entry < end; entry += 64, u += 8) {
      const factor = v128.load64_splat(u);
      s0 = f64x2.sub(s0, f64x2.mul(factor, v128.load(entry)));
      s1 = f64x2.sub(s1, f64x2.mul(factor, v128.load(entry, 16)));
      s2 = f64x2.sub(s2, f64x2.mul(factor, v128.load(entry, 32)));
      s3 = f64x2.sub(s3, f64x2.mul(factor, v128.load(entry, 48)));
    }
    for (let entry = x, u = packedRow(triangle, i); entry < end; entry += 64, u += 8) {
      const factor = v128.load64_splat(u);
      v128.store(entry, addProduct(v128.load(entry), factor, s0));
      v128.store(entry, addProduct(v128.load(entry, 16), factor, s1), 16);
      v128.store(entry, addProduct(v128.load(entry, 32), factor, s2), 32);
      v128.store(entry, addProduct(v128.load(entry, 48), factor, s3), 48);
    }
  }
}
