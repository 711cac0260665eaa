import { CsrMatrix } from '@twinfold/linalg';
import { storedValues } from '@twinfold/linalg/internal';
import { parallel, type Scratch, simd } from '@twinfold/linalg/simd';
import { overflowed } from '../solution.ts';
import type { CheckedBoxQp } from './problem.ts';

/** The numbers per variable in `assembly/box-qp.ts`: value, lower, upper, −linear, curvature and absolute. */
const RECORD = 6;

/** A point of a box QP, in scratch memory, as the solvers pass it from one to the next. */
export class Iterate {
  readonly problem: CheckedBoxQp;
  readonly rows: Float64Array;
  /** Where the row starts and the column indices of a sparse factor are; 0 for dense rows. */
  readonly pattern: readonly [number, number] = [0, 0];
  readonly variables: Float64Array;
  /** Vᵀx if the problem is factored, else Qx. */
  readonly state: Float64Array;
  readonly curvature: Float64Array;
  /** As of the last `refresh`. */
  readonly gradient: Float64Array;
  /** Coordinate visits so far; `size` of them count as one iteration. */
  visits = 0;
  readonly #x: Float64Array;

  constructor(scratch: Scratch, problem: CheckedBoxQp, start: Float64Array) {
    const { size, rows, factored, linear, absolute, lower, upper } = problem;
    this.problem = problem;
    this.rows = scratch.copy(storedValues(rows));
    this.state = scratch.float64(rows.columns);
    this.gradient = scratch.float64(size);
    this.#x = scratch.float64(size);
    this.curvature = factored ? scratch.float64(size) : rows.toDense().diagonal();
    if (rows instanceof CsrMatrix) {
      this.pattern = [scratch.copyInt32(rows.rowStarts).byteOffset, scratch.copyInt32(rows.columnIndices).byteOffset];
      this.curvature.set(rows.squaredRowNorms());
    } else if (factored) simd().rowSquaredNorms(this.curvature.byteOffset, this.rows.byteOffset, size, rows.columns);
    this.variables = scratch.float64(RECORD * size);
    for (let i = 0; i < size; i++) {
      this.variables[RECORD * i + 1] = lower[i];
      this.variables[RECORD * i + 2] = upper[i];
      this.variables[RECORD * i + 3] = -linear[i];
      this.variables[RECORD * i + 4] = this.curvature[i];
      this.variables[RECORD * i + 5] = absolute[i];
    }
    this.moveTo(start);
  }

  /** Clips to the box. */
  moveTo(x: Float64Array): void {
    const { size, lower, upper } = this.problem;
    for (let i = 0; i < size; i++) this.variables[RECORD * i] = Math.min(upper[i], Math.max(lower[i], x[i]));
  }

  /** A view, as of the last `refresh`. */
  get x(): Float64Array {
    return this.#x;
  }

  /** Recomputes the state and the gradient from x, free of accumulated rounding. Returns the KKT violation. */
  refresh(): number {
    const { size, linear, absolute, lower, upper } = this.problem;
    const { gradient, x } = this;
    for (let i = 0; i < size; i++) x[i] = this.variables[RECORD * i];
    this.#multiply();
    let violation = 0;
    for (let i = 0; i < size; i++) {
      gradient[i] += linear[i];
      if (!Number.isFinite(gradient[i] + x[i])) throw overflowed('The box QP solver');
      if (x[i] < upper[i]) violation = Math.max(violation, -gradient[i] - (x[i] >= 0 ? absolute[i] : -absolute[i]));
      if (x[i] > lower[i]) violation = Math.max(violation, gradient[i] + (x[i] > 0 ? absolute[i] : -absolute[i]));
    }
    return violation;
  }

  /** Sets the state, and the gradient to Qx. */
  #multiply(): void {
    const { size, rows, factored } = this.problem;
    const { gradient, state, x } = this;
    if (rows instanceof CsrMatrix) {
      state.set(rows.combineRows(x));
      gradient.set(rows.multiplyVector(state));
      return;
    }
    const matrix = [this.rows.byteOffset, size, rows.columns] as const;
    simd().addWeightedRows(state.fill(0).byteOffset, ...matrix, x.byteOffset);
    if (factored)
      parallel(
        'rowDots',
        Math.ceil(size / 256),
        4 * this.rows.length,
        256,
        gradient.byteOffset,
        ...matrix,
        state.byteOffset,
      );
    else gradient.set(state);
  }
}
