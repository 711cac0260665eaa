import { addProduct, at, get, put, sumLanes } from './inline/lanes';

export function dot(x: usize, y: usize, length: i32): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  const end = at(x, length);
  for (; x + 64 <= end; x += 64, y += 64) {
    s0 = addProduct(s0, v128.load(x), v128.load(y));
    s1 = addProduct(s1, v128.load(x, 16), v128.load(y, 16));
    s2 = addProduct(s2, v128.load(x, 32), v128.load(y, 32));
    s3 = addProduct(s3, v128.load(x, 48), v128.load(y, 48));
  }
  for (; x + 16 <= end; x += 16, y += 16) s0 = addProduct(s0, v128.load(x), v128.load(y));
  const total = sumLanes(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
  return x < end ? total + load<f64>(x) * load<f64>(y) : total;
}

/** y += factor·x */
export function addScaled(y: usize, x: usize, factor: f64, length: i32): void {
  const factors = f64x2.splat(factor);
  const end = at(x, length);
  for (; x + 32 <= end; x += 32, y += 32) {
    v128.store(y, addProduct(v128.load(y), factors, v128.load(x)));
    v128.store(y, addProduct(v128.load(y, 16), factors, v128.load(x, 16)), 16);
  }
  for (; x < end; x += 8, y += 8) store<f64>(y, load<f64>(y) + factor * load<f64>(x));
}

/** out = A·x, on this chunk's rows. */
export function rowDots(chunk: i32, chunkRows: i32, out: usize, a: usize, rows: i32, columns: i32, x: usize): void {
  const end = min(rows, (chunk + 1) * chunkRows);
  for (let i = chunk * chunkRows; i < end; i++) put(out, i, dot(at(a, i * columns), x, columns));
}

export function rowSquaredNorms(out: usize, a: usize, rows: i32, columns: i32): void {
  for (let i = 0; i < rows; i++) put(out, i, dot(at(a, i * columns), at(a, i * columns), columns));
}

/** out += Aᵀ·weights. Rows of weight 0 cost nothing. */
export function addWeightedRows(out: usize, a: usize, rows: i32, columns: i32, weights: usize): void {
  for (let i = 0; i < rows; i++) {
    const weight = get(weights, i);
    if (weight !== 0) addScaled(out, at(a, i * columns), weight, columns);
  }
}

/** Adds factor·x to every row. */
export function addToRows(a: usize, rows: i32, columns: i32, x: usize, factor: f64): void {
  for (let i = 0; i < rows; i++) addScaled(at(a, i * columns), x, factor, columns);
}

/** x ← (factor·x + offset)^degree */
export function raiseAffine(x: usize, length: i32, factor: f64, offset: f64, degree: i32): void {
  for (let i = 0; i < length; i++) {
    let base = factor * get(x, i) + offset;
    let power = 1.0;
    for (let rest = degree; rest > 0; rest >>= 1, base *= base) if (rest & 1) power *= base;
    put(x, i, power);
  }
}
