import { CsrMatrix, DenseMatrix, filled } from '@twinfold/linalg';

/** The total weight of each node's edges. */
export function degrees(graph: CsrMatrix): Float64Array {
  return graph.multiplyVector(filled(graph.columns, 1));
}

/** D − W, or if normalised I − D^(−½) W D^(−½). A node of degree 0 has a zero row and column. Every diagonal entry is stored. */
export function laplacian(graph: CsrMatrix, normalized = false): CsrMatrix {
  const { rows, rowStarts, columnIndices, values } = graph;
  const degree = degrees(graph);
  const scales = degree.map((total) => (normalized && total > 0 ? 1 / Math.sqrt(total) : 1));
  const indices = new Int32Array(values.length + rows);
  const entries = new Float64Array(indices.length);
  for (let i = 0; i < rows; i++) {
    let diagonal = rowStarts[i] + i;
    for (let at = rowStarts[i]; at < rowStarts[i + 1]; at++) {
      const j = columnIndices[at];
      const to = j < i ? diagonal++ : at + i + 1;
      indices[to] = j;
      entries[to] = -values[at] * (scales[i] * scales[j]);
    }
    indices[diagonal] = i;
    entries[diagonal] = normalized ? Math.sign(degree[i]) : degree[i];
  }
  const starts = rowStarts.map((start, i) => start + i);
  return new CsrMatrix(rows, rows, starts, indices, entries);
}

/** Lᵖ·x for a vector or a matrix x, by p sparse products: the power itself would fill in. */
export function applyPower(L: CsrMatrix, power: number, x: Float64Array): Float64Array;
export function applyPower(L: CsrMatrix, power: number, x: DenseMatrix): DenseMatrix;
export function applyPower(L: CsrMatrix, power: number, x: Float64Array | DenseMatrix): Float64Array | DenseMatrix {
  let result = x;
  let spare: DenseMatrix | undefined;
  for (let done = 0; done < power; done++) {
    if (result instanceof DenseMatrix) {
      const product = spare ?? new DenseMatrix(L.rows, result.columns);
      L.multiplyInto(result, product.data);
      spare = done > 0 ? result : undefined;
      result = product;
    } else result = L.multiplyVector(result);
  }
  return result;
}
