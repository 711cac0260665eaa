// Helpers that the routines inline. Only files directly in assembly/ export to JavaScript.

// @inline
export function at(base: usize, index: i32): usize {
  return base + ((<usize>index) << 3);
}

// @inline
export function get(base: usize, index: i32): f64 {
  return load<f64>(at(base, index));
}

// @inline
export function put(base: usize, index: i32, value: f64): void {
  store<f64>(at(base, index), value);
}

// @inline
export function getIndex(base: usize, index: i32): i32 {
  return load<i32>(base + ((<usize>index) << 2));
}

// @inline
export function putIndex(base: usize, index: i32, value: i32): void {
  store<i32>(base + ((<usize>index) << 2), value);
}

/** total + a·b */
// @inline
export function addProduct(total: v128, a: v128, b: v128): v128 {
  return f64x2.add(total, f64x2.mul(a, b));
}

/** total + the products of 16-bit lanes, summed in pairs */
// @inline
export function addDot(total: v128, a: v128, b: v128): v128 {
  return i32x4.add(total, i32x4.dot_i16x8_s(a, b));
}

// @inline
export function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

// @inline
export function loadPair(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}
