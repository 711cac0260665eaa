import { type Expansion, evaluateExpansion, expansionSchema, type Shape, stored } from '@twinfold/estimator';
import { bestColumns, signedScores } from '@twinfold/estimator/internal';
import { queryNeighbors } from '@twinfold/graphs';
import { type AnyMatrix, addScaled, DenseMatrix } from '@twinfold/linalg';
import * as v from 'valibot';
import { type MixingGraph, mixRow } from './posteriors.ts';

export interface Mixture {
  rows: AnyMatrix;
  base?: Expansion;
  /** By rising `neighbors`. */
  graphs: MixingGraph[];
}

export const guessesOf = (base: Expansion, rows: AnyMatrix): Int32Array =>
  bestColumns(signedScores(evaluateExpansion(base, rows)));

const graphSchema = v.object({ neighbors: stored.count, scores: stored.dense, conditionals: v.optional(stored.dense) });

export const mixtureShape: Shape<Mixture> = {
  schema: v.pipe(
    v.object({ rows: stored.matrix, base: v.optional(expansionSchema), graphs: v.array(graphSchema) }),
    v.check(({ rows, graphs }) => graphs.length > 0 && graphs.every(({ scores }) => scores.rows === rows.rows)),
  ),
  scores({ rows, base, graphs }, query, { classCount }) {
    const lists = queryNeighbors(rows, query, graphs[graphs.length - 1].neighbors);
    const guesses = base && guessesOf(base, query);
    const scores = new DenseMatrix(query.rows, classCount);
    const mixed = new Float64Array(classCount);
    for (let i = 0; i < query.rows; i++) {
      for (const graph of graphs) {
        mixRow(graph, lists, i, guesses?.[i], mixed);
        addScaled(scores.row(i), mixed, 1 / graphs.length);
      }
    }
    return scores;
  },
};
