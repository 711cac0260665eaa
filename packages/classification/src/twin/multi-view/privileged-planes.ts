import { range, sum } from '@twinfold/core';
import { CsrMatrix, concatenate, type DenseMatrix, dot, filled } from '@twinfold/linalg';
import { type BoxQpSettings, solveBoxQp } from '@twinfold/solvers';
import type { TwinDesign } from '../core/design.ts';
import { planeDual } from '../core/dual.ts';
import { hessianFactor, hessianProduct } from '../core/hessian.ts';
import { classDegrees, facingRows } from '../core/neighbors.ts';

type Settings = BoxQpSettings &
  Record<'cA' | 'cB' | 'viewWeight' | 'neighbors' | 'ridge' | 'tolerance' | 'maxRounds', number> & {
    coupling?: number;
  };

/** For one view: a factor of its dual matrix, and each kept row's place in it, or −1 if only the other view keeps the row. */
interface ViewRows {
  readonly factor: DenseMatrix;
  readonly places: Int32Array;
}

/**
 * The six blocks of dual variables: α (a row's own margin), λ (the other view's margin) and β (slack ≥ 0), for each view.
 * Each adds to the slack price r of `view`, and `sign` times itself to the θ of view `moves`.
 */
const BLOCKS = [0, 1].flatMap((view) => [
  { view, moves: view, sign: 1 },
  { view, moves: 1 - view, sign: -1 },
  { view, moves: view, sign: 0 },
]);

/** A sparse factor of the whole dual's matrix: the columns of the two views, then two for each row, where `root`·`root`ᵀ = S⁻¹. */
function dualFactor(views: ViewRows[], root: number[][]): CsrMatrix {
  const kept = views[0].places.length;
  const lefts = [0, views[0].factor.columns, views[0].factor.columns + views[1].factor.columns];
  const room = views.reduce((total, { factor }) => total + 2 * factor.data.length, 12 * kept);
  const [starts, indices, values] = [new Int32Array(6 * kept + 1), new Int32Array(room), new Float64Array(room)];
  let [row, count] = [0, 0];
  const append = (left: number, entries: ArrayLike<number>, sign: number): void => {
    for (let j = 0; j < entries.length; j++) {
      if (entries[j] === 0) continue;
      indices[count] = left + j;
      values[count++] = sign * entries[j];
    }
  };
  for (const { view, moves, sign } of BLOCKS) {
    const { factor, places } = views[moves];
    for (let j = 0; j < kept; j++) {
      if (sign !== 0 && places[j] >= 0) append(lefts[moves], factor.row(places[j]), sign);
      append(lefts[2] + 2 * j, root[view], 1);
      starts[++row] = count;
    }
  }
  return new CsrMatrix(6 * kept, lefts[2] + 2 * kept, starts, indices.subarray(0, count), values.subarray(0, count));
}

/**
 * The planes of one side in both views. The product of slacks is not convex, so each round adds (τ/2)‖ξ − ξ̄‖² around
 * the last slacks ξ̄, and solves that QP through its dual. With S = [[τ, coupling], [coupling, τ]] and p = c − τξ̄:
 *
 *     min Σ_views (½θᵀHθ − f·α) + ½ Σ_rows (r − p)ᵀS⁻¹(r − p),   θ = α − the other view's λ,   r = α + λ + β
 */
export async function privilegedPlanes(
  designs: TwinDesign[],
  side: 'positive' | 'negative',
  settings: Settings,
): Promise<{ planes: Float64Array[]; objective: number }> {
  const { cA, cB, coupling = 0.1 * Math.min(cA, cB), neighbors, ridge } = settings;
  const { context } = designs[0];
  const duals = [];
  for (const [view, design] of designs.entries()) {
    const { problem } = design;
    const own = problem[side];
    const weights = (await classDegrees(problem, own, neighbors, context)).map(
      (degree) => degree * (view ? settings.viewWeight : 1),
    );
    const facing = await facingRows(problem, own, problem.opponentOf(own), neighbors, context);
    const dual = await planeDual(design, own, { ridge, weights }, facing);
    duals.push({ ...dual, facing, factor: await context.monitor.finish(hessianFactor(dual.hessian)) });
  }
  const keptRows = Int32Array.from(new Set(duals.flatMap(({ facing }) => Array.from(facing)))).sort();
  const kept = keptRows.length;
  const views = duals.map((dual) => {
    const placeOf = new Map(Array.from(dual.facing, (row, place) => [row, place]));
    const places = keptRows.map((row) => placeOf.get(row) ?? -1);
    return {
      ...dual,
      places,
      own: range(kept).filter((j) => places[j] >= 0),
      flags: Float64Array.from(places, (place) => Number(place >= 0)),
    };
  });

  const tau = 2 * coupling + 0.1 * Math.min(cA, cB);
  const [diagonal, cross] = [tau, -coupling].map((entry) => entry / (tau ** 2 - coupling ** 2));
  const factor = dualFactor(views, [
    [Math.sqrt(diagonal), 0],
    [cross / Math.sqrt(diagonal), 1 / Math.sqrt(tau)],
  ]);
  const subject = `The planes of ${designs[0].problem[side].name}`;
  let slacks = views.map(() => filled(kept, 0.5));
  let start: Float64Array | undefined;
  for (let round = 1; ; round++) {
    await context.monitor.checkpoint();
    const prices = slacks.map((slack, view) => slack.map((entry) => (view ? cB : cA) - tau * entry));
    const linear = concatenate(
      Float64Array,
      BLOCKS.map(({ view, sign }) =>
        prices[view].map(
          (price, j) => -diagonal * price - cross * prices[1 - view][j] - (sign > 0 ? views[view].flags[j] : 0),
        ),
      ),
    );
    const solution = await solveBoxQp(
      { hessian: { factor }, linear },
      { ...settings, start, monitor: context.monitor },
    );
    const { x } = solution;
    const thetas = views.map(({ own }, view) =>
      Float64Array.from(own, (j) => x[3 * view * kept + j] - x[(3 * (1 - view) + 1) * kept + j]),
    );
    const products = views.map(({ hessian }, view) => hessianProduct(hessian, thetas[view]));
    const margins = views.map(({ places }, view) =>
      Float64Array.from(places, (place) => (place < 0 ? 0 : products[view][place])),
    );
    const next = views.map(({ flags }, view) =>
      flags.map((flag, j) => Math.max(0, flag - margins[view][j], margins[1 - view][j])),
    );
    const enough = Math.max(10 * settings.tolerance, 1e-6);
    const converged = next.every((slack, view) =>
      slack.every((entry, j) => Math.abs(entry - slacks[view][j]) <= enough),
    );
    [slacks, start] = [next, x];
    if (!converged && round < settings.maxRounds) {
      // A round that stopped short is made good by the next, so only the last one's outcome counts.
      context.report.record({ converged: true, iterations: solution.iterations });
      continue;
    }
    context.report.record(solution, subject);
    if (!converged)
      context.report.record({ converged, iterations: round }, `${subject}, in their outer loop,`, 'maxRounds');
    const loss = cA * sum(next[0]) + cB * sum(next[1]) + coupling * dot(next[0], next[1]);
    return {
      planes: views.map(({ plane }, view) => plane(thetas[view])),
      objective: (dot(thetas[0], products[0]) + dot(thetas[1], products[1])) / 2 + loss,
    };
  }
}
