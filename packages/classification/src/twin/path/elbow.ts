import { dot } from '@twinfold/linalg';

/** The rows that lie exactly on the margin, with a Cholesky factor of their block of Q that is updated as they come and go. */
export class Elbow {
  readonly rows: number[] = [];
  /** Row k of the lower triangle has k + 1 entries. */
  readonly #factor: Float64Array[] = [];
  readonly #entry: (i: number, j: number) => number;

  constructor(entry: (i: number, j: number) => number) {
    this.#entry = entry;
  }

  /** False, with nothing changed, if the block would be singular. */
  add(row: number): boolean {
    const square = this.#entry(row, row);
    const added = this.#forward(Float64Array.from(this.rows, (other) => this.#entry(row, other)));
    const pivot = square - dot(added, added);
    if (!(pivot > 1e-15 * square)) return false;
    this.rows.push(row);
    this.#factor.push(Float64Array.of(...added, Math.sqrt(pivot)));
    return true;
  }

  /** Deleting a row of the factor leaves one entry too many in each later one; Givens rotations clear them. */
  remove(row: number): void {
    const factor = this.#factor;
    const place = this.rows.indexOf(row);
    this.rows.splice(place, 1);
    factor.splice(place, 1);
    for (let k = place; k < factor.length; k++) {
      const length = Math.hypot(factor[k][k], factor[k][k + 1]);
      const [cos, sin] = [factor[k][k] / length, factor[k][k + 1] / length];
      for (let i = k; i < factor.length; i++) {
        const below = factor[i];
        const first = below[k];
        below[k] = cos * first + sin * below[k + 1];
        below[k + 1] = cos * below[k + 1] - sin * first;
      }
      factor[k] = factor[k].subarray(0, k + 1);
    }
  }

  /** The θ with Q_EE·θ = 1, in the order of `rows`. */
  direction(): Float64Array {
    const theta = this.#forward(new Float64Array(this.rows.length).fill(1));
    for (let k = theta.length - 1; k >= 0; k--) {
      const row = this.#factor[k];
      const value = theta[k] / row[k];
      theta[k] = value;
      for (let j = 0; j < k; j++) theta[j] -= value * row[j];
    }
    return theta;
  }

  #forward(x: Float64Array): Float64Array {
    for (let k = 0; k < x.length; k++) {
      const row = this.#factor[k];
      let rest = x[k];
      for (let j = 0; j < k; j++) rest -= row[j] * x[j];
      x[k] = rest / row[k];
    }
    return x;
  }
}
