import { addProduct, at, get, loadPair, put } from './inline/lanes';

// V8 rebuilds a vector literal at every use, so the constants are read from the reserved start of memory.
const CONSTANTS: usize = 1024;
const PER_STEP = 0;
const ROUNDER = 1;
const STEP_HIGH = 2;
const STEP_LOW = 3;
const LEAST = 4;
const MOST = 5;
const SERIES = 6;
/** 2·2^(j/256): doubled, and the power of two halved, so that 2¹⁰²⁴ need not be formed. */
const POWERS: usize = 2048;

// @inline
function constant(index: i32): v128 {
  return v128.load(CONSTANTS + 16 * index);
}

function define(index: i32, value: f64): void {
  v128.store(CONSTANTS + 16 * index, f64x2.splat(value));
}

export function prepareExp(): void {
  define(PER_STEP, 256 * Math.LOG2E);
  define(ROUNDER, 6755399441055744.0 + 1022 * 256);
  define(STEP_HIGH, -0.6931471803691238 / 256);
  define(STEP_LOW, -1.9082149292705877e-10 / 256);
  define(LEAST, -708.2);
  define(MOST, 710);
  define(SERIES, 1.0 / 2);
  define(SERIES + 1, 1.0 / 6);
  define(SERIES + 2, 1.0 / 24);
  for (let j = 0; j < 256; j++) {
    let power = 1.0;
    for (let k = 20; k > 0; k--) power = 1 + (power * Math.LN2 * <f64>j) / <f64>(256 * k);
    put(POWERS, j, 2 * power);
  }
}

/** eˣ = 2^(k/256)·eʳ, with the first factor from a table and |r| so small that five terms do. Results below 5e-308 are 0. */
// @inline
function exp(x: v128): v128 {
  x = f64x2.pmin(f64x2.pmax(x, constant(LEAST)), constant(MOST));
  const biased = addProduct(constant(ROUNDER), x, constant(PER_STEP));
  const k = f64x2.sub(biased, constant(ROUNDER));
  const r = addProduct(addProduct(x, k, constant(STEP_HIGH)), k, constant(STEP_LOW));
  const square = f64x2.mul(r, r);
  const rest = addProduct(addProduct(constant(SERIES), r, constant(SERIES + 1)), square, constant(SERIES + 2));
  const power = loadPair(at(POWERS, i8x16.extract_lane_u(biased, 0)), at(POWERS, i8x16.extract_lane_u(biased, 8)));
  return f64x2.mul(addProduct(power, power, addProduct(r, square, rest)), i64x2.shl(i64x2.shr_u(biased, 8), 52));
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
