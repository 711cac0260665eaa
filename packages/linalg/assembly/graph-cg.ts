// Conjugate gradients on (I − W)·X = B, for many columns at once. Blocks are row-major, of an even `width`.
// A chunk is `size` rows, and leaves its share of each column's sum in its own row of `sums`.
import { addProduct, at, get, getIndex } from './inline/lanes';

/** q = (I − W)·p, and the sums of p∘q. */
export function graphProduct(
  chunk: i32,
  size: i32,
  rows: i32,
  width: i32,
  sums: usize,
  p: usize,
  q: usize,
  starts: usize,
  indices: usize,
  values: usize,
): void {
  const own = at(sums, chunk * width);
  memory.fill(own, 0, (<usize>width) << 3);
  for (let i = chunk * size, last = min(rows, i + size); i < last; i++) {
    const first = getIndex(starts, i);
    const end = getIndex(starts, i + 1);
    let k = 0;
    for (; k + 8 <= width; k += 8) {
      let a = f64x2.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let entry = first; entry < end; entry++) {
        const weight = f64x2.splat(get(values, entry));
        const far = at(p, getIndex(indices, entry) * width + k);
        a = addProduct(a, weight, v128.load(far));
        b = addProduct(b, weight, v128.load(far, 16));
        c = addProduct(c, weight, v128.load(far, 32));
        d = addProduct(d, weight, v128.load(far, 48));
      }
      finishPair(p, q, i * width + k, at(own, k), a);
      finishPair(p, q, i * width + k + 2, at(own, k + 2), b);
      finishPair(p, q, i * width + k + 4, at(own, k + 4), c);
      finishPair(p, q, i * width + k + 6, at(own, k + 6), d);
    }
    for (; k < width; k += 2) {
      let total = f64x2.splat(0);
      for (let entry = first; entry < end; entry++) {
        const far = at(p, getIndex(indices, entry) * width + k);
        total = addProduct(total, f64x2.splat(get(values, entry)), v128.load(far));
      }
      finishPair(p, q, i * width + k, at(own, k), total);
    }
  }
}

// @inline
function finishPair(p: usize, q: usize, place: i32, sum: usize, neighbors: v128): void {
  const here = v128.load(at(p, place));
  const product = f64x2.sub(here, neighbors);
  v128.store(at(q, place), product);
  v128.store(sum, addProduct(v128.load(sum), here, product));
}

/** r −= q·steps, and the sums of r∘r. */
export function graphResidual(
  chunk: i32,
  size: i32,
  rows: i32,
  width: i32,
  sums: usize,
  r: usize,
  q: usize,
  steps: usize,
): void {
  const own = at(sums, chunk * width);
  memory.fill(own, 0, (<usize>width) << 3);
  for (let i = chunk * size, last = min(rows, i + size); i < last; i++) {
    for (let k = 0; k < width; k += 2) {
      const place = i * width + k;
      const left = f64x2.sub(v128.load(at(r, place)), f64x2.mul(v128.load(at(steps, k)), v128.load(at(q, place))));
      v128.store(at(r, place), left);
      v128.store(at(own, k), addProduct(v128.load(at(own, k)), left, left));
    }
  }
}

/** x += p·steps, then p = r + p·turns. */
export function graphAdvance(
  chunk: i32,
  size: i32,
  rows: i32,
  width: i32,
  x: usize,
  p: usize,
  r: usize,
  steps: usize,
  turns: usize,
): void {
  for (let i = chunk * size, last = min(rows, i + size); i < last; i++) {
    for (let k = 0; k < width; k += 2) {
      const place = i * width + k;
      const direction = v128.load(at(p, place));
      v128.store(at(x, place), addProduct(v128.load(at(x, place)), direction, v128.load(at(steps, k))));
      v128.store(at(p, place), addProduct(v128.load(at(r, place)), direction, v128.load(at(turns, k))));
    }
  }
}
