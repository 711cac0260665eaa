import { sum } from '@twinfold/core';
import { type AnyMatrix, addScaled, dot } from '@twinfold/linalg';

/**
 * Linear functions w·(x − mean) + b, each held as the list [w, b]. Centring spares L-BFGS many steps and makes its path
 * independent of the origin. It is implicit, so sparse rows stay sparse.
 */
export class CentredRows {
  readonly size: number;
  readonly #rows: AnyMatrix;
  readonly #means: Float64Array;

  constructor(rows: AnyMatrix) {
    this.size = rows.columns + 1;
    this.#rows = rows;
    this.#means = rows.columnMeans();
  }

  /** The same function as weights·x + offset. */
  plane(parameters: Float64Array): { weights: Float64Array; offset: number } {
    const weights = parameters.subarray(0, -1);
    return { weights, offset: parameters[weights.length] - dot(weights, this.#means) };
  }

  values(parameters: Float64Array): Float64Array {
    const { weights, offset } = this.plane(parameters);
    const values = this.#rows.multiplyVector(weights);
    for (let i = 0; i < values.length; i++) values[i] += offset;
    return values;
  }

  /** Writes the gradient of Σ slopesᵢ·f(xᵢ) + (decay/2)‖w‖². */
  writeGradient(parameters: Float64Array, slopes: Float64Array, decay: number, gradient: Float64Array): void {
    const total = sum(slopes);
    const onWeights = addScaled(this.#rows.combineRows(slopes), this.#means, -total);
    gradient.set(addScaled(onWeights, parameters.subarray(0, -1), decay));
    gradient[onWeights.length] = total;
  }
}
