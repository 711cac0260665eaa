// Neighbour searches that take one query at a time: in a k-d tree, among sparse rows, and among listed candidates.
import { at, get, getIndex, put } from './inline/lanes';
import { offer, precedes, replaceRoot, squaredDistance } from './inline/nearest';

/** Turns this chunk's heaps into lists of distances, nearest first. */
export function sortNearest(chunk: i32, chunkRows: i32, squares: usize, indices: usize, k: i32, rows: i32): void {
  for (let root = chunk * chunkRows * k; root < min(rows, (chunk + 1) * chunkRows) * k; root += k) {
    for (let last = root + k - 1; last >= root; last--) {
      const square = get(squares, root);
      const index = getIndex(indices, root);
      replaceRoot(squares, indices, root, last - root, get(squares, last), getIndex(indices, last));
      put(squares, last, sqrt(square));
      store<i32>(indices + ((<usize>last) << 2), index);
    }
  }
}

/** A node is its box's lower corner, its upper corner, and the lowest index among its rows. */
// @inline
function squareToBox(x: usize, node: usize, columns: i32): f64 {
  let total = 0.0;
  for (let j = 0; j < columns; j++) {
    const value = v128.load64_zero(at(x, j));
    const nearest = f64x2.pmin(
      f64x2.pmax(value, v128.load64_zero(at(node, j))),
      v128.load64_zero(at(node, columns + j)),
    );
    const gap = f64x2.extract_lane(f64x2.sub(value, nearest), 0);
    total += gap * gap;
  }
  return total;
}

// Each thread has its own instance of the module, and so its own copy of these.
let treeNodes: usize = 0;
let treeRows: usize = 0;
let treeOrder: usize = 0;
let treeColumns = 0;
let treeLeaf = 0;
let excluded = -1;

function descend(squares: usize, indices: usize, k: i32, x: usize, node: i32, from: i32, to: i32): void {
  const columns = treeColumns;
  if (to - from <= treeLeaf) {
    for (let place = from; place < to; place++) {
      const square = squaredDistance(x, at(treeRows, place * columns), columns);
      if (square <= get(squares, 0) && place !== excluded)
        offer(squares, indices, k, 0, square, getIndex(treeOrder, place));
    }
    return;
  }
  const width = 2 * columns + 1;
  const middle = (from + to) >> 1;
  const toLower = squareToBox(x, at(treeNodes, 2 * node * width), columns);
  const toUpper = squareToBox(x, at(treeNodes, (2 * node + 1) * width), columns);
  for (let turn = 0, upper = toUpper < toLower; turn < 2; turn++, upper = !upper) {
    const child = 2 * node + <i32>upper;
    const lowestIndex = <i32>get(treeNodes, child * width + 2 * columns);
    if (precedes(upper ? toUpper : toLower, lowestIndex, get(squares, 0), getIndex(indices, 0)))
      descend(squares, indices, k, x, child, upper ? middle : from, upper ? to : middle);
  }
}

/** `data` holds the rows in the tree's `order`. If they are the queries too, each skips itself. */
export function searchTree(
  chunk: i32,
  chunkRows: i32,
  from: i32,
  to: i32,
  squares: usize,
  indices: usize,
  k: i32,
  queries: usize,
  data: usize,
  rows: i32,
  columns: i32,
  order: usize,
  nodes: usize,
  leafRows: i32,
): void {
  treeNodes = nodes;
  treeRows = data;
  treeOrder = order;
  treeColumns = columns;
  treeLeaf = leafRows;
  for (let i = from + chunk * chunkRows; i < min(to, from + (chunk + 1) * chunkRows); i++) {
    excluded = queries === data ? i : -1;
    const root = (queries === data ? getIndex(order, i) : i) * k;
    descend(at(squares, root), indices + ((<usize>root) << 2), k, at(queries, i * columns), 1, 0, rows);
  }
}

/** Query `from` + chunk against sparse rows. Products from their transpose rule out most; the rest are measured. */
export function searchSparse(
  chunk: i32,
  from: i32,
  squares: usize,
  indices: usize,
  k: i32,
  queryStarts: usize,
  queryColumns: usize,
  queryValues: usize,
  starts: usize,
  columns: usize,
  values: usize,
  columnStarts: usize,
  columnRows: usize,
  columnValues: usize,
  norms: usize,
  rows: i32,
  room: usize,
): void {
  const i = from + chunk;
  const first = getIndex(queryStarts, i);
  const last = getIndex(queryStarts, i + 1);
  const products = at(room, chunk * rows);
  memory.fill(products, 0, (<usize>rows) << 3);
  let norm = 0.0;
  for (let p = first; p < last; p++) {
    const value = get(queryValues, p);
    const column = getIndex(queryColumns, p);
    norm += value * value;
    for (let q = getIndex(columnStarts, column), end = getIndex(columnStarts, column + 1); q < end; q++) {
      const j = getIndex(columnRows, q);
      put(products, j, get(products, j) + value * get(columnValues, q));
    }
  }
  for (let j = 0; j < rows; j++) {
    if ((norm + get(norms, j)) * (1 - 1e-9) - 2 * get(products, j) > get(squares, i * k)) continue;
    if (j === i && queryStarts === starts) continue;
    let square = 0.0;
    for (let p = first, q = getIndex(starts, j), end = getIndex(starts, j + 1); p < last || q < end; ) {
      const own = p < last ? getIndex(queryColumns, p) : i32.MAX_VALUE;
      const other = q < end ? getIndex(columns, q) : i32.MAX_VALUE;
      const gap = (own <= other ? get(queryValues, p++) : 0) - (other <= own ? get(values, q++) : 0);
      square += gap * gap;
    }
    offer(squares, indices, k, i, square, j);
  }
}

/**
 * The rows at places `from` … `to` − 1 of one order, each against those within `window` places. `places` holds every
 * row's place in each order, so that a pair which an earlier order has offered is not offered again.
 */
export function searchWindows(
  chunk: i32,
  chunkRows: i32,
  from: i32,
  to: i32,
  squares: usize,
  indices: usize,
  k: i32,
  data: usize,
  rows: i32,
  columns: i32,
  order: usize,
  places: usize,
  orders: i32,
  earlier: i32,
  window: i32,
): void {
  for (let place = from + chunk * chunkRows; place < min(to, from + (chunk + 1) * chunkRows); place++) {
    const i = getIndex(order, place);
    for (let other = max(0, place - window); other <= min(rows - 1, place + window); other++) {
      const j = getIndex(order, other);
      let seen = i === j;
      for (let o = 0; o < earlier && !seen; o++)
        seen = abs(getIndex(places, i * orders + o) - getIndex(places, j * orders + o)) <= window;
      if (!seen)
        offer(squares, indices, k, i, squaredDistance(at(data, i * columns), at(data, j * columns), columns), j);
    }
  }
}
