/**
 * Reorders `rows` so that it begins with the fewest rows of smallest key (ties to the lower row) whose weights, 1 by
 * default, add up to `needed`; the last of them has the largest key. Returns their count. Quickselect: O(rows).
 */
export function selectSmallest(rows: Int32Array, keys: Float64Array, needed: number, weights?: Float64Array): number {
  const swap = (i: number, j: number): void => {
    const held = rows[i];
    rows[i] = rows[j];
    rows[j] = held;
  };
  let missing = needed;
  let from = 0;
  for (let to = rows.length; from < to; ) {
    swap((from + to) >> 1, to - 1);
    const pivot = rows[to - 1];
    let place = from;
    let below = 0;
    for (let k = from; k < to - 1; k++) {
      const row = rows[k];
      if (keys[row] > keys[pivot] || (keys[row] === keys[pivot] && row > pivot)) continue;
      below += weights ? weights[row] : 1;
      swap(k, place++);
    }
    swap(place, to - 1);
    if (below >= missing) to = place;
    else {
      missing -= below + (weights ? weights[pivot] : 1);
      from = place + 1;
      if (missing <= 0) break;
    }
  }
  return from;
}
