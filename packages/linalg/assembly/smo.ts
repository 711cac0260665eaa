// The two passes of an SMO step, over the active variables `from` … `to` − 1 of one group (an even count).
// A mask is 0 where the variable can move that way and NaN where it cannot, so that every comparison skips it.
import { at, get, getIndex, loadPair, put } from './inline/lanes';

// @inline
function gather(row: usize, columns: usize, k: i32): v128 {
  return loadPair(at(row, getIndex(columns, k)), at(row, getIndex(columns, k + 1)));
}

/** The variable that can fall and gains most, (top − v)²/η, against the one whose kernel row is given; −1 if none. */
export function choosePartner(
  from: i32,
  to: i32,
  v: usize,
  lowMask: usize,
  diagonal: usize,
  columns: usize,
  row: usize,
  top: f64,
  ownDiagonal: f64,
): i32 {
  const tops = f64x2.splat(top);
  const own = f64x2.splat(ownDiagonal);
  const floor = f64x2.splat(1e-12);
  let best = -1;
  let bestGain = 0.0;
  let bestGains = f64x2.splat(0);
  for (let k = from; k < to; k += 2) {
    const gap = f64x2.sub(tops, f64x2.add(v128.load(at(v, k)), v128.load(at(lowMask, k))));
    const entry = gather(row, columns, k);
    const eta = f64x2.pmax(f64x2.sub(f64x2.add(own, v128.load(at(diagonal, k))), f64x2.add(entry, entry)), floor);
    // Comparing products leaves the division to the rare improvements.
    const square = f64x2.mul(gap, f64x2.abs(gap));
    if (!v128.any_true(f64x2.gt(square, f64x2.mul(bestGains, eta)))) continue;
    const gains = f64x2.div(square, eta);
    if (f64x2.extract_lane(gains, 0) > bestGain) {
      best = k;
      bestGain = f64x2.extract_lane(gains, 0);
    }
    if (f64x2.extract_lane(gains, 1) > bestGain) {
      best = k + 1;
      bestGain = f64x2.extract_lane(gains, 1);
    }
    bestGains = f64x2.splat(bestGain);
  }
  return best;
}

/**
 * v −= step·(first − second). Returns the variable of largest v that can rise (−1 if none),
 * and writes that v, and the least v that can fall, to `extremes`.
 */
export function updateAndRank(
  from: i32,
  to: i32,
  v: usize,
  upMask: usize,
  lowMask: usize,
  columns: usize,
  first: usize,
  second: usize,
  step: f64,
  extremes: usize,
): i32 {
  const steps = f64x2.splat(step);
  let best = -1;
  let top = -Infinity;
  let tops = f64x2.splat(top);
  let bottoms = f64x2.splat(Infinity);
  for (let k = from; k < to; k += 2) {
    const change = f64x2.mul(steps, f64x2.sub(gather(first, columns, k), gather(second, columns, k)));
    const values = f64x2.sub(v128.load(at(v, k)), change);
    v128.store(at(v, k), values);
    bottoms = f64x2.pmin(bottoms, f64x2.add(values, v128.load(at(lowMask, k))));
    if (!v128.any_true(f64x2.gt(f64x2.add(values, v128.load(at(upMask, k))), tops))) continue;
    for (let lane = k; lane < k + 2; lane++) {
      if (get(v, lane) + get(upMask, lane) > top) {
        best = lane;
        top = get(v, lane);
      }
    }
    tops = f64x2.splat(top);
  }
  put(extremes, 0, top);
  put(extremes, 1, min(f64x2.extract_lane(bottoms, 0), f64x2.extract_lane(bottoms, 1)));
  return best;
}

/** Reads a word of each cache line. A loop this short keeps many more of them on their way from memory than the passes do. */
export function prefetchRow(row: usize, length: i32): i32 {
  let total = 0;
  for (const end = at(row, length); row < end; row += 64) total ^= load<i32>(row);
  return total;
}
