import { requireMemory } from '@twinfold/core';
import type { FitContext } from '@twinfold/estimator';
import { connectedComponents, degrees, laplacian } from '@twinfold/graphs';
import { type CsrMatrix, DenseMatrix, type Eigenpairs, lowestEigen, stackRows, symmetricEigen } from '@twinfold/linalg';
import { rowsOf } from './rows.ts';

const MOST_DENSE_ROWS = 500;

/** The eigensolver works with some sixteen vectors for each one that it finds. */
export function requireEigenRoom(components: number, rows: number): void {
  const count = Math.min(components, rows);
  requireMemory(
    8 * Math.min(16 * count, 10 * rows) * rows,
    `Finding ${count} eigenvectors of ${rows} rows`,
    'Lower components, raise neighbors if the graph is in more parts than that, or use label-spreading.',
  );
}

/** The lowest eigenpairs of the graph's Laplacian: `components` of them, or one per connected component if that is more. */
export async function smoothestVectors(
  graph: CsrMatrix,
  {
    components,
    normalized,
    ...settings
  }: { components: number; normalized: boolean; seed: number; tolerance?: number },
  { monitor }: FitContext,
): Promise<Eigenpairs & { converged: boolean; iterations: number }> {
  const { rows } = graph;
  const parts = connectedComponents(graph);
  const count = Math.min(rows, Math.max(components, parts.count));
  requireEigenRoom(count, rows);
  const L = laplacian(graph, normalized);
  const exact = { converged: true, iterations: 0 };
  if (rows <= MOST_DENSE_ROWS || 6 * count > rows)
    return { ...exact, ...(await monitor.run(symmetricEigen, L.toDense(), { count, end: 'smallest' })) };

  // The zero eigenvalue repeats once per component, and its vectors can be written down.
  const flat = new DenseMatrix(parts.count, rows);
  for (const [i, degree] of degrees(graph).entries())
    flat.set(parts.labels[i], i, normalized && degree > 0 ? Math.sqrt(degree) : 1);
  const constant = flat.scaleRows(flat.squaredRowNorms().map((square) => 1 / Math.sqrt(square)));
  const values = new Float64Array(count);
  if (count === parts.count) return { ...exact, values, vectors: constant };
  const rest = await monitor.run(lowestEigen, L, {
    count: count - parts.count,
    orthogonalTo: rowsOf(constant),
    ...settings,
  });
  values.set(rest.values, parts.count);
  return { ...rest, values, vectors: stackRows([constant, rest.vectors]) };
}
