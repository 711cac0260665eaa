import { range } from '@twinfold/core';
import { filled } from '@twinfold/linalg';
import { type Scratch, simd } from '@twinfold/linalg/simd';
import type { CheckedHessian } from '../box-qp/problem.ts';
import { overflowed } from '../solution.ts';
import { selectSmallest } from './select.ts';

/** A point z = Σ weightsⱼ·vⱼ of a reduced convex hull, and the vertex y that was last found for it. */
export class HullPoint {
  /** It starts at the centroid. */
  readonly weights: Float64Array;
  readonly vertex: Float64Array;
  /** vⱼ·z, for the rows last searched. */
  readonly products: Float64Array;
  /** How many rows make a vertex. */
  readonly vertexSize: number;
  /** Every row, in an order that searches may change. */
  readonly all: Int32Array;
  /** z·z */
  square = 0;
  readonly #upper: number;
  readonly #factored: boolean;
  readonly #rows: Float64Array;
  /** z itself if the points are given, and Q·weights if only their products are; likewise for y. */
  readonly #state: Float64Array;
  readonly #vertexState: Float64Array;
  #toVertex = 0;

  constructor(scratch: Scratch, { size, rows, factored }: CheckedHessian, upper: number) {
    this.weights = scratch.copy(filled(size, 1 / size));
    this.vertex = scratch.float64(size);
    this.vertexSize = Math.min(size, Math.max(1, Math.ceil(1 / upper - 1e-9)));
    this.all = range(size);
    this.#upper = upper;
    this.#factored = factored;
    this.#rows = scratch.copy(rows.toDense().data);
    this.#state = scratch.float64(rows.columns);
    this.#vertexState = scratch.float64(rows.columns);
    this.products = factored ? new Float64Array(size) : this.#state;
    this.refresh();
  }

  /** Recomputes z from the weights, free of accumulated rounding. */
  refresh(): void {
    this.square = this.#combine(this.weights, this.#state);
    if (!Number.isFinite(this.square)) throw overflowed('The hull solver');
  }

  /** Finds the vertex among `rows` that lies farthest along −z, and returns the gap z·(z − y)/z·z. */
  search(rows: Int32Array = this.all): number {
    const { products, vertex, vertexSize } = this;
    const { length: width, byteOffset: z } = this.#state;
    const [{ dot }, start] = [simd(), this.#rows.byteOffset];
    if (this.#factored) for (const row of rows) products[row] = dot(start + 8 * row * width, z, width);
    selectSmallest(rows, products, vertexSize);
    vertex.fill(0);
    this.#toVertex = 0;
    for (let k = 0; k < vertexSize; k++) {
      vertex[rows[k]] = Math.min(this.#upper, 1 - k * this.#upper);
      this.#toVertex += vertex[rows[k]] * products[rows[k]];
    }
    return this.square > 0 ? 1 - this.#toVertex / this.square : 0;
  }

  /** Moves to the point of least norm between z and y. */
  step(): void {
    const { weights, vertex, square } = this;
    const [state, vertexState] = [this.#state, this.#vertexState];
    const gain = square - this.#toVertex;
    const length = gain + this.#combine(vertex, vertexState) - this.#toVertex;
    const share = length > gain ? gain / length : 1;
    for (let j = 0; j < weights.length; j++)
      weights[j] = Math.min(this.#upper, (1 - share) * weights[j] + share * vertex[j]);
    for (let j = 0; j < state.length; j++) state[j] += share * (vertexState[j] - state[j]);
    this.square = this.#squareOf(weights, state);
  }

  #combine(weights: Float64Array, state: Float64Array): number {
    simd().addWeightedRows(
      state.fill(0).byteOffset,
      this.#rows.byteOffset,
      weights.length,
      state.length,
      weights.byteOffset,
    );
    return this.#squareOf(weights, state);
  }

  #squareOf(weights: Float64Array, state: Float64Array): number {
    return simd().dot((this.#factored ? state : weights).byteOffset, state.byteOffset, state.length);
  }
}
