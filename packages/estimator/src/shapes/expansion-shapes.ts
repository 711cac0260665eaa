import { DenseMatrix } from '@twinfold/linalg';
import type { BinaryShape } from '../binary/shape.ts';
import type { Shape } from '../model/shape.ts';
import { type Expansion, evaluateExpansion, expansionSchema, joinFunctions, type KernelFunction } from './expansion.ts';

/** [−f, f] for a single column of signed values; several columns are scores already. */
export function signedScores(values: DenseMatrix): DenseMatrix {
  return values.columns > 1
    ? values
    : DenseMatrix.fromFunction(values.rows, 2, (i, code) => (2 * code - 1) * values.data[i]);
}

/** One function per class, or a single one: the signed value of two classes, or the value of a regression. */
export const expansionShape: Shape<Expansion> = {
  schema: expansionSchema,
  scores: (expansion, query) => signedScores(evaluateExpansion(expansion, query)),
  values: (expansion, query) => evaluateExpansion(expansion, query).data,
};

/** A two-class model that is one signed function. */
export const signedShape: BinaryShape<KernelFunction, Expansion> = {
  rule: 'signed',
  schema: expansionSchema,
  join: (functions, { kernel, X }) => joinFunctions(kernel, X, functions),
  evaluate: evaluateExpansion,
};

/** A two-class model that is a plane for class −1 and one for class +1, each scaled so that |f| is the distance. */
export const planePairShape: BinaryShape<readonly [KernelFunction, KernelFunction], Expansion> = {
  rule: 'nearest',
  schema: expansionSchema,
  join: (pairs, { kernel, X }) => joinFunctions(kernel, X, pairs.flat()),
  evaluate(expansion, query) {
    const distances = evaluateExpansion(expansion, query);
    for (let at = 0; at < distances.data.length; at++) distances.data[at] = Math.abs(distances.data[at]);
    return distances;
  },
};
