import { type Expansion, evaluateExpansion, expansionSchema, type Shape, stored } from '@twinfold/estimator';
import { type AnyMatrix, type DenseMatrix, multiply } from '@twinfold/linalg';
import * as v from 'valibot';
import { probabilitiesFromOdds, softmaxRows } from '../../core/probabilities.ts';
import { type GraphScores, graphScoresShape } from '../../propagation/core/shape.ts';
import { nonZeroPattern } from './regions.ts';

export type InformationModel =
  | { kind: 'logistic'; planes: Expansion }
  | { kind: 'graph'; graph: GraphScores }
  /** For each column: the log distribution of its region, and 1/size, or 0 if it was empty. */
  | { kind: 'features'; logShares: DenseMatrix; weights: Float64Array };

export function informationScores(model: InformationModel, query: AnyMatrix): DenseMatrix {
  if (model.kind === 'logistic') return probabilitiesFromOdds(evaluateExpansion(model.planes, query));
  if (model.kind === 'graph') return graphScoresShape.scores(model.graph, query);
  const present = nonZeroPattern(query);
  const inverseTotals = present.multiplyVector(model.weights).map((total) => (total > 0 ? 1 / total : 0));
  return softmaxRows(multiply(present, model.logShares.scaleRows(model.weights)).scaleRows(inverseTotals));
}

export const informationShape: Shape<InformationModel> = {
  schema: v.variant('kind', [
    v.object({ kind: v.literal('logistic'), planes: expansionSchema }),
    v.object({ kind: v.literal('graph'), graph: graphScoresShape.schema }),
    v.object({ kind: v.literal('features'), logShares: stored.dense, weights: stored.float64 }),
  ]),
  scores: informationScores,
};
