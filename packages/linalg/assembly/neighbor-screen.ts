// Exact neighbours of dense rows. Products of rows rounded to 16 bits give a lower bound on each distance; only the pairs
// that it cannot rule out are measured in float64. A panel interleaves eight rows, 32 bits at a time: first their pairs of
// columns, then half of each squared norm, then each "lead": that less half the squared distance that it has to beat.
import { addDot, at, get } from './inline/lanes';
import { LENGTH, offer, roundOffset, squaredDistance } from './inline/nearest';

/** More than half of any squared distance between rounded rows. */
const FARTHEST = 2e9;

// @inline
function entryOf(panels: usize, pairs: i32, row: i32, pair: i32): usize {
  return panels + ((<usize>((row >> 3) * (pairs + 2) + pair)) << 5) + ((<usize>(row & 7)) << 2);
}

/** Packs row − centre. A row beyond `radius` is drawn in to it, which brings no two rows farther apart. */
export function packScreen(
  panels: usize,
  data: usize,
  rows: i32,
  columns: i32,
  centre: usize,
  radius: f64,
  searching: bool,
): void {
  const pairs = (columns + 1) >> 1;
  for (let i = 0; i < ((rows + 7) & ~7); i++) {
    const row = at(data, min(i, rows - 1) * columns);
    const length = max(radius, Math.sqrt(squaredDistance(row, centre, columns)));
    roundOffset(entryOf(panels, pairs, i, 0), 32, row, centre, columns, LENGTH / length);
    let square = 0;
    for (let pair = 0; pair < pairs; pair++) {
      const entries = v128.load32_zero(entryOf(panels, pairs, i, pair));
      square += i32x4.extract_lane(i32x4.dot_i16x8_s(entries, entries), 0);
    }
    store<i32>(entryOf(panels, pairs, i, pairs), square >> 1);
    store<i32>(entryOf(panels, pairs, i, pairs + 1), (square >> 1) - (searching && i < rows ? <i32>FARTHEST : 0));
  }
}

/** Eight 16-bit lanes, set for the rows of a panel that are too far from one row; `a` and `b` point at their norms. */
// @inline
function ruledOut(a: usize, b: usize, left: v128, right: v128): v128 {
  const norm = v128.load32_splat(a);
  const lead = v128.load32_splat(a, 32);
  const low = i32x4.min_s(i32x4.add(lead, v128.load(b)), i32x4.add(norm, v128.load(b, 32)));
  const high = i32x4.min_s(i32x4.add(lead, v128.load(b, 16)), i32x4.add(norm, v128.load(b, 48)));
  return i16x8.narrow_i32x4_s(i32x4.gt_s(low, left), i32x4.gt_s(high, right));
}

/** Four rows against a panel: bit 8i + j is set if the pair (i, j) must be measured. */
// @inline
function screenBlock(a: usize, b: usize, pairs: i32): i32 {
  let c00 = i32x4.splat(0);
  let c01 = c00;
  let c10 = c00;
  let c11 = c00;
  let c20 = c00;
  let c21 = c00;
  let c30 = c00;
  let c31 = c00;
  const end = a + ((<usize>pairs) << 5);
  do {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let entry = v128.load32_splat(a);
    c00 = addDot(c00, entry, left);
    c01 = addDot(c01, entry, right);
    entry = v128.load32_splat(a, 4);
    c10 = addDot(c10, entry, left);
    c11 = addDot(c11, entry, right);
    entry = v128.load32_splat(a, 8);
    c20 = addDot(c20, entry, left);
    c21 = addDot(c21, entry, right);
    entry = v128.load32_splat(a, 12);
    c30 = addDot(c30, entry, left);
    c31 = addDot(c31, entry, right);
    a += 32;
    b += 32;
  } while (a !== end);
  const upper = i8x16.narrow_i16x8_s(ruledOut(a, b, c00, c01), ruledOut(a + 4, b, c10, c11));
  const lower = i8x16.narrow_i16x8_s(ruledOut(a + 8, b, c20, c21), ruledOut(a + 12, b, c30, c31));
  return ~(i8x16.bitmask(upper) | (i8x16.bitmask(lower) << 16));
}

/** Notes a row's k-th squared distance. Rounding moves a row by at most √columns / 2. */
// @inline
function setLead(norm: usize, square: f64, scale: f64, slack: f64): void {
  const reach = Math.sqrt(square) * scale + slack;
  const half = (reach * reach) / 2 + 1;
  store<i32>(norm, load<i32>(norm) - <i32>min(half, FARTHEST), 32);
}

/**
 * One tile of queries against one tile of rows. If they are the same rows, each pair serves both of its ends, and a
 * round holds the pairs of tiles whose numbers sum to it (modulo their count), so no two chunks share a list.
 */
export function screenTile(
  chunk: i32,
  firstChunk: i32,
  round: i32,
  tileRows: i32,
  squares: usize,
  indices: usize,
  k: i32,
  queries: usize,
  queryPanels: usize,
  queryCount: i32,
  data: usize,
  panels: usize,
  rows: i32,
  columns: i32,
  radius: f64,
): void {
  const pairs = (columns + 1) >> 1;
  const scale = LENGTH / radius;
  const slack = 1.001 * Math.sqrt(<f64>columns);
  const mutual = queries === data;
  const tiles = (rows + tileRows - 1) / tileRows;
  const top = (firstChunk + chunk) * tileRows;
  const left = (mutual ? (round + tiles - firstChunk - chunk) % tiles : round) * tileRows;
  if (mutual && left > top) return;
  for (let first = top; first < min(queryCount, top + tileRows); first += 4) {
    const a = entryOf(queryPanels, pairs, first, 0);
    const right = min(mutual ? min(rows, first + 4) : rows, left + tileRows);
    for (let panel = left; panel < right; panel += 8) {
      for (let mask = screenBlock(a, entryOf(panels, pairs, panel, 0), pairs); mask !== 0; mask &= mask - 1) {
        const i = first + (ctz(mask) >> 3);
        const j = panel + (ctz(mask) & 7);
        if (i >= queryCount || j >= (mutual ? i : rows)) continue;
        const square = squaredDistance(at(queries, i * columns), at(data, j * columns), columns);
        offer(squares, indices, k, i, square, j);
        setLead(entryOf(queryPanels, pairs, i, pairs), get(squares, i * k), scale, slack);
        if (!mutual) continue;
        offer(squares, indices, k, j, square, i);
        setLead(entryOf(panels, pairs, j, pairs), get(squares, j * k), scale, slack);
      }
    }
  }
}
