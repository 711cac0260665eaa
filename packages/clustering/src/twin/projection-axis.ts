import { sum } from '@twinfold/core';
import {
  type DenseMatrix,
  dot,
  type Eigenpairs,
  filled,
  generalizedEigen,
  norm,
  ridgedCholesky,
  solveCholesky,
  solveLowerRows,
  solveLowerTransposed,
} from '@twinfold/linalg';
import type { FeatureSpace } from '../core/space.ts';
import { firstSigns, hingeSolver, settleSigns } from './sides.ts';

/** One cluster's problem, in the coordinates that the earlier axes leave. */
export interface AxisProblem {
  /** S, of the cluster's own rows. */
  scatter: DenseMatrix;
  /** M = ΦᵀΦ, of all rows and not centred. */
  moments: DenseMatrix;
  /** B: the other rows minus the cluster's mean. */
  others: DenseMatrix;
}

export interface AxisPenalties {
  c1: number;
  c2: number;
  c3: number;
}

/** With N = I + c1·S: min ½wᵀNw + c2·Σ max(0, 1 − |Bⱼw|) + (c3/2)·|wᵀMw − 1|. */
export async function projectionAxis(
  space: FeatureSpace,
  { scatter, moments, others }: AxisProblem,
  { c1, c2, c3 }: AxisPenalties,
): Promise<Float64Array> {
  const { monitor } = space.context;
  const weighted = scatter.scaleRows(filled(scatter.rows, c1));
  const outer = weighted.clone();
  for (let at = 0; at < outer.data.length; at++) outer.data[at] += c3 * moments.data[at];
  const { factor, ridge } = await monitor.run(ridgedCholesky, outer, 1);
  for (let i = 0; i < weighted.rows; i++) weighted.data[i * (weighted.rows + 1)] += ridge;

  let hinge: ReturnType<typeof hingeSolver> | undefined;
  let pairs: Eigenpairs | undefined;
  const solve = async (signs: Float64Array): Promise<Float64Array> => {
    // The optimum has wᵀMw ≥ 1 exactly when it would with every hinge active. The problem is then a box QP.
    const pull = others.combineRows(signs).map((entry) => c2 * entry);
    const trial = solveCholesky(factor, pull);
    if (dot(trial, moments.multiplyVector(trial)) >= 1) {
      hinge ??= hingeSolver(space, await monitor.run(solveLowerRows, factor, others), c2);
      return solveLowerTransposed(factor, await hinge(signs));
    }
    pairs ??= await monitor.run(generalizedEigen, moments, weighted);
    return withinEllipsoid(pairs, pull, c3);
  };
  const project = (axis: Float64Array): Float64Array => others.multiplyVector(axis);
  const signs = await firstSigns(space, { count: space.features.rows - others.rows, scatter }, project);
  return settleSigns(space, signs, solve, project);
}

/**
 * The optimum where wᵀMw ≤ 1 and every hinge is active: a trust-region problem. With MV = NV·diag(e), γ = Vᵀ·pull and
 * r = e/e₁, it is w = Σ Vᵢγᵢ/(1 − rᵢ + t·rᵢ), where t makes wᵀMw = 1 or is at its bound 1 − c3·e₁.
 */
function withinEllipsoid({ values, vectors }: Eigenpairs, pull: Float64Array, c3: number): Float64Array {
  const e = values.map((value) => Math.max(0, value));
  const r = e.map((value) => value / e[0]);
  const gamma = vectors.multiplyVector(pull);
  gamma[0] = (gamma[0] < 0 ? -1 : 1) * Math.max(Math.abs(gamma[0]), 1e-12 * (1 + norm(gamma)));
  const divisor = (i: number, t: number): number => 1 - r[i] + t * r[i];
  let t = Math.abs(gamma[0]) * Math.sqrt(e[0]);
  for (let steps = 0, step = Infinity; steps < 100 && Math.abs(step) >= 1e-12 * t; steps++) {
    const terms = e.map((value, i) => value * (gamma[i] / divisor(i, t)) ** 2);
    const size = sum(terms);
    step = ((Math.sqrt(size) - 1) * size) / sum(terms.map((term, i) => (term * r[i]) / divisor(i, t)));
    t += step;
  }
  t = Math.max(t, 1 - c3 * e[0]);
  return vectors.combineRows(gamma.map((entry, i) => entry / divisor(i, t)));
}
