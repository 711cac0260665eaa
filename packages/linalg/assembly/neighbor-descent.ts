// NN-descent in float32. A row's list is `width` entries, nearest first, in a record of `stride`; `bounds` holds each
// list's last squared distance. An entry is a row number, with the round that added it in the top seven bits.
import { at, getIndex, putIndex } from './inline/lanes';
import { offer, squaredDistance } from './inline/nearest';

const ROW_BITS = 25;
const ROW_MASK = (1 << ROW_BITS) - 1;

// @inline
function word(base: usize, index: i32): usize {
  return base + ((<usize>index) << 2);
}

// @inline
function scramble(seed: u32): u32 {
  seed = (seed ^ (seed >> 16)) * 0x7feb352d;
  seed = (seed ^ (seed >> 15)) * 0x846ca68b;
  return seed ^ (seed >> 16);
}

// @inline
function addSquare(total: v128, a: v128, b: v128): v128 {
  const gap = f32x4.sub(a, b);
  return f32x4.add(total, f32x4.mul(gap, gap));
}

// @inline
function foldPairs(a: v128, b: v128): v128 {
  return f32x4.add(v128.shuffle<f32>(a, b, 0, 2, 4, 6), v128.shuffle<f32>(a, b, 1, 3, 5, 7));
}

/** The squared distances from one row to the four whose numbers are at `others`. `depth` is a multiple of four. */
// @inline
function distancesToFour(points: usize, depth: i32, row: i32, others: usize): v128 {
  const own = word(points, row * depth);
  const r0 = word(points, getIndex(others, 0) * depth);
  const r1 = word(points, getIndex(others, 1) * depth);
  const r2 = word(points, getIndex(others, 2) * depth);
  const r3 = word(points, getIndex(others, 3) * depth);
  let s0 = f32x4.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (let k: usize = 0, end = <usize>(depth << 2); k < end; k += 16) {
    const x = v128.load(own + k);
    s0 = addSquare(s0, x, v128.load(r0 + k));
    s1 = addSquare(s1, x, v128.load(r1 + k));
    s2 = addSquare(s2, x, v128.load(r2 + k));
    s3 = addSquare(s3, x, v128.load(r3 + k));
  }
  return foldPairs(foldPairs(s0, s1), foldPairs(s2, s3));
}

// @inline
function holds(list: usize, width: i32, row: i32): bool {
  const mask = i32x4.splat(ROW_MASK);
  const wanted = i32x4.splat(row);
  let found = i32x4.splat(0);
  for (let k = 0; k < width; k += 4) found = v128.or(found, i32x4.eq(v128.and(v128.load(word(list, k)), mask), wanted));
  return v128.any_true(found);
}

function insert(
  lists: usize,
  squares: usize,
  bounds: usize,
  stride: i32,
  width: i32,
  owner: i32,
  row: i32,
  square: f32,
  round: i32,
): bool {
  const list = word(lists, owner * stride);
  if (!(square < load<f32>(word(bounds, owner))) || holds(list, width, row)) return false;
  const own = word(squares, owner * stride);
  let place = width - 1;
  for (; place > 0 && load<f32>(word(own, place - 1)) > square; place--) {
    store<f32>(word(own, place), load<f32>(word(own, place - 1)));
    putIndex(list, place, getIndex(list, place - 1));
  }
  store<f32>(word(own, place), square);
  putIndex(list, place, row | (round << ROW_BITS));
  store<f32>(word(bounds, owner), load<f32>(word(own, width - 1)));
  return true;
}

/** Widens this chunk's lists from `filled` entries with random rows, and marks every entry as added in `round`. */
export function widenLists(
  chunk: i32,
  chunkRows: i32,
  points: usize,
  rows: i32,
  depth: i32,
  lists: usize,
  squares: usize,
  bounds: usize,
  stride: i32,
  width: i32,
  filled: i32,
  round: i32,
  work: usize,
): void {
  const drawn = word(work, 8 * chunk);
  for (let row = chunk * chunkRows; row < min(rows, (chunk + 1) * chunkRows); row++) {
    for (let k = 0; k < width; k++) {
      const entry = row * stride + k;
      putIndex(lists, entry, (k < filled ? getIndex(lists, entry) & ROW_MASK : row) | (round << ROW_BITS));
      if (k >= filled) store<f32>(word(squares, entry), Infinity);
    }
    store<f32>(word(bounds, row), Infinity);
    for (let draw = scramble(row * 128 + round); load<f32>(word(bounds, row)) === Infinity; draw += 4) {
      for (let k = 0; k < 4; k++) putIndex(drawn, k, (row + 1 + (scramble(draw + k) % (rows - 1))) % rows);
      v128.store(drawn, distancesToFour(points, depth, row, drawn), 16);
      for (let k = 0; k < 4; k++)
        insert(lists, squares, bounds, stride, width, row, getIndex(drawn, k), load<f32>(word(drawn, 4 + k)), round);
    }
  }
}

/** For this chunk's rows, a fair sample of at most `width` of the rows that list them, each with its entry's round. */
export function reverseLists(
  chunk: i32,
  chunkRows: i32,
  rows: i32,
  lists: usize,
  stride: i32,
  width: i32,
  reverse: usize,
  counts: usize,
  round: i32,
): void {
  const first = chunk * chunkRows;
  for (let row = 0; row < rows; row++) {
    for (let k = 0; k < width; k++) {
      const entry = getIndex(lists, row * stride + k);
      const other = entry & ROW_MASK;
      if (<u32>(other - first) >= <u32>chunkRows) continue;
      const seen = getIndex(counts, other);
      putIndex(counts, other, seen + 1);
      const place = seen < width ? seen : <i32>(scramble((row * 128 + round) ^ (other << 7)) % (seen + 1));
      if (place < width) putIndex(reverse, other * stride + place, row | (entry & ~ROW_MASK));
    }
  }
}

/**
 * Introduces to one another the neighbours of each of this chunk's rows, where at least one was added in the last
 * round. It only reads the lists. The chunk's `room` words receive a count, then [owner, row, square] proposals.
 */
export function joinNeighbors(
  chunk: i32,
  chunkRows: i32,
  from: i32,
  points: usize,
  rows: i32,
  depth: i32,
  lists: usize,
  bounds: usize,
  stride: i32,
  width: i32,
  reverse: usize,
  counts: usize,
  round: i32,
  proposals: usize,
  room: i32,
): void {
  const out = word(proposals, chunk * room);
  // The end of the room is for the members of one neighbourhood, the new ones first, and their bounds.
  const members = word(out, room - 4 * width - 12);
  const limits = word(members, 2 * width + 4);
  const measured = word(limits, 2 * width + 4);
  let cursor = word(out, 1);
  for (let row = from + chunk * chunkRows; row < min(rows, from + (chunk + 1) * chunkRows); row++) {
    const list = word(lists, row * stride);
    const listers = min(width, getIndex(counts, row));
    let count = 0;
    let fresh = 0;
    for (let k = 0; k < width + listers; k++) {
      const entry = k < width ? getIndex(list, k) : getIndex(reverse, row * stride + k - width);
      const added = entry >>> ROW_BITS;
      if (added === round || (k >= width && holds(list, width, entry & ROW_MASK))) continue;
      const isFresh = added === round - 1;
      putIndex(members, count++, isFresh ? getIndex(members, fresh) : entry & ROW_MASK);
      if (isFresh) putIndex(members, fresh++, entry & ROW_MASK);
    }
    if (fresh === 0) continue;
    v128.store(word(members, count), i32x4.splat(row));
    let touched: f32 = 0;
    for (let k = 0; k < count; k++) {
      store<f32>(word(limits, k), load<f32>(word(bounds, getIndex(members, k))));
      // Asking for every member's row now lets the cache misses overlap.
      for (let j = 0; j < depth; j += 16) touched += load<f32>(word(points, getIndex(members, k) * depth + j));
    }
    store<f32>(word(limits, count), touched);
    for (let a = 0; a < fresh; a++) {
      const first = getIndex(members, a);
      const limit = load<f32>(word(limits, a));
      for (let b = a + 1; b < count; b += 4) {
        const found = distancesToFour(points, depth, first, word(members, b));
        let hits = i32x4.bitmask(f32x4.lt(found, f32x4.pmax(f32x4.splat(limit), v128.load(word(limits, b)))));
        if (hits === 0) continue;
        v128.store(measured, found);
        for (hits &= (1 << min(4, count - b)) - 1; hits !== 0 && cursor + 24 <= members; hits &= hits - 1) {
          const second = getIndex(members, b + ctz(hits));
          const square = load<f32>(word(measured, ctz(hits)));
          if (square < limit) cursor = propose(cursor, lists, stride, width, first, second, square);
          if (square < load<f32>(word(limits, b + ctz(hits))))
            cursor = propose(cursor, lists, stride, width, second, first, square);
        }
      }
    }
  }
  putIndex(out, 0, <i32>((cursor - out) / 12));
}

// @inline
function propose(cursor: usize, lists: usize, stride: i32, width: i32, owner: i32, row: i32, square: f32): usize {
  if (holds(word(lists, owner * stride), width, row)) return cursor;
  store<i32>(cursor, owner);
  store<i32>(cursor, row, 4);
  store<f32>(cursor, square, 8);
  return cursor + 12;
}

/** Takes the proposals for this chunk's rows, in order, and adds to `accepted[chunk]` how many were kept. */
export function acceptProposals(
  chunk: i32,
  chunkRows: i32,
  lists: usize,
  squares: usize,
  bounds: usize,
  stride: i32,
  width: i32,
  round: i32,
  proposals: usize,
  room: i32,
  batches: i32,
  accepted: usize,
): void {
  let kept = 0;
  for (let batch = 0; batch < batches; batch++) {
    const start = word(proposals, batch * room);
    for (let cursor = start + 4, end = cursor + 12 * getIndex(start, 0); cursor < end; cursor += 12) {
      const owner = load<i32>(cursor);
      if (<u32>(owner - chunk * chunkRows) >= <u32>chunkRows) continue;
      if (insert(lists, squares, bounds, stride, width, owner, load<i32>(cursor, 4), load<f32>(cursor, 8), round))
        kept++;
    }
  }
  putIndex(accepted, chunk, getIndex(accepted, chunk) + kept);
}

/** Measures the first `width` entries of this chunk's lists in float64, and offers them to the final heaps. */
export function rerankLists(
  chunk: i32,
  chunkRows: i32,
  heapSquares: usize,
  heapIndices: usize,
  k: i32,
  data: usize,
  rows: i32,
  columns: i32,
  lists: usize,
  stride: i32,
  width: i32,
): void {
  for (let row = chunk * chunkRows; row < min(rows, (chunk + 1) * chunkRows); row++) {
    for (let place = 0; place < width; place++) {
      const other = getIndex(lists, row * stride + place) & ROW_MASK;
      offer(
        heapSquares,
        heapIndices,
        k,
        row,
        squaredDistance(at(data, row * columns), at(data, other * columns), columns),
        other,
      );
    }
  }
}
