// A search through the cells nearest to each row. Offsets from a cell's centre are rounded to 16 bits, whose dot
// products are four times cheaper than float64's; they only screen, and what passes is measured exactly.
// A cell's rows lie in groups of eight: for each pair of columns 8 × 2 integers, and then eight float32 squared norms.
import { addDot, addProduct, at, get, getIndex, put, putIndex, sumLanes } from './inline/lanes';
import { LENGTH, offer, roundOffset, squaredDistance } from './inline/nearest';

// @inline
function groupBytes(columns: i32): usize {
  return 32 * ((columns + 1) >> 1) + 32;
}

/** A squared distance in any order of summing, for where the last bit does not matter. */
// @inline
function quickSquare(x: usize, y: usize, columns: i32): f64 {
  let totals = f64x2.splat(0);
  for (let j = 0; j + 1 < columns; j += 2) {
    const gaps = f64x2.sub(v128.load(at(x, j)), v128.load(at(y, j)));
    totals = addProduct(totals, gaps, gaps);
  }
  const last = columns & 1 ? get(x, columns - 1) - get(y, columns - 1) : 0;
  return sumLanes(totals) + last * last;
}

/** Packs one cell, and writes its radius. `members` is padded with −1 to whole groups, and `starts` counts groups. */
export function packCell(
  cell: i32,
  data: usize,
  columns: i32,
  centres: usize,
  starts: usize,
  members: usize,
  groups: usize,
  radii: usize,
): void {
  const centre = at(centres, cell * columns);
  const from = 8 * getIndex(starts, cell);
  const to = 8 * getIndex(starts, cell + 1);
  let widest = 1e-200;
  for (let k = from; k < to && getIndex(members, k) >= 0; k++)
    widest = max(widest, squaredDistance(at(data, getIndex(members, k) * columns), centre, columns));
  put(radii, cell, Math.sqrt(widest));
  for (let k = from; k < to; k++) {
    const lane = groups + <usize>(k >> 3) * groupBytes(columns) + 4 * (k & 7);
    const row = getIndex(members, k) < 0 ? centre : at(data, getIndex(members, k) * columns);
    roundOffset(lane, 32, row, centre, columns, LENGTH / Math.sqrt(widest));
    store<f32>(
      lane + groupBytes(columns) - 32,
      row === centre ? NaN : <f32>(squaredDistance(row, centre, columns) / widest),
    );
  }
}

/** About the `count`-th least of some distances, by bisection. */
function reachOf(distances: usize, length: i32, count: i32): f64 {
  let low = 0.0;
  let high = 0.0;
  for (let j = 0; j < length; j++) if (get(distances, j) > high) high = get(distances, j);
  for (let step = 0; step < 60 && count < length; step++) {
    const middle = f64x2.splat((low + high) / 2);
    let within = i64x2.splat(0);
    for (let j = 0; j + 1 < length; j += 2) within = i64x2.sub(within, f64x2.le(v128.load(at(distances, j)), middle));
    const found = <i32>(i64x2.extract_lane(within, 0) + i64x2.extract_lane(within, 1));
    if (found < count) low = (low + high) / 2;
    else high = (low + high) / 2;
    if (found >= count && found <= count + (count >> 4)) break;
  }
  return high;
}

/** Which of four rows may be near enough: those with norm − slope·product ≤ limit. `query` holds the slope and the limit. */
// @inline
function passing(products: v128, norms: usize, query: usize): i32 {
  const values = f32x4.sub(v128.load(norms), f32x4.mul(v128.load32_splat(query), f32x4.convert_i32x4_s(products)));
  return i32x4.bitmask(f32x4.le(values, v128.load32_splat(query, 4)));
}

/** For one group and four queries, a bit for each pair that passes. `work` holds 4 × 16 bytes of terms, then the offsets. */
// @inline
function screenGroup(group: usize, norms: usize, work: usize): u32 {
  let a0 = i32x4.splat(0);
  let a1 = a0;
  let b0 = a0;
  let b1 = a0;
  let c0 = a0;
  let c1 = a0;
  let d0 = a0;
  let d1 = a0;
  let offsets = work + 64;
  do {
    const left = v128.load(group);
    const right = v128.load(group, 16);
    let pair = v128.load32_splat(offsets);
    a0 = addDot(a0, pair, left);
    a1 = addDot(a1, pair, right);
    pair = v128.load32_splat(offsets, 4);
    b0 = addDot(b0, pair, left);
    b1 = addDot(b1, pair, right);
    pair = v128.load32_splat(offsets, 8);
    c0 = addDot(c0, pair, left);
    c1 = addDot(c1, pair, right);
    pair = v128.load32_splat(offsets, 12);
    d0 = addDot(d0, pair, left);
    d1 = addDot(d1, pair, right);
    group += 32;
    offsets += 16;
  } while (group !== norms);
  const low =
    passing(a0, norms, work) |
    (passing(b0, norms, work + 16) << 8) |
    (passing(c0, norms, work + 32) << 16) |
    (passing(d0, norms, work + 48) << 24);
  const high =
    passing(a1, norms + 16, work) |
    (passing(b1, norms + 16, work + 16) << 8) |
    (passing(c1, norms + 16, work + 32) << 16) |
    (passing(d1, norms + 16, work + 48) << 24);
  return low | (high << 4);
}

/** Offers the rows of groups `from` … `to` − 1 to the first `count` queries of `work`, whose row numbers it holds. */
function scanCell(
  work: usize,
  count: i32,
  squares: usize,
  indices: usize,
  k: i32,
  data: usize,
  columns: i32,
  centre: usize,
  radius: f64,
  from: i32,
  to: i32,
  members: usize,
  groups: usize,
): void {
  for (let q = 0; q < 4; q++) {
    const terms = work + 16 * q;
    store<f32>(terms, NaN, 4);
    if (q >= count) continue;
    const query = load<i32>(terms, 8);
    const square = quickSquare(at(data, query * columns), centre, columns);
    const length = max(Math.sqrt(square), 1e-100);
    roundOffset(work + 64 + 4 * q, 16, at(data, query * columns), centre, columns, LENGTH / length);
    // In units of the radius squared. The slack covers the rounding of both offsets.
    const ratio = length / radius;
    store<f32>(terms, <f32>((2 * ratio) / (LENGTH * LENGTH)));
    store<f64>(
      work + 64 + groupBytes(columns) + 8 * q,
      square - radius * radius * (1e-6 + (2.1 * ratio * Math.sqrt(<f64>columns)) / LENGTH),
    );
  }
  let stale = true;
  for (let g = from; g < to; g++) {
    for (let q = 0; stale && q < count; q++) {
      const bound = get(squares, load<i32>(work + 16 * q, 8) * k);
      store<f32>(
        work + 16 * q,
        <f32>((bound - load<f64>(work + 64 + groupBytes(columns) + 8 * q)) / (radius * radius)),
        4,
      );
    }
    const group = groups + <usize>g * groupBytes(columns);
    let hits = screenGroup(group, group + groupBytes(columns) - 32, work);
    stale = hits !== 0;
    for (; hits !== 0; hits &= hits - 1) {
      const query = load<i32>(work + 16 * (ctz(hits) >> 3), 8);
      const other = getIndex(members, 8 * g + (ctz(hits) & 7));
      if (other !== query)
        offer(
          squares,
          indices,
          k,
          query,
          squaredDistance(at(data, query * columns), at(data, other * columns), columns),
          other,
        );
    }
  }
}

/**
 * Searches for this chunk's `queries` (row numbers), given each one's `distances` to the cells' centres: first its nearest
 * cell, which makes its bound tight, then about `probes` more, and then, only if its list is not yet full, the others.
 */
export function searchCells(
  chunk: i32,
  chunkRows: i32,
  queries: usize,
  count: i32,
  distances: usize,
  cells: i32,
  probes: i32,
  room: usize,
  roomBytes: i32,
  squares: usize,
  indices: usize,
  k: i32,
  data: usize,
  columns: i32,
  centres: usize,
  starts: usize,
  members: usize,
  groups: usize,
  radii: usize,
): void {
  const first = chunk * chunkRows;
  const size = min(chunkRows, count - first);
  // For each cell and query, the pass in which they meet.
  const passes = room + chunk * roomBytes;
  const work = passes + cells * chunkRows;
  memory.fill(passes, 2, cells * chunkRows);
  for (let q = 0; q < size; q++) {
    const own = at(distances, (first + q) * cells);
    const reach = reachOf(own, cells, probes);
    let nearest = 0;
    for (let cell = 0, taken = 0; cell < cells; cell++) {
      if (get(own, cell) > reach) continue;
      if (get(own, cell) < get(own, nearest)) nearest = cell;
      if (taken++ <= 2 * probes) store<u8>(passes + cell * chunkRows + q, 1);
    }
    store<u8>(passes + nearest * chunkRows + q, 0);
  }
  for (let pass = 0; pass < 3; pass++) {
    let wanted = pass < 2;
    for (let q = 0; q < size; q++) wanted = wanted || get(squares, getIndex(queries, first + q) * k) === Infinity;
    for (let cell = 0; wanted && cell < cells; cell++) {
      let waiting = 0;
      for (let q = 0; q <= size; q++) {
        if (q < size) {
          if (load<u8>(passes + cell * chunkRows + q) !== pass) continue;
          const query = getIndex(queries, first + q);
          if (pass === 2 && get(squares, query * k) < Infinity) continue;
          putIndex(work, 4 * waiting++ + 2, query);
        }
        if (waiting < (q < size ? 4 : 1)) continue;
        scanCell(
          work,
          waiting,
          squares,
          indices,
          k,
          data,
          columns,
          at(centres, cell * columns),
          get(radii, cell),
          getIndex(starts, cell),
          getIndex(starts, cell + 1),
          members,
          groups,
        );
        waiting = 0;
      }
    }
  }
}
