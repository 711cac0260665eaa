import { sum } from '@twinfold/core';
import type { FitContext } from '@twinfold/estimator';
import { columnProducts, DenseMatrix, ridgedCholesky, solveCholesky } from '@twinfold/linalg';
import { type Split, splitMemberships } from './shape.ts';

interface SplitOptions {
  c1: number;
  c2: number;
  c3: number;
  tolerance: number;
  maxIterations: number;
}

export const sideOf = (membership: number): number => (membership >= 0.5 ? 0 : 1);

export const usesBothSides = (memberships: Float64Array): boolean =>
  memberships.some((membership) => sideOf(membership) !== sideOf(memberships[0]));

/** Refits the two sides and the memberships in turn. A fit that leaves a side empty is not taken. */
export async function fitSplit(
  features: DenseMatrix,
  start: Float64Array,
  options: SplitOptions,
  context: FitContext,
): Promise<{ split?: Split; memberships: Float64Array }> {
  const design = features.appendColumn(1);
  let kept: { split?: Split; memberships: Float64Array } = { memberships: start };
  let converged = false;
  let iterations = 0;
  while (!converged && iterations < options.maxIterations) {
    const previous = kept.memberships;
    const sides = [
      await fitSide(design, previous, 0, options, context),
      await fitSide(design, previous, 1, options, context),
    ];
    const split = {
      planes: DenseMatrix.fromRows(sides.map(({ plane }) => plane)),
      centers: DenseMatrix.fromRows(sides.map(({ center }) => center)),
    };
    const memberships = splitMemberships(features, split, options.c2);
    iterations++;
    converged = !usesBothSides(memberships);
    if (converged) break;
    converged = sum(memberships.map((f, i) => (f - previous[i]) ** 2)) / previous.length < options.tolerance;
    kept = { split, memberships };
    await context.monitor.checkpoint();
  }
  context.report.record({ converged, iterations }, 'A split of the tree');
  return kept;
}

/** With p the memberships of this side and t = ∓1: min ½ Σ_own p²(Eu)² + (c1/2) Σ_other p²(Eu − t)² + (c3/2)‖u‖². */
async function fitSide(
  design: DenseMatrix,
  memberships: Float64Array,
  side: number,
  { c1, c3 }: SplitOptions,
  { monitor }: FitContext,
): Promise<{ plane: Float64Array; center: Float64Array }> {
  const square = (f: number): number => (side === 0 ? f : 1 - f) ** 2;
  const own = memberships.map((f) => (sideOf(f) === side ? square(f) : 0));
  const other = memberships.map((f) => (sideOf(f) === side ? 0 : c1 * square(f)));
  const products = await monitor.run(
    columnProducts,
    design,
    own.map((weight, i) => weight + other[i]),
  );
  const { factor } = await monitor.run(ridgedCholesky, products, c3);
  const totals = design.combineRows(own);
  return {
    plane: solveCholesky(factor, design.combineRows(other)).map((entry) => (side === 0 ? -entry : entry)),
    center: totals.slice(0, -1).map((total) => total / totals[totals.length - 1]),
  };
}
