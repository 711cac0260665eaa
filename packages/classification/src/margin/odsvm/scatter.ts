import { groupIndices, sum } from '@twinfold/core';
import type { FitContext, LabelledRows } from '@twinfold/estimator';
import { degrees, graphFromEdges, neighborGraph } from '@twinfold/graphs';
import { kernelProduct, resolveKernel } from '@twinfold/kernels';
import { addScaled, columnProducts, DenseMatrix, multiply } from '@twinfold/linalg';
import { centred } from '../centred.ts';

export interface GraphSettings {
  graph: 'class' | 'neighbors';
  neighbors?: number;
  edgeWeight: 'binary' | 'heat';
  sigma?: number;
}

/** XᵀDX and XᵀGX for a graph G with Gᵢᵢ = 1 and degrees D. */
export interface GraphScatter {
  own: DenseMatrix;
  linked: DenseMatrix;
}

export async function graphScatter(
  X: DenseMatrix,
  data: LabelledRows,
  settings: GraphSettings,
  context: FitContext,
): Promise<GraphScatter> {
  const { monitor } = context;
  const { degree, sums } = await neighborSums(X, data, settings, context);
  return {
    own: await monitor.run(columnProducts, X, degree),
    linked: await monitor.run(multiply, X.transpose(), sums),
  };
}

/** G·1 and G·X. The class graph is never formed. */
async function neighborSums(
  X: DenseMatrix,
  { side, codes, classes }: LabelledRows,
  settings: GraphSettings,
  context: FitContext,
): Promise<{ degree: Float64Array; sums: DenseMatrix }> {
  const { monitor } = context;
  const { edgeWeight, neighbors = Math.floor(Math.log2(X.rows)) } = settings;
  const sigma = settings.sigma ?? Math.sqrt(sum(centred(X).squaredRowNorms()) / (X.rows - 1) / 2);
  if (side.graphs?.length || settings.graph === 'neighbors') {
    const graph = side.graphs?.length
      ? graphFromEdges(X.rows, side.graphs)
      : (await neighborGraph(X, { neighbors, edgeWeight, sigma }, context)).weights;
    const sums = await monitor.run(multiply, graph, X);
    addScaled(sums.data, X.data, 1);
    return { degree: degrees(graph).map((total) => total + 1), sums };
  }
  const [degree, sums] = [new Float64Array(X.rows), new DenseMatrix(X.rows, X.columns)];
  const heat =
    edgeWeight === 'heat' && sigma > 0 ? resolveKernel({ kernel: 'rbf', gamma: 1 / (2 * sigma ** 2) }, X) : undefined;
  for (const members of groupIndices(codes, classes.length)) {
    const rows = X.selectRows(members);
    const extended = rows.appendColumn(1);
    const totals = heat
      ? await monitor.run(kernelProduct, heat, rows, rows, extended.transpose())
      : DenseMatrix.fromRows([extended.columnMeans().map((mean) => mean * rows.rows)]);
    for (const [k, i] of members.entries()) {
      const total = totals.row(heat ? k : 0);
      sums.row(i).set(total.subarray(0, -1));
      degree[i] = total[X.columns];
    }
  }
  return { degree, sums };
}
