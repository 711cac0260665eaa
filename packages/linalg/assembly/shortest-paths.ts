import { at, get, getIndex, put, putIndex } from './inline/lanes';

/** Moves `node`, whose distance has fallen to `key`, up a binary heap from `hole`. */
// @inline
function raise(keys: usize, heap: usize, places: usize, hole: i32, node: i32, key: f64): void {
  for (; hole > 1 && get(keys, hole >> 1) > key; hole >>= 1) move(keys, heap, places, hole >> 1, hole);
  put(keys, hole, key);
  putIndex(heap, hole, node);
  putIndex(places, node, hole);
}

// @inline
function move(keys: usize, heap: usize, places: usize, from: i32, to: i32): void {
  const node = getIndex(heap, from);
  put(keys, to, get(keys, from));
  putIndex(heap, to, node);
  putIndex(places, node, to);
}

/** Dijkstra's algorithm on row `chunk` of `out`, which holds 0 at the sources and ∞ elsewhere. `room`: 2(nodes + 1) a row. */
export function dijkstra(
  chunk: i32,
  out: usize,
  nodes: i32,
  starts: usize,
  targets: usize,
  lengths: usize,
  room: usize,
): void {
  const distances = at(out, chunk * nodes);
  const keys = at(room, 2 * chunk * (nodes + 1));
  const heap = at(keys, nodes + 1);
  const places = heap + ((<usize>(nodes + 1)) << 2);
  let size = 0;
  for (let node = 0; node < nodes; node++) if (get(distances, node) === 0) raise(keys, heap, places, ++size, node, 0);
  while (size > 0) {
    const node = getIndex(heap, 1);
    const distance = get(keys, 1);
    // The hole sinks to a leaf without a branch to mispredict, and the last entry rises from there.
    let hole = 1;
    for (let child = 2; child < size; child = 2 * hole) {
      child += <i32>(get(keys, child + 1) < get(keys, child));
      move(keys, heap, places, child, hole);
      hole = child;
    }
    if (hole < size) raise(keys, heap, places, hole, getIndex(heap, size), get(keys, size));
    size--;
    for (let edge = getIndex(starts, node), end = getIndex(starts, node + 1); edge < end; edge++) {
      const target = getIndex(targets, edge);
      const through = distance + get(lengths, edge);
      const known = get(distances, target);
      if (through >= known) continue;
      put(distances, target, through);
      raise(keys, heap, places, known === Infinity ? ++size : getIndex(places, target), target, through);
    }
  }
}
