import { range } from '@twinfold/core';
import { defineClusterer, type FitContext } from '@twinfold/estimator';
import { bestColumns } from '@twinfold/estimator/internal';
import { kernelDiagonal, resolveKernel } from '@twinfold/kernels';
import { type AnyMatrix, DenseMatrix, dot, multiplyTransposed, symmetricEigen } from '@twinfold/linalg';
import { basisRows, trainingFeatures } from '../core/features.ts';
import { alternate, type Clustering, type LoopDetails } from '../core/loop.ts';
import { type ClusterOptions, clusterOptions } from '../core/options.ts';
import { type Centers, centerScores, centersShape, kernelScores } from './shape.ts';

/** k-means, and with a kernel, kernel k-means. */
export class KMeans extends defineClusterer<typeof clusterOptions, Centers, LoopDetails & { centers?: DenseMatrix }>({
  id: 'kmeans',
  name: 'k-means',
  summary: 'Gives each row to the nearest of k centres. The first clusterer to try, and the one for round groups.',
  problem:
    'min Σ ‖x − μ‖² over the labels, μ being the mean of the cluster of x; with a kernel, in the kernel’s own space.',
  cost: 'O(ndk) time per pass, less as the centres settle. A full kernel basis takes O(n²) memory.',
  citation: 'Lloyd, "Least squares quantization in PCM", 1982',
  options: clusterOptions,
  shape: centersShape,
  async fit({ X }, options, context) {
    const kernel = resolveKernel(options, X);
    if (kernel.name === 'linear') {
      const { parts, labels, details } = await nearestMeans(X, X, options, context);
      const centers = DenseMatrix.fromRows(parts);
      return { state: { kernel, centers }, labels, details: { ...details, centers } };
    }
    const reduced = basisRows(X.rows, options);
    const rows = reduced ?? range(X.rows);
    const map = { kernel, basis: X.selectRows(rows) };
    const features = await trainingFeatures(map, X, context, rows.join());
    if (reduced) {
      // Nyström's map K(x, C)·K(C, C)^(−½), up to a rotation.
      const { values, vectors } = await context.monitor.run(symmetricEigen, features.selectRows(reduced));
      const whitening = vectors.scaleRows(
        values.map((value) => (value > 1e-12 * Math.abs(values[0]) ? value ** -0.5 : 0)),
      );
      const whitened = await context.monitor.run(multiplyTransposed, features, whitening);
      const { parts, ...fit } = await nearestMeans(X, whitened, options, context);
      return { ...fit, state: { ...map, whitening, centers: DenseMatrix.fromRows(parts) } };
    }
    const diagonal = kernelDiagonal(kernel, X);
    const join = (weights: Float64Array[]): { centers: DenseMatrix; squaredNorms: Float64Array } => ({
      centers: DenseMatrix.fromRows(weights),
      squaredNorms: Float64Array.from(weights, (row) => dot(row, features.combineRows(row))),
    });
    const { parts, ...fit } = await alternate(X, options, context, {
      refit: (members) => meanWeights(X.rows, members),
      assign(weights) {
        const { centers, squaredNorms } = join(weights);
        return bestColumns(kernelScores(features, diagonal, centers, squaredNorms));
      },
    });
    return { ...fit, state: { ...map, ...join(parts) } };
  },
}) {}

function meanWeights(rows: number, members: Int32Array, weight = 1 / members.length): Float64Array {
  const weights = new Float64Array(rows);
  for (const row of members) weights[row] = weight;
  return weights;
}

/** The loop on the rows `points`. The start always comes from X. */
function nearestMeans(
  X: AnyMatrix,
  points: AnyMatrix,
  options: ClusterOptions,
  context: FitContext,
): Promise<Clustering<Float64Array>> {
  return alternate(X, options, context, {
    refit: (members) => points.combineRows(meanWeights(X.rows, members, 1)).map((total) => total / members.length),
    assign: (centers) => bestColumns(centerScores(points, DenseMatrix.fromRows(centers))),
  });
}
