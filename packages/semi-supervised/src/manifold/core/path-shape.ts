import { describeValue, TwinfoldError } from '@twinfold/core';
import {
  type Expansion,
  evaluateExpansion,
  expansionSchema,
  type ModelHandle,
  type SemiSupervisedModel,
  type Shape,
  stored,
} from '@twinfold/estimator';
import { bestColumns, signedScores } from '@twinfold/estimator/internal';
import type { AnyMatrix, DenseMatrix } from '@twinfold/linalg';
import * as v from 'valibot';

/** The models of all points of a path, of which one answers queries. */
export interface ExpansionPath {
  /** The functions of the first point, then those of the second, and so on. */
  expansion: Expansion;
  /** The training rows, which `at` labels again, where they are not the support. */
  rows?: AnyMatrix;
  points: number;
  current: number;
}

export interface PathDetails {
  objective: number;
  pathObjectives: number[];
  /** For each point, how many dual variables were fixed at 0 and at 1 before solving, summed over the classes. */
  screened: number[][];
}

export interface PathAccess {
  /** The model at this position of `path`, from 0. */
  at(position: number): SemiSupervisedModel<string | number, PathDetails> & PathAccess;
}

function scores({ expansion, points, current }: ExpansionPath, query: AnyMatrix): DenseMatrix {
  const count = expansion.offsets.length / points;
  const span = [current * count, (current + 1) * count] as const;
  const weights = expansion.weights.sliceRows(...span);
  return signedScores(
    evaluateExpansion({ ...expansion, weights, offsets: expansion.offsets.subarray(...span) }, query),
  );
}

export const pathShape: Shape<ExpansionPath> = {
  schema: v.pipe(
    v.object({
      expansion: expansionSchema,
      rows: v.optional(stored.matrix),
      points: stored.count,
      current: stored.count,
    }),
    v.check(
      ({ expansion, rows, points, current }) =>
        current < points && expansion.offsets.length % points === 0 && !!(rows ?? expansion.support),
    ),
  ),
  scores,
};

export function pathAccess(model: ModelHandle<ExpansionPath, PathDetails>): PathAccess {
  return {
    at(current) {
      const { state: last, details } = model.contents;
      if (!Number.isInteger(current) || current < 0 || current >= last.points) {
        throw new TwinfoldError(
          'invalid-input',
          `at takes a position of the path, from 0 to ${last.points - 1}, not ${describeValue(current)}.`,
        );
      }
      const state = { ...last, current };
      const trainingScores = scores(state, (state.rows ?? state.expansion.support) as AnyMatrix);
      return model.derive({
        state,
        trainingScores,
        labels: bestColumns(trainingScores),
        details: details && { ...details, objective: details.pathObjectives[current] },
      });
    },
  };
}
