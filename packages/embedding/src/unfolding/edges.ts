import { indicesWhere, pick } from '@twinfold/core';
import type { Neighbors } from '@twinfold/graphs';
import { type AnyMatrix, addScaled, CsrMatrix, DenseMatrix, norm } from '@twinfold/linalg';

/** The edges whose squared lengths must stay between (1 − slack)·bounds and bounds. */
export interface Unfolding {
  readonly nodes: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly bounds: Float64Array;
  readonly slack: number;
}

/** The lengths of the edges between any two of a row and its neighbours. */
export function cliqueLengths(X: AnyMatrix, { rows, k, indices }: Neighbors): CsrMatrix {
  const [from, to]: number[][] = [[], []];
  for (let i = 0; i < rows; i++) {
    const clique = [i, ...indices.subarray(i * k, (i + 1) * k)];
    for (const a of clique) {
      for (const b of clique.filter((other) => other !== a)) {
        from.push(a);
        to.push(b);
      }
    }
  }
  const pattern = CsrMatrix.fromEntries(rows, rows, from, to, new Float64Array(from.length).fill(1));
  const rowOf = pattern.rowIndices();
  return pattern.withValues(
    pattern.values.map((_, at) => {
      const ends = X.selectRows([rowOf[at], pattern.columnIndices[at]]).toDense();
      return norm(addScaled(ends.row(0), ends.row(1), -1));
    }),
  );
}

/** Each edge of a graph once, with its squared length. */
export function listEdges(lengths: CsrMatrix): { from: Int32Array; to: Int32Array; squares: Float64Array } {
  const rowOf = lengths.rowIndices();
  const upper = indicesWhere(lengths.columnIndices, (column, at) => rowOf[at] < column);
  return {
    from: pick(rowOf, upper),
    to: pick(lengths.columnIndices, upper),
    squares: pick(lengths.values, upper).map((length) => length * length),
  };
}

/** Aᵢᵢ + Aⱼⱼ − Aᵢⱼ − Aⱼᵢ for each edge: its squared length, if A holds inner products. */
export function edgeSquares({ from, to, bounds }: Unfolding, A: DenseMatrix): Float64Array {
  return bounds.map(
    (_, e) => A.get(from[e], from[e]) + A.get(to[e], to[e]) - A.get(from[e], to[e]) - A.get(to[e], from[e]),
  );
}

/** The dense Laplacian with these edge weights. */
export function edgeLaplacian({ nodes, from, to }: Unfolding, weights: Float64Array): DenseMatrix {
  const L = new DenseMatrix(nodes, nodes);
  weights.forEach((weight, e) => {
    L.data[from[e] * (nodes + 1)] += weight;
    L.data[to[e] * (nodes + 1)] += weight;
    L.set(from[e], to[e], -weight);
    L.set(to[e], from[e], -weight);
  });
  return L;
}
