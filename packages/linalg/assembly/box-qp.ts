// Inner loops for min ½xᵀQx − eᵀx on a box. A variable is a record of five numbers, so that a visit reads one cache line.
import { at, get, getIndex, put, putIndex } from './inline/lanes';
import { addScaled, dot } from './vector';

const VALUE = 0;
const LOWER = 1;
const UPPER = 2;
const LINEAR = 3;
const CURVATURE = 4;
const RECORD = 5;

// @inline
function stepTarget(variable: usize, gradient: f64): f64 {
  const curvature = get(variable, CURVATURE);
  const target = curvature > 0 ? get(variable, VALUE) - gradient / curvature : gradient > 0 ? -Infinity : Infinity;
  return min(max(target, get(variable, LOWER)), get(variable, UPPER));
}

// @inline
function project(variable: usize, gradient: f64): f64 {
  const value = get(variable, VALUE);
  return (gradient > 0 ? value <= get(variable, LOWER) : value >= get(variable, UPPER)) ? 0 : gradient;
}

/**
 * One shrinking sweep over the `count` variables of `active`, in random order; returns how many stay active.
 * If `factored`, `rows` is V and `state` is Vᵀx; otherwise they are Q and Qx.
 * `extremes` holds the last sweep's largest and least projected gradient, and receives this one's.
 */
export function sweepCoordinates(
  variables: usize,
  rows: usize,
  width: i32,
  factored: bool,
  state: usize,
  active: usize,
  count: i32,
  extremes: usize,
  seed: u32,
): i32 {
  const top = get(extremes, 0) > 0 ? get(extremes, 0) : Infinity;
  const bottom = get(extremes, 1) < 0 ? get(extremes, 1) : -Infinity;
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
    const gradient = (factored ? dot(row, state, width) : get(state, i)) - get(variable, LINEAR);
    const projected = project(variable, gradient);
    if (projected === 0 && (gradient > top || gradient < bottom)) continue;
    putIndex(active, kept++, i);
    if (projected === 0) continue;
    if (projected > most) most = projected;
    if (projected < least) least = projected;
    const target = stepTarget(variable, gradient);
    addScaled(state, row, target - get(variable, VALUE), width);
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
      const projected = project(variable, get(product, i) - get(variable, LINEAR));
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
