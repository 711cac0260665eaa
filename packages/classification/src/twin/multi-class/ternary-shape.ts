import { type Expansion, evaluateExpansion, expansionSchema, type Shape } from '@twinfold/estimator';
import { DenseMatrix } from '@twinfold/linalg';

/** A plane for each ordered pair of classes (i, j), by i and then j: near 0 on class i and negative elsewhere. */
export const ternaryShape: Shape<Expansion> = {
  schema: expansionSchema,
  scores(planes, query, { classCount, options }) {
    const claimsAbove = (options.epsilon as number) - 1;
    const values = evaluateExpansion(planes, query);
    const rivals = classCount - 1;
    return DenseMatrix.fromFunction(query.rows, classCount, (row, i) => {
      let votes = 0;
      let mean = 0;
      for (let j = 0; j < classCount; j++) {
        if (j === i) continue;
        const ours = values.get(row, i * rivals + (j < i ? j : j - 1));
        const theirs = values.get(row, j * rivals + (i < j ? i : i - 1));
        if (ours > claimsAbove && (ours > theirs || (ours === theirs && i < j))) votes++;
        mean += ours / rivals;
      }
      // Less than a third of a vote: it breaks ties, and places a row that no class claims.
      return votes + mean / (3 * (1 + Math.abs(mean)));
    });
  },
};
