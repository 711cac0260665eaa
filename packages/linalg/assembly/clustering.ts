// k-means and distances to flats. Rows are dense if `starts` is 0, and else sparse; only sparse rows read `norms`,
// the centres' squared lengths.
import { addProduct, at, get, getIndex, put, putIndex, sumLanes } from './inline/lanes';
import { addScaled, dot } from './vector';

// @inline
function addSquaredGap(total: v128, a: v128, b: v128): v128 {
  const gap = f64x2.sub(a, b);
  return addProduct(total, gap, gap);
}

/** The squared distances from a dense row to the centres, four at a time. */
function denseGaps(out: usize, x: usize, columns: i32, centers: usize, count: i32): void {
  const end = (<usize>(columns & ~1)) << 3;
  for (let k = 0; k < count; k += 4) {
    const c0 = at(centers, k * columns);
    const c1 = at(centers, min(k + 1, count - 1) * columns);
    const c2 = at(centers, min(k + 2, count - 1) * columns);
    const c3 = at(centers, min(k + 3, count - 1) * columns);
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let j: usize = 0; j < end; j += 16) {
      const pair = v128.load(x + j);
      s0 = addSquaredGap(s0, pair, v128.load(c0 + j));
      s1 = addSquaredGap(s1, pair, v128.load(c1 + j));
      s2 = addSquaredGap(s2, pair, v128.load(c2 + j));
      s3 = addSquaredGap(s3, pair, v128.load(c3 + j));
    }
    if (columns & 1) {
      const last = v128.load64_zero(x + end);
      s0 = addSquaredGap(s0, last, v128.load64_zero(c0 + end));
      s1 = addSquaredGap(s1, last, v128.load64_zero(c1 + end));
      s2 = addSquaredGap(s2, last, v128.load64_zero(c2 + end));
      s3 = addSquaredGap(s3, last, v128.load64_zero(c3 + end));
    }
    put(out, k, sumLanes(s0));
    if (k + 1 < count) put(out, k + 1, sumLanes(s1));
    if (k + 2 < count) put(out, k + 2, sumLanes(s2));
    if (k + 3 < count) put(out, k + 3, sumLanes(s3));
  }
}

function rowGaps(
  out: usize,
  i: i32,
  values: usize,
  starts: usize,
  indices: usize,
  columns: i32,
  centers: usize,
  norms: usize,
  count: i32,
): void {
  if (starts === 0) {
    denseGaps(out, at(values, i * columns), columns, centers, count);
    return;
  }
  for (let k = 0; k < count; k++) {
    let total = get(norms, k);
    for (let entry = getIndex(starts, i); entry < getIndex(starts, i + 1); entry++) {
      total += get(values, entry) * (get(values, entry) - 2 * get(centers, k * columns + getIndex(indices, entry)));
    }
    put(out, k, max(total, 0));
  }
}

/** Adds `sign` times row i to a cluster's tally: its column sums, and then its row count. */
function tallyRow(tally: usize, sign: f64, i: i32, values: usize, starts: usize, indices: usize, columns: i32): void {
  put(tally, columns, get(tally, columns) + sign);
  if (starts === 0) {
    addScaled(tally, at(values, i * columns), sign, columns);
    return;
  }
  for (let entry = getIndex(starts, i); entry < getIndex(starts, i + 1); entry++) {
    const j = getIndex(indices, entry);
    put(tally, j, get(tally, j) + sign * get(values, entry));
  }
}

/** out (rows × count) = the squared distances to the centres, on this chunk's rows. */
export function centerGaps(
  chunk: i32,
  chunkRows: i32,
  rows: i32,
  values: usize,
  starts: usize,
  indices: usize,
  columns: i32,
  centers: usize,
  norms: usize,
  count: i32,
  out: usize,
): void {
  for (let i = chunk * chunkRows; i < min(rows, (chunk + 1) * chunkRows); i++) {
    rowGaps(at(out, i * count), i, values, starts, indices, columns, centers, norms, count);
  }
}

/** For each candidate centre, the sum over the rows of min(`nearest`, the squared distance in `gaps`). */
export function sumNearest(totals: usize, gaps: usize, nearest: usize, rows: i32, count: i32): void {
  for (let i = 0; i < rows; i++) {
    const known = v128.load64_splat(at(nearest, i));
    for (let k = 0; k < count; k++) {
      const least = f64x2.pmin(known, v128.load64_zero(at(gaps, i * count + k)));
      put(totals, k, get(totals, k) + f64x2.extract_lane(least, 0));
    }
  }
}

/**
 * One assignment pass with the bounds of Hamerly, "Making k-means even faster", 2010: per row, `bounds` holds an upper
 * bound on the distance to its own centre and a lower one on that to any other. `drifts` holds how far each centre
 * moved, and the farthest that any other did. A chunk's `work` is left holding its number of moved rows, `count`
 * spare numbers, and the changes to each cluster's tally. A row with label −1 has no cluster yet.
 */
export function assignRows(
  chunk: i32,
  chunkRows: i32,
  rows: i32,
  values: usize,
  starts: usize,
  indices: usize,
  columns: i32,
  centers: usize,
  norms: usize,
  count: i32,
  drifts: usize,
  labels: usize,
  bounds: usize,
  work: usize,
): void {
  const length = 1 + count * (columns + 2);
  const moved = at(work, chunk * length);
  const gaps = at(moved, 1);
  const tallies = at(gaps, count);
  memory.fill(moved, 0, (<usize>length) << 3);
  for (let i = chunk * chunkRows; i < min(rows, (chunk + 1) * chunkRows); i++) {
    const own = getIndex(labels, i);
    const bound = at(bounds, 2 * i);
    if (own >= 0) {
      v128.store(bound, addProduct(v128.load(bound), f64x2(1, -1), v128.load(at(drifts, 2 * own))));
      if (get(bound, 0) < get(bound, 1)) continue;
    }
    rowGaps(gaps, i, values, starts, indices, columns, centers, norms, count);
    let best = max(own, 0);
    let least = get(gaps, best);
    for (let k = 0; k < count; k++) {
      if (get(gaps, k) >= least) continue;
      least = get(gaps, k);
      best = k;
    }
    put(gaps, best, Infinity);
    let second = f64x2.splat(Infinity);
    for (let k = 0; k < count; k++) second = f64x2.pmin(second, v128.load64_splat(at(gaps, k)));
    v128.store(bound, f64x2.sqrt(f64x2.replace_lane(second, 0, least)));
    if (best === own) continue;
    if (own >= 0) tallyRow(at(tallies, own * (columns + 1)), -1, i, values, starts, indices, columns);
    tallyRow(at(tallies, best * (columns + 1)), 1, i, values, starts, indices, columns);
    putIndex(labels, i, best);
    put(moved, 0, get(moved, 0) + 1);
  }
}

/** out = each row's squared distance to its own centre. */
export function ownGaps(
  chunk: i32,
  chunkRows: i32,
  rows: i32,
  values: usize,
  starts: usize,
  indices: usize,
  columns: i32,
  centers: usize,
  norms: usize,
  labels: usize,
  out: usize,
): void {
  for (let i = chunk * chunkRows; i < min(rows, (chunk + 1) * chunkRows); i++) {
    const own = getIndex(labels, i);
    rowGaps(at(out, i), i, values, starts, indices, columns, at(centers, own * columns), at(norms, own), 1);
  }
}

/**
 * With e = row − centre: the length of axes·e + offset, or if `across`, of what the orthonormal axes leave of e.
 * `work` holds `columns` numbers per chunk.
 */
export function flatDistances(
  chunk: i32,
  chunkRows: i32,
  rows: i32,
  values: usize,
  columns: i32,
  center: usize,
  axes: usize,
  count: i32,
  offset: f64,
  across: bool,
  out: usize,
  work: usize,
): void {
  const gap = at(work, chunk * columns);
  for (let i = chunk * chunkRows; i < min(rows, (chunk + 1) * chunkRows); i++) {
    const row = at(values, i * columns);
    let j = 0;
    for (; j + 1 < columns; j += 2) v128.store(at(gap, j), f64x2.sub(v128.load(at(row, j)), v128.load(at(center, j))));
    if (j < columns) put(gap, j, get(row, j) - get(center, j));
    let total = 0.0;
    for (let a = 0; a < count; a++) {
      const along = dot(gap, at(axes, a * columns), columns) + offset;
      if (across) addScaled(gap, at(axes, a * columns), -along, columns);
      total += along * along;
    }
    put(out, i, Math.sqrt(across ? dot(gap, gap, columns) : total));
  }
}
