import { type Steps, sum } from '@twinfold/core';
import {
  addScaled,
  cholesky,
  DenseMatrix,
  dot,
  filled,
  multiply,
  solveCholesky,
  solveCholeskyRows,
} from '@twinfold/linalg';
import type { Outcome } from '@twinfold/solvers';
import { edgeLaplacian, edgeSquares, type Unfolding } from './edges.ts';

/**
 * A point of the primal (K, and each edge's room below its upper and above its lower bound) or of the dual
 * (S = L(upper − lower) − C, and the multipliers of those bounds); or a direction for either.
 */
interface Point {
  matrix: DenseMatrix;
  upper: Float64Array;
  lower: Float64Array;
}

interface Pair {
  primal: Point;
  dual: Point;
}

const plus = (x: Float64Array, y: Float64Array, factor: number): Float64Array => addScaled(x.slice(), y, factor);

const move = ({ matrix, upper, lower }: Point, by: Point, step: number): Point => ({
  matrix: new DenseMatrix(matrix.rows, matrix.rows, plus(matrix.data, by.matrix.data, step)),
  upper: plus(upper, by.upper, step),
  lower: plus(lower, by.lower, step),
});

const gapOf = ({ primal, dual }: Pair): number =>
  dot(primal.matrix.data, dual.matrix.data) + dot(primal.upper, dual.upper) + dot(primal.lower, dual.lower);

/** The inner products K of the unfolded rows, by a primal-dual method with Mehrotra's corrector. */
export function* unfoldExactly(
  problem: Unfolding,
  tolerance: number,
  maxIterations: number,
): Steps<Outcome & { products: DenseMatrix }> {
  const { nodes, bounds, slack } = problem;
  const identity = DenseMatrix.fromFunction(nodes, nodes, (i, j) => Number(i === j));
  const room = bounds.map((bound) => (slack * bound) / 2);
  const unit = filled(bounds.length, nodes ** 2);
  // The objective C = I − (2/n)·11ᵀ rewards variance and punishes a mean, so K is centred without a constraint.
  const spring = edgeLaplacian(problem, unit);
  let point: Pair = {
    primal: { matrix: identity.scaleRows(filled(nodes, nodes)), upper: room, lower: room },
    dual: {
      matrix: DenseMatrix.fromFunction(nodes, nodes, (i, j) => spring.get(i, j) - identity.get(i, j) + 2 / nodes),
      upper: plus(unit, unit, 1),
      lower: unit,
    },
  };
  const system = new DenseMatrix(bounds.length, bounds.length);
  for (let iterations = 0; ; iterations++) {
    const { matrix: products, upper } = point.primal;
    const gap = gapOf(point);
    const relativeGap = gap / sum(products.diagonal());
    const miss = edgeSquares(problem, products).reduce(
      (most, square, e) => Math.max(most, Math.abs(bounds[e] - square - upper[e])),
      0,
    );
    const converged = relativeGap <= tolerance && miss <= Math.sqrt(tolerance) / 10;
    const next =
      converged || iterations === maxIterations ? undefined : yield* advance(problem, point, identity, system);
    if (!next) return { products, converged, iterations };
    point = next;
    yield iterations / (iterations + 10);
  }
}

/** One predictor and corrector; undefined once rounding makes a factorisation fail. */
function* advance(
  problem: Unfolding,
  point: Pair,
  identity: DenseMatrix,
  system: DenseMatrix,
): Steps<Pair | undefined> {
  const { nodes, bounds } = problem;
  const { matrix: K, upper: s, lower: r } = point.primal;
  const { matrix: S, upper: p, lower: q } = point.dual;
  const factorOfS = yield* cholesky.steps(S);
  if (!factorOfS) return undefined;
  const G = yield* solveCholeskyRows.steps(factorOfS, identity);
  const theta = s.map((_, e) => 1 / (p[e] / s[e] + q[e] / r[e]));
  fillSystem(problem, K, G, system);
  const factor = yield* cholesky.steps(system, theta);
  if (!factor) return undefined;

  const direction = function* (R: DenseMatrix, upperTarget: Float64Array, lowerTarget: Float64Array): Steps<Pair> {
    const g = s.map((_, e) => upperTarget[e] / s[e] - lowerTarget[e] / r[e] - p[e] + q[e]);
    const dw = solveCholesky(
      factor,
      edgeSquares(problem, R).map((square, e) => square + s[e] + theta[e] * g[e] - bounds[e]),
    );
    const dS = edgeLaplacian(problem, dw);
    const ds = theta.map((weight, e) => weight * (g[e] - dw[e]));
    const dq = q.map((_, e) => (lowerTarget[e] + q[e] * ds[e]) / r[e] - q[e]);
    const turn = yield* multiply.steps(yield* multiply.steps(K, dS), G);
    const dK = DenseMatrix.fromFunction(
      nodes,
      nodes,
      (i, j) => (R.get(i, j) + R.get(j, i) - turn.get(i, j) - turn.get(j, i)) / 2 - K.get(i, j),
    );
    return {
      primal: { matrix: dK, upper: ds, lower: ds.map((change) => -change) },
      dual: { matrix: dS, upper: plus(dq, dw, 1), lower: dq },
    };
  };
  const follow = function* ({ primal, dual }: Pair): Steps<Pair> {
    return { primal: yield* stepInside(point.primal, primal), dual: yield* stepInside(point.dual, dual) };
  };

  const none = new Float64Array(bounds.length);
  const predictor = yield* direction(new DenseMatrix(nodes, nodes), none, none);
  const gap = gapOf(point);
  const target = (Math.min(1, gapOf(yield* follow(predictor)) / gap) ** 2 * gap) / (nodes + 2 * bounds.length);
  const { primal, dual } = predictor;
  const second = yield* multiply.steps(yield* multiply.steps(primal.matrix, dual.matrix), G);
  const corrector = yield* direction(
    DenseMatrix.fromFunction(nodes, nodes, (i, j) => target * G.get(i, j) - second.get(i, j)),
    primal.upper.map((change, e) => target - change * dual.upper[e]),
    primal.lower.map((change, e) => target - change * dual.lower[e]),
  );
  return yield* follow(corrector);
}

/** The lower triangle of E(K) ∘ E(G), where E(A) holds (eᵢ − eⱼ)ᵀA(eₐ − e꜀) for every two edges. */
function fillSystem({ from, to }: Unfolding, K: DenseMatrix, G: DenseMatrix, system: DenseMatrix): void {
  for (let e = 0; e < from.length; e++) {
    const [k, g] = [K, G].map((A) => plus(A.row(from[e]), A.row(to[e]), -1));
    const row = system.row(e);
    for (let f = 0; f <= e; f++) row[f] = (k[from[f]] - k[to[f]]) * (g[from[f]] - g[to[f]]);
  }
}

/** Moves by the longest of the steps 1, 0.8, 0.8², … that stops a tenth short of the boundary. */
function* stepInside(point: Point, direction: Point): Steps<Point> {
  const positive = (value: number): boolean => value > 0;
  for (let step = 1; step > 1e-12; step *= 0.8) {
    const { matrix, upper, lower } = move(point, direction, step / 0.9);
    if (upper.every(positive) && lower.every(positive) && (yield* cholesky.steps(matrix)))
      return move(point, direction, step);
  }
  return point;
}
