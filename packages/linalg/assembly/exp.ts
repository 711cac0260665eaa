import { addProduct, at, get, put } from './inline/lanes';

// V8 rebuilds a vector literal at every use, so the constants are read from the reserved start of memory.
const CONSTANTS: usize = 1024;
const DEGREE = 13;
const LOG2_E = DEGREE + 1;
const ROUNDER = DEGREE + 2;
const LN2_HIGH = DEGREE + 3;
const LN2_LOW = DEGREE + 4;
const LEAST = DEGREE + 5;
const MOST = DEGREE + 6;

// @inline
function constant(index: i32): v128 {
  return v128.load(CONSTANTS + 16 * index);
}

function define(index: i32, value: f64): void {
  v128.store(CONSTANTS + 16 * index, f64x2.splat(value));
}

export function prepareExp(): void {
  // The series is doubled and the power of two halved, so that 2¹⁰²⁴ need not be formed.
  let coefficient = 2.0;
  for (let k = 0; k <= DEGREE; k++) {
    define(k, coefficient);
    coefficient /= <f64>(k + 1);
  }
  define(LOG2_E, Math.LOG2E);
  define(ROUNDER, 6755399441055744.0 + 1022);
  define(LN2_HIGH, -0.6931471803691238);
  define(LN2_LOW, -1.9082149292705877e-10);
  define(LEAST, -708.5);
  define(MOST, 710);
}

// @inline
function term(k: i32, r: v128): v128 {
  return addProduct(constant(k), constant(k + 1), r);
}

/** eˣ = 2ᵏ·eʳ with |r| ≤ ½ ln 2, and eʳ by its series in Estrin's order. Results below 4e-308 are 0. */
// @inline
function exp(x: v128): v128 {
  x = f64x2.pmin(f64x2.pmax(x, constant(LEAST)), constant(MOST));
  const biased = addProduct(constant(ROUNDER), x, constant(LOG2_E));
  const k = f64x2.sub(biased, constant(ROUNDER));
  const r = addProduct(addProduct(x, k, constant(LN2_HIGH)), k, constant(LN2_LOW));
  const r2 = f64x2.mul(r, r);
  const r4 = f64x2.mul(r2, r2);
  const high = addProduct(addProduct(term(8, r), term(10, r), r2), term(12, r), r4);
  const middle = addProduct(addProduct(term(4, r), term(6, r), r2), high, r4);
  const series = addProduct(term(0, r), addProduct(term(2, r), middle, r2), r2);
  return f64x2.mul(series, i64x2.shl(biased, 52));
}

/** x ← exp(factor·x) on this chunk's entries. */
export function expScaled(chunk: i32, chunkLength: i32, x: usize, length: i32, factor: f64): void {
  const factors = f64x2.splat(factor);
  const end = at(x, min(length, (chunk + 1) * chunkLength));
  let entry = at(x, chunk * chunkLength);
  for (; entry + 16 <= end; entry += 16) v128.store(entry, exp(f64x2.mul(factors, v128.load(entry))));
  if (entry < end) v128.store64_lane(entry, exp(f64x2.mul(factors, v128.load64_splat(entry))), 0);
}

/**
 * Turns this chunk's rows of dot products into squared distances ‖a‖² + ‖b‖² − 2a·b, floored at 0;
 * with gamma > 0, further into exp(−gamma·distance²).
 */
export function finishDistances(
  chunk: i32,
  chunkRows: i32,
  products: usize,
  rows: i32,
  columns: i32,
  stride: i32,
  rowNorms: usize,
  columnNorms: usize,
  gamma: f64,
): void {
  const zero = f64x2.splat(0);
  for (let i = chunk * chunkRows; i < min(rows, (chunk + 1) * chunkRows); i++) {
    const row = at(products, i * stride);
    const norm = get(rowNorms, i);
    const norms = f64x2.splat(norm);
    let j = 0;
    for (; j + 2 <= columns; j += 2) {
      const product = v128.load(at(row, j));
      const distance = f64x2.sub(f64x2.add(norms, v128.load(at(columnNorms, j))), f64x2.add(product, product));
      v128.store(at(row, j), f64x2.pmax(distance, zero));
    }
    if (j < columns) put(row, j, max(0, norm + get(columnNorms, j) - 2 * get(row, j)));
    if (gamma > 0) expScaled(0, columns, row, columns, -gamma);
  }
}
