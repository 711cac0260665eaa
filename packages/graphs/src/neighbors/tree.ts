import { range, type Steps } from '@twinfold/core';
import type { DenseMatrix } from '@twinfold/linalg';
import { parallel, type Scratch } from '@twinfold/linalg/simd';
import type { Heaps } from './lists.ts';

const LEAF_ROWS = 16;
const CHUNK_ROWS = 64;

/** A k-d tree that halves its rows along their widest column. Node i has the children 2i and 2i + 1. */
class Tree {
  readonly data: Float64Array;
  readonly order: Int32Array;
  /** For each node: its box's lower corner, its upper corner, and the lowest index among its rows. */
  readonly nodes: Float64Array;
  readonly #columns: number;

  constructor(scratch: Scratch, { rows, columns, data }: DenseMatrix) {
    this.data = scratch.copy(data);
    this.order = scratch.copyInt32(range(rows));
    this.nodes = scratch.float64((4 * Math.ceil(rows / LEAF_ROWS) + 2) * (2 * columns + 1));
    this.#columns = columns;
  }

  *build(node: number, from: number, to: number): Steps<void> {
    const widest = this.#measure(node, from, to);
    if (to - from <= LEAF_ROWS) return;
    const middle = (from + to) >> 1;
    this.#partition(widest, from, to - 1, middle);
    if (to - from > 4096) yield;
    yield* this.build(2 * node, from, middle);
    yield* this.build(2 * node + 1, middle, to);
  }

  /** Fills in a node, and returns its widest column. */
  #measure(node: number, from: number, to: number): number {
    const { data, order, nodes } = this;
    const columns = this.#columns;
    const start = node * (2 * columns + 1);
    let widest = 0;
    for (let j = 0, width = 0; j < columns; j++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = from * columns + j; at < to * columns; at += columns) {
        if (data[at] < low) low = data[at];
        if (data[at] > high) high = data[at];
      }
      nodes[start + j] = low;
      nodes[start + columns + j] = high;
      if (high - low > width) [widest, width] = [j, high - low];
    }
    let lowest = order[from];
    for (let place = from; place < to; place++) lowest = Math.min(lowest, order[place]);
    nodes[start + 2 * columns] = lowest;
    return widest;
  }

  /** Quickselect: puts the row that belongs at `middle` there, with no larger one before it and no smaller one after. */
  #partition(column: number, first: number, last: number, middle: number): void {
    const { data } = this;
    const columns = this.#columns;
    for (let left = first, right = last; left < right; ) {
      // A scattered pivot, since sorted and periodic columns are common.
      const pivot =
        data[(left + ((Math.imul(left + right, 0x9e3779b1) >>> 1) % (right - left + 1))) * columns + column];
      let i = left;
      let j = right;
      while (i <= j) {
        while (data[i * columns + column] < pivot) i++;
        while (data[j * columns + column] > pivot) j--;
        if (i <= j) this.#swap(i++, j--);
      }
      if (j < middle) left = i;
      if (middle < i) right = j;
    }
  }

  #swap(i: number, j: number): void {
    const { data, order } = this;
    const columns = this.#columns;
    const index = order[i];
    order[i] = order[j];
    order[j] = index;
    for (let c = 0; c < columns; c++) {
      const value = data[i * columns + c];
      data[i * columns + c] = data[j * columns + c];
      data[j * columns + c] = value;
    }
  }
}

/** Whether a tree beats comparing all pairs: it needs few columns, and enough queries to repay building it. */
export function treePays({ rows, columns }: DenseMatrix, queries: number): boolean {
  return queries >= 512 && rows >= 2 ** (columns + 8);
}

export function* searchByTree(scratch: Scratch, heaps: Heaps, X: DenseMatrix, queries?: DenseMatrix): Steps<void> {
  const tree = new Tree(scratch, X);
  yield* tree.build(1, 0, X.rows);
  const owners = queries ? scratch.copy(queries.data) : tree.data;
  const layout = [tree.data.byteOffset, X.rows, X.columns, tree.order.byteOffset, tree.nodes.byteOffset] as const;
  const count = (queries ?? X).rows;
  const batch = CHUNK_ROWS * Math.max(4, Math.ceil(640 / heaps[2]));
  for (let from = 0; from < count; from += batch) {
    const to = Math.min(count, from + batch);
    const job = [CHUNK_ROWS, from, to, ...heaps, owners.byteOffset, ...layout, LEAF_ROWS] as const;
    parallel('searchTree', Math.ceil((to - from) / CHUNK_ROWS), (to - from) * heaps[2] * 1000 * X.columns, ...job);
    yield to / count;
  }
}
