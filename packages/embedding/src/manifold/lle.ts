import { range, requireMemory } from '@twinfold/core';
import { defineEmbedder } from '@twinfold/estimator';
import { connectedComponents, edgeLengths } from '@twinfold/graphs';
import { cachedNeighbors } from '@twinfold/graphs/internal';
import { CsrMatrix, filled, lowestEigen } from '@twinfold/linalg';
import { orient } from '../core/gram.ts';
import { localShape, reconstructionWeights } from '../core/local.ts';
import { neighborsOption, requireComponents, ridgeOption, spectralOptions } from '../core/options.ts';

/** Locally linear embedding, after Roweis and Saul (2000). */
export class LocallyLinearEmbedding extends defineEmbedder({
  id: 'lle',
  name: 'Locally linear embedding',
  summary:
    'Keeps the weights with which each row is rebuilt from its neighbours. For smooth, densely sampled manifolds.',
  problem:
    'min Σ ‖yᵢ − Σ Wᵢⱼyⱼ‖² with zero mean and unit covariance, where row i of W best rebuilds xᵢ from its neighbours.',
  cost: 'O(nk²(d + k)) time for the weights, and a sparse eigenproblem.',
  citation: 'Saul, Weinberger, Sha, Ham and Lee, "Spectral methods for dimensionality reduction", 2006',
  departures: [
    'The constant vector is projected out rather than skipped: there is one null vector for each closed group of rows.',
  ],
  options: { ...spectralOptions, neighbors: neighborsOption(12), ridge: { ...ridgeOption, grid: [1e-3, 1e-2, 1e-1] } },
  shape: localShape,
  async fit({ X }, { components, neighbors, ridge, tolerance, maxIterations, seed }, context) {
    const { monitor, report } = context;
    const { rows } = X;
    requireComponents(components, rows);
    const lists = await cachedNeighbors(X, neighbors, { ...context, monitor: monitor.part(0, 0.3) });
    const { k, indices } = lists;
    const { count } = connectedComponents(edgeLengths(lists));
    if (count > 1) {
      report.warn(
        `The neighbour graph has ${count} separate components, so the first ${count - 1} coordinates only tell them apart. Raise neighbors.`,
      );
    }

    // (I − W)ᵀ(I − W) is the sum of the outer products of the rows of I − W.
    const size = rows * (k + 1) ** 2;
    requireMemory(48 * size, `lle on ${rows} rows with ${k} neighbours`, 'Lower neighbors.');
    const [from, to, entries] = [new Int32Array(size), new Int32Array(size), new Float64Array(size)];
    for (let i = 0, at = 0; i < rows; i++) {
      const nearest = indices.subarray(i * k, (i + 1) * k);
      const nodes = [i, ...nearest];
      const weights = [-1, ...reconstructionWeights(X, nearest, X.sliceRows(i, i + 1), ridge)];
      for (let a = 0; a <= k; a++) {
        from.fill(nodes[a], at, at + k + 1);
        to.set(nodes, at);
        for (let b = 0; b <= k; b++) entries[at++] = weights[a] * weights[b];
      }
      if (i % 64 === 0) await monitor.checkpoint(0.3 + (0.3 * i) / rows);
    }
    const cost = CsrMatrix.fromEntries(rows, rows, from, to, entries);
    const settings = { count: components, orthogonalTo: [filled(rows, 1)], tolerance, maxIterations, seed };
    const { values, vectors } = report.record(await monitor.run(lowestEigen, cost, settings), 'The eigensolver');
    const embedding = orient(vectors.scaleRows(filled(components, Math.sqrt(rows))).transpose());
    const state = { rows: X.selectRows(range(rows)), coordinates: embedding, neighbors: k, ridge };
    return { state, embedding, details: { eigenvalues: values.map((value) => Math.max(0, value)) } };
  },
}) {}
