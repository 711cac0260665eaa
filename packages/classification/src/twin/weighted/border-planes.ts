import { indicesWhere, pick } from '@twinfold/core';
import type { BinaryClass, BinaryProblem, FitContext } from '@twinfold/estimator';
import type { BoxQpSettings } from '@twinfold/solvers';
import { hingePlane } from '../core/hinge-plane.ts';
import { type Distance, fitPlanes, type PlanePair } from '../core/planes.ts';

/** For each row: how densely its class surrounds it, and whether (1) or not (0) it borders on the other class. */
export interface Surroundings {
  readonly density: Float64Array;
  readonly borders: Float64Array;
}

/** Planes that fit the dense part of their class, and are pushed away only from the other class's border. */
export async function borderPlanes(
  problem: BinaryProblem,
  { density, borders }: Surroundings,
  { penalty, ridgeOf }: { penalty: number; ridgeOf(own: BinaryClass): number },
  options: BoxQpSettings & { distance: Distance },
  context: FitContext,
): Promise<{ part: PlanePair; details: { rowWeights: Float64Array; marginRows: Int32Array } }> {
  const margin = borders.slice();
  for (const { members } of [problem.positive, problem.negative]) {
    // With no row to push it away, the other class's plane would be z = 0.
    if (!members.some((member) => margin[member])) for (const member of members) margin[member] = 1;
  }
  const part = await fitPlanes(problem, options, context, (design, own) => {
    const prices = pick(margin, problem.opponentOf(own).members).map((kept) => kept * penalty);
    return hingePlane(
      design,
      own,
      { penalty: prices, ridge: ridgeOf(own), weights: pick(density, own.members) },
      options,
    );
  });
  return {
    part,
    details: {
      rowWeights: density,
      marginRows: pick(
        problem.rows,
        indicesWhere(margin, (kept) => kept > 0),
      ),
    },
  };
}
