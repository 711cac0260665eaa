// The dual of the relaxation: max 2Σα − Σd subject to S = V_Iᵀ diag(d) V_I − Vᵀ diag(α) K diag(α) V ⪰ 0, 0 ≤ α ≤ c and d ≥ 0.
// A point is the list [α, d]. For falling μ, Newton's method minimises
// ψ = (Σd − 2Σα)/μ − n·log det S − Σ log α − Σ log(c − α) − Σ log d.
// Without the weight n and a large first μ the iterates crawl along the curved boundary.
import { type Monitor, sum, TwinfoldError } from '@twinfold/core';
import {
  type AnyMatrix,
  addScaled,
  cholesky,
  columnProducts,
  DenseMatrix,
  dot,
  filled,
  generalizedEigen,
  multiply,
  multiplyTransposed,
  ridgedCholesky,
  rowProducts,
  solveCholesky,
  solveLowerRows,
} from '@twinfold/linalg';
import type { Outcome } from '@twinfold/solvers';

export interface Relaxation {
  gram: DenseMatrix;
  /** V, whose span holds the labellings. */
  span: AnyMatrix;
  /** I, the rows whose diagonal entry of Γ is at most 1. The first is a labelled one. */
  bounded: Int32Array;
  c: number;
}

export interface RelaxedLabels extends Outcome {
  /** The column of Γ at the first bounded row. */
  column: Float64Array;
  objective: number;
}

interface Point {
  x: Float64Array;
  /** N = K diag(α) V. */
  pulled: DenseMatrix;
  /** Of S. */
  factor: DenseMatrix;
  objective: number;
  /** ψ + objective/μ. */
  barrier: number;
}

/** Below this squared Newton decrement a full step is safe, and a stage before the last may end. */
const CENTRED = 0.1;
const SHORTEST_STEP = 2 ** -40;

export async function solveRelaxation(
  problem: Relaxation,
  { tolerance, maxIterations }: { tolerance: number; maxIterations: number },
  monitor: Monitor,
): Promise<RelaxedLabels> {
  const { gram, span, bounded, c } = problem;
  const n = gram.rows;
  const gapPerMu = n * span.columns + 2 * n + bounded.length;
  const hessian = new DenseMatrix(n + bounded.length, n + bounded.length);
  let point = await startingPoint(problem, monitor);
  let newton = await newtonSystem(problem, point, hessian, monitor);
  let mu = c / n;
  let iterations = 0;
  let converged = false;
  while (true) {
    const gapShare = (mu * gapPerMu) / (tolerance * Math.max(1, point.objective));
    await monitor.checkpoint(Math.min(1, Math.log(c / n / mu) / Math.log(1 + (gapShare * c) / n / mu)));
    const { step, decrement } = newton(mu);
    if (decrement < (gapShare <= 1 ? 1e-6 : CENTRED)) {
      converged = gapShare <= 1;
      if (converged) break;
      mu /= 4;
      continue;
    }
    const next = iterations < maxIterations && (await lineSearch(problem, point, step, decrement, mu, monitor));
    if (!next) break;
    point = next;
    newton = await newtonSystem(problem, point, hessian, monitor);
    iterations++;
  }
  // Γ = μ·n·V S⁻¹Vᵀ
  const anchor = span.selectRows([bounded[0]]).toDense().data;
  const column = span.multiplyVector(solveCholesky(point.factor, anchor)).map((entry) => mu * n * entry);
  return { column, objective: point.objective, converged, iterations };
}

/** N, and Vᵀ diag(α) N. */
async function pull({ gram, span }: Relaxation, alpha: Float64Array, monitor: Monitor): Promise<DenseMatrix[]> {
  const across = span.scaleRows(alpha).transpose();
  const pulled = (await monitor.run(multiply, across, gram)).transpose();
  return [pulled, await monitor.run(multiply, across, pulled)];
}

/** The point at x, if that is strictly feasible. */
async function visit(problem: Relaxation, x: Float64Array, monitor: Monitor): Promise<Point | undefined> {
  const { gram, span, bounded, c } = problem;
  const [alpha, d] = [x.subarray(0, gram.rows), x.subarray(gram.rows)];
  if (!x.every((entry) => entry > 0) || alpha.some((entry) => entry >= c)) return undefined;
  const [pulled, quadratic] = await pull(problem, alpha, monitor);
  const slack = await monitor.run(columnProducts, span.selectRows(bounded), d);
  addScaled(slack.data, quadratic.data, -1);
  const factor = await monitor.run(cholesky, slack);
  if (!factor) return undefined;
  const logs = (values: Float64Array): number => sum(values.map(Math.log));
  const barrier = -2 * gram.rows * logs(factor.diagonal()) - logs(x) - logs(alpha.map((entry) => c - entry));
  return { x, pulled, factor, objective: 2 * sum(alpha) - sum(d), barrier };
}

async function startingPoint(problem: Relaxation, monitor: Monitor): Promise<Point> {
  const { gram, span, bounded, c } = problem;
  let alpha = c / 2;
  for (let i = 0; i < gram.rows; i++) alpha = Math.min(alpha, 1 / sum(gram.row(i).map(Math.abs)));
  const x = filled(gram.rows + bounded.length, alpha);
  const [, quadratic] = await pull(problem, x.subarray(0, gram.rows), monitor);
  const mass = await monitor.run(columnProducts, span.selectRows(bounded));
  const [largest] = (await monitor.run(generalizedEigen, quadratic, mass, { count: 1 })).values;
  for (let d = largest > 0 ? 2 * largest : 1; d < Infinity; d *= 2) {
    const point = await visit(problem, x.fill(d, gram.rows), monitor);
    if (point) return point;
  }
  throw new TwinfoldError('numerical-failure', 'The kernel overflows. Standardise the columns.');
}

/** Factors the Hessian of ψ, which does not depend on μ; the result gives the step for any μ. */
async function newtonSystem(
  { gram, span, bounded, c }: Relaxation,
  { x, pulled, factor }: Point,
  hessian: DenseMatrix,
  monitor: Monitor,
): Promise<(mu: number) => { step: Float64Array; decrement: number }> {
  const n = gram.rows;
  const size = x.length;
  const whiteSpan = await monitor.run(solveLowerRows, factor, span.toDense());
  const whitePulled = await monitor.run(solveLowerRows, factor, pulled);
  // G = V S⁻¹Vᵀ, P = N S⁻¹Vᵀ and Q = N S⁻¹Nᵀ
  const G = (await monitor.run(rowProducts, whiteSpan)).data;
  const P = (await monitor.run(multiplyTransposed, whitePulled, whiteSpan)).data;
  const Q = (await monitor.run(rowProducts, whitePulled)).data;
  const H = hessian.data;
  const K = gram.data;
  const slopes = new Float64Array(size);
  for (let i = 0; i < n; i++) {
    for (let j = 0, at = i * n; j <= i; j++, at++)
      H[i * size + j] = 2 * n * (G[at] * (Q[at] + K[at]) + P[at] * P[j * n + i]);
    H[i * size + i] += 1 / x[i] ** 2 + 1 / (c - x[i]) ** 2;
    slopes[i] = 2 * n * P[i * n + i] - 1 / x[i] + 1 / (c - x[i]);
  }
  for (const [place, row] of bounded.entries()) {
    const i = n + place;
    for (let j = 0; j < n; j++) H[i * size + j] = -2 * n * G[row * n + j] * P[j * n + row];
    for (let j = 0; j <= place; j++) H[i * size + n + j] = n * G[row * n + bounded[j]] ** 2;
    H[i * size + i] += 1 / x[i] ** 2;
    slopes[i] = -n * G[row * n + row] - 1 / x[i];
  }
  // With a unit diagonal, any ridge that rounding calls for is relative to each variable's own curvature.
  const scales = hessian.diagonal().map((entry) => 1 / Math.sqrt(entry));
  for (let i = 0; i < size; i++) for (let j = 0; j <= i; j++) H[i * size + j] *= scales[i] * scales[j];
  const { factor: curvature } = await monitor.run(ridgedCholesky, hessian, 0);
  return (mu) => {
    const descent = slopes.map((slope, i) => -scales[i] * (slope + (i < n ? -2 : 1) / mu));
    const solved = solveCholesky(curvature, descent);
    return { step: solved.map((entry, i) => entry * scales[i]), decrement: dot(descent, solved) };
  };
}

async function lineSearch(
  problem: Relaxation,
  from: Point,
  step: Float64Array,
  decrement: number,
  mu: number,
  monitor: Monitor,
): Promise<Point | undefined> {
  for (let length = 1; length >= SHORTEST_STEP; length /= 2) {
    const point = await visit(problem, addScaled(from.x.slice(), step, length), monitor);
    if (!point) continue;
    const fall = from.barrier - point.barrier + (point.objective - from.objective) / mu;
    if (decrement < CENTRED || fall >= 0.1 * length * decrement) return point;
  }
  return undefined;
}
