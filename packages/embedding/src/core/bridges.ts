import { groupIndices, indicesWhere } from '@twinfold/core';
import type { FitContext } from '@twinfold/estimator';
import { connectedComponents, queryNeighbors } from '@twinfold/graphs';
import { type AnyMatrix, CsrMatrix, concatenate } from '@twinfold/linalg';

/** A graph of edge lengths, with the shortest edge between every two of its components added. */
export async function bridge(X: AnyMatrix, lengths: CsrMatrix, { monitor, report }: FitContext): Promise<CsrMatrix> {
  const { count, labels } = connectedComponents(lengths);
  if (count === 1) return lengths;
  report.warn(
    `The neighbour graph has ${count} separate components. They were joined by their shortest links, so distances between them mean little. Raise neighbors.`,
  );
  const [from, to, added]: number[][] = [[], [], []];
  for (const [component, members] of groupIndices(labels, count).slice(0, -1).entries()) {
    const later = indicesWhere(labels, (label) => label > component);
    const { indices, distances } = await monitor.run(queryNeighbors, X.selectRows(members), X.selectRows(later), 1);
    const nearest = new Map<number, number>();
    later.forEach((row, place) => {
      const best = nearest.get(labels[row]);
      if (best === undefined || distances[place] < distances[best]) nearest.set(labels[row], place);
    });
    for (const place of nearest.values()) {
      from.push(members[indices[place]], later[place]);
      to.push(later[place], members[indices[place]]);
      added.push(distances[place], distances[place]);
    }
  }
  return CsrMatrix.fromEntries(
    X.rows,
    X.rows,
    concatenate(Int32Array, [lengths.rowIndices(), from]),
    concatenate(Int32Array, [lengths.columnIndices, to]),
    concatenate(Float64Array, [lengths.values, added]),
  );
}
