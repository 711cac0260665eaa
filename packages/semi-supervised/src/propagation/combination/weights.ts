// Minimises d(α) = tr Tᵀ(I + Σ αₖLₖ)⁻¹T with 0 ≤ αₖ ≤ c0 and Σ αₖ = c, by projected Newton steps.
import { range } from '@twinfold/core';
import type { FitContext } from '@twinfold/estimator';
import { connectedComponents } from '@twinfold/graphs';
import { addScaled, type CsrMatrix, DenseMatrix, dot, filled, multiply } from '@twinfold/linalg';
import { solveSmo } from '@twinfold/solvers';
import { MOST_STEPS, smoothingSystem } from '../core/smoothing.ts';
import { solveOnRows } from '../core/solve.ts';

interface Settings {
  c: number;
  c0: number;
  tolerance: number;
  maxIterations: number;
}

interface Point {
  weights: Float64Array;
  scores: DenseMatrix;
  objective: number;
  solve(B: DenseMatrix): Promise<DenseMatrix>;
}

export async function weighGraphs(
  laplacians: readonly CsrMatrix[],
  targets: DenseMatrix,
  { c, c0, tolerance, maxIterations }: Settings,
  { monitor, report }: FitContext,
): Promise<Float64Array> {
  const m = laplacians.length;
  const equal = filled(m, Math.min(c0, c / m));
  if (m === 1 || m * c0 <= c) return equal;
  const { order } = connectedComponents(smoothingSystem(laplacians, equal).coupling);
  const placeOf = range(order.length).sort((i, j) => order[i] - order[j]);
  const stopping = { tolerance: Math.max(1e-15, tolerance / 100), maxIterations: MOST_STEPS };
  const visit = async (weights: Float64Array): Promise<Point> => {
    const system = smoothingSystem(laplacians, weights);
    const solve = async (B: DenseMatrix): Promise<DenseMatrix> => {
      const block = B.selectRows(order);
      const outcome = await monitor.finish(solveOnRows(system, order, block, stopping));
      if (!outcome.converged) report.record(outcome, 'The propagation', 'tolerance');
      return block.selectRows(placeOf);
    };
    const scores = await solve(targets);
    return { weights, scores, solve, objective: dot(targets.data, scores.data) };
  };

  let point = await visit(equal);
  for (let iterations = 0; ; iterations++) {
    const { weights, scores, objective } = point;
    const pulls = laplacians.map((L) => multiply(L, scores));
    // Both derivatives are divided by the objective, so that every tolerance is relative.
    const roughness = Float64Array.from(pulls, (pull) => dot(scores.data, pull.data) / objective);
    const gap = Math.max(0, bestCorner(roughness, c, c0) - dot(roughness, weights));
    const finish = (): Float64Array => {
      report.record({ converged: gap <= tolerance, iterations, kktViolation: gap }, 'The search for the weights');
      return weights;
    };
    if (gap <= tolerance || iterations === maxIterations) return finish();
    const hessian = await curvature(pulls, point);
    const linear = addScaled(hessian.multiplyVector(weights), roughness, 1).map((entry) => -entry);
    const { x } = await solveSmo(
      { matrix: hessian, linear, upper: c0 },
      { start: weights, tolerance: tolerance / (100 * c), maxIterations: MOST_STEPS, monitor },
    );
    const step = addScaled(x, weights, -1);
    for (let length = 1; point.weights === weights; length /= 2) {
      if (length < 1e-9) return finish();
      const next = await visit(weights.map((weight, k) => Math.max(0, Math.min(c0, weight + length * step[k]))));
      if (next.objective <= objective * (1 - 1e-4 * length * dot(roughness, step) + 1e-11)) point = next;
    }
    await monitor.checkpoint(1 - 2 ** -(iterations + 1));
  }
}

/** The most that roughness·α can be: the roughest graphs get c0 each, until c is used up. */
function bestCorner(roughness: Float64Array, c: number, c0: number): number {
  return roughness
    .toSorted((a, b) => b - a)
    .reduce((total, value, rank) => total + value * Math.max(0, Math.min(c0, c - rank * c0)), 0);
}

async function curvature(pulls: readonly DenseMatrix[], { solve, objective }: Point): Promise<DenseMatrix> {
  const solved: DenseMatrix[] = [];
  for (const pull of pulls) solved.push(await solve(pull));
  const half = DenseMatrix.fromFunction(
    pulls.length,
    pulls.length,
    (j, k) => dot(pulls[j].data, solved[k].data) / objective,
  );
  const ridge = 2e-10 * half.diagonal().reduce((total, entry) => total + entry);
  return DenseMatrix.fromFunction(
    half.rows,
    half.rows,
    (j, k) => half.get(j, k) + half.get(k, j) + (j === k ? ridge : 0),
  );
}
