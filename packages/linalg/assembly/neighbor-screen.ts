// Exact neighbours of dense rows. Float32 products give a lower bound on each distance; only the pairs that it cannot
// rule out are measured in float64. A panel interleaves eight rows: entry (i, k) lies at 8k + i, and after its
// `columns` entries come two more for each row: half its squared norm, and half its current k-th squared distance.
import { at, get } from './inline/lanes';
import { offer, squaredDistance } from './inline/nearest';

// @inline
function entryOf(panels: usize, columns: i32, row: i32, column: i32): usize {
  return panels + ((<usize>((row >> 3) * (columns + 2) + column)) << 5) + ((<usize>(row & 7)) << 2);
}

/** Packs (row − centre)·scale. Rows past the end are infinitely far away. */
export function packScreen(
  panels: usize,
  data: usize,
  rows: i32,
  columns: i32,
  centre: usize,
  scale: f64,
  reach: f32,
): void {
  // Shrinking the norms by the worst rounding error of a float32 product makes the bound safe.
  const shrink = 0.5 - <f64>(columns + 8) * 6e-8;
  for (let i = 0; i < ((rows + 7) & ~7); i++) {
    let norm = 0.0;
    for (let j = 0; j < columns; j++) {
      const value = i < rows ? (get(data, i * columns + j) - get(centre, j)) * scale : 0;
      norm += value * value;
      store<f32>(entryOf(panels, columns, i, j), abs(value) < 1e-18 ? 0 : <f32>value);
    }
    store<f32>(entryOf(panels, columns, i, columns), <f32>(i < rows ? norm * shrink : Infinity));
    store<f32>(entryOf(panels, columns, i, columns + 1), i < rows ? reach : 0);
  }
}

// @inline
function addProduct32(total: v128, a: v128, b: v128): v128 {
  return f32x4.add(total, f32x4.mul(a, b));
}

/** A bit for each of a panel's eight rows that may be near enough to one row; `a` and `b` point at their norms. */
// @inline
function survivors(a: usize, b: usize, left: v128, right: v128): i32 {
  const norm = v128.load32_splat(a);
  const reach = v128.load32_splat(a, 32);
  const low = f32x4.le(f32x4.sub(f32x4.add(norm, v128.load(b)), left), f32x4.pmax(reach, v128.load(b, 32)));
  const high = f32x4.le(f32x4.sub(f32x4.add(norm, v128.load(b, 16)), right), f32x4.pmax(reach, v128.load(b, 48)));
  return i32x4.bitmask(low) | (i32x4.bitmask(high) << 4);
}

/** Four rows against a panel: bit 8i + j is set if the pair (i, j) must be measured. */
function screenBlock(a: usize, b: usize, columns: i32): i32 {
  let c00 = f32x4.splat(0);
  let c01 = c00;
  let c10 = c00;
  let c11 = c00;
  let c20 = c00;
  let c21 = c00;
  let c30 = c00;
  let c31 = c00;
  const end = a + ((<usize>columns) << 5);
  do {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let entry = v128.load32_splat(a);
    c00 = addProduct32(c00, entry, left);
    c01 = addProduct32(c01, entry, right);
    entry = v128.load32_splat(a, 4);
    c10 = addProduct32(c10, entry, left);
    c11 = addProduct32(c11, entry, right);
    entry = v128.load32_splat(a, 8);
    c20 = addProduct32(c20, entry, left);
    c21 = addProduct32(c21, entry, right);
    entry = v128.load32_splat(a, 12);
    c30 = addProduct32(c30, entry, left);
    c31 = addProduct32(c31, entry, right);
    a += 32;
    b += 32;
  } while (a !== end);
  return (
    survivors(a, b, c00, c01) |
    (survivors(a + 4, b, c10, c11) << 8) |
    (survivors(a + 8, b, c20, c21) << 16) |
    (survivors(a + 12, b, c30, c31) << 24)
  );
}

/** Half a squared distance in the panels' scale, rounded up. */
// @inline
function reachOf(square: f64, scale: f64): f32 {
  return <f32>(square * scale * scale * 0.500001 + 1e-27);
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
  scale: f64,
): void {
  const mutual = queries === data;
  const tiles = (rows + tileRows - 1) / tileRows;
  const top = (firstChunk + chunk) * tileRows;
  const left = (mutual ? (round + tiles - firstChunk - chunk) % tiles : round) * tileRows;
  if (mutual && left > top) return;
  for (let first = top; first < min(queryCount, top + tileRows); first += 4) {
    const a = entryOf(queryPanels, columns, first, 0);
    const right = min(mutual ? min(rows, first + 4) : rows, left + tileRows);
    for (let panel = left; panel < right; panel += 8) {
      for (let mask = screenBlock(a, entryOf(panels, columns, panel, 0), columns); mask !== 0; mask &= mask - 1) {
        const i = first + (ctz(mask) >> 3);
        const j = panel + (ctz(mask) & 7);
        if (i >= queryCount || j >= (mutual ? i : rows)) continue;
        const square = squaredDistance(at(queries, i * columns), at(data, j * columns), columns);
        offer(squares, indices, k, i, square, j);
        store<f32>(entryOf(queryPanels, columns, i, columns + 1), reachOf(get(squares, i * k), scale));
        if (!mutual) continue;
        offer(squares, indices, k, j, square, i);
        store<f32>(entryOf(panels, columns, j, columns + 1), reachOf(get(squares, j * k), scale));
      }
    }
  }
}
