import { type Random, range, type Steps } from '@twinfold/core';
import { type DenseMatrix, multiply } from '@twinfold/linalg';
import type { Outcome } from '@twinfold/solvers';

/** Minimise ½‖T‖² + c Σ hingeᵢ(base + Z·T·R), where coupling = RᵀR. With several columns the hinge is Crammer and Singer's. */
export interface HingeProblem {
  Z: DenseMatrix;
  coupling: DenseMatrix;
  base?: DenseMatrix;
  /** ±1 in a single column, or one-hot. */
  targets: DenseMatrix;
  c: number;
}

const MOST_SWEEPS = 10000;

/** Dual coordinate descent, a row at a time, from the `multipliers` A, which it updates. The answer is Tᵀ = R·totals, with totals = AᵀZ. */
export function* solveHinge(
  { Z, coupling, base, targets, c }: HingeProblem,
  multipliers: DenseMatrix,
  tolerance: number,
  random: Random,
): Steps<Outcome & { totals: DenseMatrix }> {
  const [width, count] = [Z.columns, targets.columns];
  const norms = Z.squaredRowNorms();
  // The gradient of row i is base + zᵢ·normalsᵀ − targets, with normals = coupling·totals.
  const normals = multiply(coupling, yield* multiply.steps(multipliers.transpose(), Z)).data;
  const [gradient, moves] = [new Float64Array(count), new Float64Array(count)];
  const [z, alpha, wanted, phi] = [Z.data, multipliers.data, targets.data, coupling.data];

  /** Returns the row's gap before its step. */
  function stepSigned(i: number): number {
    const [share, slope] = [wanted[i] * alpha[i], wanted[i] * gradient[0]];
    const gap = (share <= 0 && slope > 0) || (share >= c && slope < 0) ? 0 : Math.abs(slope);
    if (gap <= tolerance) return gap;
    const next = wanted[i] * Math.min(c, Math.max(0, share - slope / Math.max(norms[i] * phi[0], 1e-12)));
    moves[0] = next - alpha[i];
    alpha[i] = next;
    return gap;
  }

  function stepPairs(i: number): number {
    const at = i * count;
    let first = 0;
    for (let repeat = 0; repeat < 10 * count; repeat++) {
      let [down, up] = [0, -1];
      for (let k = 0; k < count; k++) {
        if (gradient[k] > gradient[down]) down = k;
        if (alpha[at + k] < c * wanted[at + k] && (up < 0 || gradient[k] < gradient[up])) up = k;
      }
      const gap = gradient[down] - gradient[up];
      if (repeat === 0) first = gap;
      if (!(gap > tolerance)) break;
      const room = c * wanted[at + up] - alpha[at + up];
      const curvature = norms[i] * (phi[down * count + down] + phi[up * count + up] - 2 * phi[down * count + up]);
      const length = Math.min(gap / Math.max(curvature, 1e-12), room);
      alpha[at + down] -= length;
      alpha[at + up] = length === room ? c * wanted[at + up] : alpha[at + up] + length;
      moves[down] -= length;
      moves[up] += length;
      for (let k = 0; k < count; k++) gradient[k] += length * norms[i] * (phi[up * count + k] - phi[down * count + k]);
    }
    return first;
  }

  function visit(i: number): number {
    for (let k = 0; k < count; k++) {
      let total = (base ? base.data[i * count + k] : 0) - wanted[i * count + k];
      for (let j = 0; j < width; j++) total += z[i * width + j] * normals[k * width + j];
      gradient[k] = total;
      moves[k] = 0;
    }
    const gap = count === 1 ? stepSigned(i) : stepPairs(i);
    for (let k = 0; gap > tolerance && k < count; k++) {
      let pull = 0;
      for (let other = 0; other < count; other++) pull += phi[k * count + other] * moves[other];
      for (let j = 0; pull !== 0 && j < width; j++) normals[k * width + j] += pull * z[i * width + j];
    }
    return gap;
  }

  const order = range(Z.rows).filter((i) => norms[i] > 0);
  let [active, visits, converged] = [order.length, 0, false];
  // Rows without a gap are left out until the others settle. A sweep is as many visits as there are rows.
  for (let passes = 0; !converged && visits < MOST_SWEEPS * Z.rows; passes++) {
    if (passes % 50 === 0) active = order.length;
    const whole = active === order.length;
    random.shuffle(order.subarray(0, active));
    let violated = false;
    for (let k = 0; k < active; ) {
      const row = order[k];
      const gap = visit(row);
      violated ||= gap > tolerance;
      if (++visits % 1024 === 0) yield;
      if (gap > 0) k++;
      else {
        order[k] = order[--active];
        order[active] = row;
      }
    }
    converged = whole && !violated;
    if (!violated) active = order.length;
  }
  return {
    totals: yield* multiply.steps(multipliers.transpose(), Z),
    converged,
    iterations: Math.ceil(visits / Z.rows),
  };
}

/** Σ hingeᵢ(values) */
export function hingeLoss(values: DenseMatrix, targets: DenseMatrix): number {
  let total = 0;
  for (let i = 0; i < values.rows; i++) {
    const [row, wanted] = [values.row(i), targets.row(i)];
    const own = wanted.indexOf(1);
    const margin =
      row.length === 1
        ? wanted[0] * row[0]
        : row.reduce((least, value, k) => (k === own ? least : Math.min(least, row[own] - value)), Infinity);
    total += Math.max(0, 1 - margin);
  }
  return total;
}
