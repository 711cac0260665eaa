// Inner loops for min ½xᵀQx − eᵀx + Σ aᵢ|xᵢ| on a box. A variable is one record, so that a visit reads little memory.
import { at, get, getIndex, put, putIndex } from './inline/lanes';
import { addScaled, dot } from './vector';

const VALUE = 0;
const LOWER = 1;
const UPPER = 2;
const LINEAR = 3;
const CURVATURE = 4;
const ABSOLUTE = 5;
const RECORD = 6;

// @inline
function stepTarget(variable: usize, gradient: f64): f64 {
  const curvature = get(variable, CURVATURE);
  const pull = curvature * get(variable, VALUE) - gradient;
  const absolute = get(variable, ABSOLUTE);
  let target = 0.0;
  if (abs(pull) > absolute) {
    target = curvature > 0 ? get(variable, VALUE) - (gradient + copysign(absolute, pull)) / curvature : pull * Infinity;
  }
  return min(max(target, get(variable, LOWER)), get(variable, UPPER));
}

/** The objective's slope just above the variable's value; ∞ at the upper bound. */
// @inline
function slopeAbove(variable: usize, gradient: f64): f64 {
  const value = get(variable, VALUE);
  if (value >= get(variable, UPPER)) return Infinity;
  return value >= 0 ? gradient + get(variable, ABSOLUTE) : gradient - get(variable, ABSOLUTE);
}

// @inline
function slopeBelow(variable: usize, gradient: f64): f64 {
  const value = get(variable, VALUE);
  if (value <= get(variable, LOWER)) return -Infinity;
  return value > 0 ? gradient + get(variable, ABSOLUTE) : gradient - get(variable, ABSOLUTE);
}

// @inline
function project(above: f64, below: f64): f64 {
  return above < 0 ? above : below > 0 ? below : 0;
}

/** The length of a row's leading run of consecutive columns, if that is nearly all of it; else 0. A run needs no gathering. */
// @inline
function runLength(columns: usize, from: i32, to: i32): i32 {
  let length = (to - from) & ~7;
  const first = length > 0 ? getIndex(columns, from) : 0;
  for (let tries = 0; tries < 2 && length > 0; tries++, length -= 8)
    if (getIndex(columns, from + length - 1) === first + length - 1) return length;
  return 0;
}

function sparseDot(values: usize, columns: usize, from: i32, to: i32, x: usize): f64 {
  const run = runLength(columns, from, to);
  let even = run > 0 ? dot(at(values, from), at(x, getIndex(columns, from)), run) : 0.0;
  let odd = 0.0;
  from += run;
  for (; from + 1 < to; from += 2) {
    even += get(values, from) * get(x, getIndex(columns, from));
    odd += get(values, from + 1) * get(x, getIndex(columns, from + 1));
  }
  return from < to ? even + odd + get(values, from) * get(x, getIndex(columns, from)) : even + odd;
}

function addSparse(y: usize, values: usize, columns: usize, from: i32, to: i32, factor: f64): void {
  const run = runLength(columns, from, to);
  if (run > 0) addScaled(at(y, getIndex(columns, from)), at(values, from), factor, run);
  for (from += run; from < to; from++) {
    const column = getIndex(columns, from);
    put(y, column, get(y, column) + factor * get(values, from));
  }
}

/**
 * One shrinking sweep over the `count` variables of `active`, in random order; returns how many stay active.
 * If `factored`, `rows` is V and `state` is Vᵀx; otherwise they are Q and Qx. A sparse V has `starts` and `columns`.
 * `extremes` holds the last sweep's largest and least projected gradient, and receives this one's.
 */
export function sweepCoordinates(
  variables: usize,
  rows: usize,
  starts: usize,
  columns: usize,
  width: i32,
  factored: bool,
  state: usize,
  active: usize,
  count: i32,
  extremes: usize,
  seed: u32,
): i32 {
  const top = get(extremes, 0) > 0 ? get(extremes, 0) : f64.MAX_VALUE;
  const bottom = get(extremes, 1) < 0 ? get(extremes, 1) : -f64.MAX_VALUE;
  let most = 0.0;
  let least = 0.0;
  for (let k = count - 1; k > 0; k--) {
    seed = seed * 1664525 + 1013904223;
    const other = <i32>((<u64>seed * <u64>(k + 1)) >> 32);
    const held = getIndex(active, k);
    putIndex(active, k, getIndex(active, other));
    putIndex(active, other, held);
  }
  let kept = 0;
  for (let k = 0; k < count; k++) {
    const i = getIndex(active, k);
    const variable = at(variables, RECORD * i);
    const row = at(rows, i * width);
    const from = starts ? getIndex(starts, i) : 0;
    const to = starts ? getIndex(starts, i + 1) : 0;
    const product = starts
      ? sparseDot(rows, columns, from, to, state)
      : factored
        ? dot(row, state, width)
        : get(state, i);
    const gradient = product - get(variable, LINEAR);
    const above = slopeAbove(variable, gradient);
    const below = slopeBelow(variable, gradient);
    if (above > top && below < bottom) continue;
    const projected = project(above, below);
    putIndex(active, kept++, i);
    if (projected === 0) continue;
    if (projected > most) most = projected;
    if (projected < least) least = projected;
    const target = stepTarget(variable, gradient);
    if (starts) addSparse(state, rows, columns, from, to, target - get(variable, VALUE));
    else addScaled(state, row, target - get(variable, VALUE), width);
    put(variable, VALUE, target);
  }
  put(extremes, 0, most);
  put(extremes, 1, least);
  return kept;
}

/** Up to `limit` steps on the variable of largest gain, until no projected gradient exceeds `tolerance`. Returns the steps taken. */
export function stepGreedily(variables: usize, q: usize, size: i32, product: usize, tolerance: f64, limit: i32): i32 {
  for (let steps = 0; steps < limit; steps++) {
    let best = -1;
    let bestGain = 0.0;
    for (let i = 0; i < size; i++) {
      const variable = at(variables, RECORD * i);
      const gradient = get(product, i) - get(variable, LINEAR);
      const projected = project(slopeAbove(variable, gradient), slopeBelow(variable, gradient));
      if (abs(projected) > tolerance && projected * projected > bestGain * get(variable, CURVATURE)) {
        best = i;
        bestGain = (projected * projected) / max(get(variable, CURVATURE), 1e-300);
      }
    }
    if (best < 0) return steps;
    const chosen = at(variables, RECORD * best);
    const target = stepTarget(chosen, get(product, best) - get(chosen, LINEAR));
    addScaled(product, at(q, best * size), target - get(chosen, VALUE), size);
    put(chosen, VALUE, target);
  }
  return limit;
}
