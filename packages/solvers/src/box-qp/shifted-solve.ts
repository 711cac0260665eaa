import type { Steps } from '@twinfold/core';
import { fitsInMemory } from '@twinfold/core/internal';
import {
  type AnyMatrix,
  cholesky,
  columnProducts,
  type DenseMatrix,
  rowProducts,
  solveCholesky,
} from '@twinfold/linalg';
import { storedValues } from '@twinfold/linalg/internal';

export type Solve = (rightSide: Float64Array) => Float64Array;

/** Solves with Q + diag(shift) for any positive shift; through Woodbury's identity where Q has a narrow factor. */
export class ShiftedHessian {
  readonly #factor: AnyMatrix | undefined;
  readonly #narrow: boolean;
  #matrix: DenseMatrix | undefined;

  constructor(rows: AnyMatrix, factored: boolean) {
    this.#factor = factored ? rows : undefined;
    this.#matrix = factored ? undefined : rows.toDense();
    this.#narrow = factored && 2 * rows.columns < rows.rows;
  }

  get fitsInMemory(): boolean {
    const held = this.#factor ?? (this.#matrix as DenseMatrix);
    return fitsInMemory(8 * (2 * storedValues(held).length + 3 * (this.#narrow ? held.columns : held.rows) ** 2));
  }

  /** Undefined if the factorisation fails. */
  *factorWith(shift: Float64Array): Steps<Solve | undefined> {
    const narrow = this.#narrow ? this.#factor : undefined;
    if (!narrow) {
      this.#matrix ??= yield* rowProducts.steps(this.#factor as AnyMatrix);
      const factor = yield* cholesky.steps(this.#matrix, shift);
      return factor && ((rightSide) => solveCholesky(factor, rightSide));
    }
    // (VVᵀ + D)⁻¹ = D⁻¹ − D⁻¹V(I + VᵀD⁻¹V)⁻¹VᵀD⁻¹
    const inverse = shift.map((entry) => 1 / entry);
    const small = yield* cholesky.steps(yield* columnProducts.steps(narrow, inverse), 1);
    if (!small) return undefined;
    return (rightSide) => {
      const inner = solveCholesky(small, narrow.combineRows(rightSide.map((entry, i) => entry * inverse[i])));
      return narrow.multiplyVector(inner).map((entry, i) => (rightSide[i] - entry) * inverse[i]);
    };
  }
}
