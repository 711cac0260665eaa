import { mean, range, sum } from '@twinfold/core';
import { defineEmbedder } from '@twinfold/estimator';
import { graphOptions, laplacianOptions } from '@twinfold/estimator/internal';
import { connectedComponents, degrees, graphFromEdges, laplacian, neighborGraph } from '@twinfold/graphs';
import { filled, lowestEigen } from '@twinfold/linalg';
import { orient } from '../core/gram.ts';
import { localShape } from '../core/local.ts';
import { neighborsOption, requireComponents, spectralOptions } from '../core/options.ts';

/** Laplacian eigenmaps, after Belkin and Niyogi (2003). */
export class LaplacianEigenmaps extends defineEmbedder({
  id: 'laplacian-eigenmaps',
  name: 'Laplacian eigenmaps',
  summary:
    'Keeps neighbours close. It brings out clusters, and scales to the most rows. Fitted on given graphs, it has no transform.',
  problem: 'min Σ Wᵢⱼ‖yᵢ − yⱼ‖² with zero mean and unit covariance, both weighted by degree if normalized.',
  cost: 'The neighbour search, and a sparse eigenproblem of O(nk) per product.',
  citation: 'Saul, Weinberger, Sha, Ham and Lee, "Spectral methods for dimensionality reduction", 2006',
  departures: [
    'The normalised Laplacian’s eigenvectors are divided by √degree: as they stand, they do not minimise (16.10).',
  ],
  side: { graphs: 'optional' },
  options: {
    ...spectralOptions,
    ...graphOptions,
    neighbors: neighborsOption(10),
    normalized: laplacianOptions.normalized,
  },
  shape: localShape,
  async fit({ X, side }, options, context) {
    const { components, normalized, tolerance, maxIterations, seed } = options;
    const { monitor, report } = context;
    requireComponents(components, X.rows);
    const { weights, sigma } = side.graphs
      ? { weights: graphFromEdges(X.rows, side.graphs), sigma: undefined }
      : await neighborGraph(X, options, { ...context, monitor: monitor.part(0, 0.5) });
    const { count } = connectedComponents(weights);
    if (count > 1) {
      report.warn(
        `The graph has ${count} separate components, so the first ${count - 1} coordinates only tell them apart.${side.graphs ? '' : ' Raise neighbors.'}`,
      );
    }
    const degree = normalized ? degrees(weights) : filled(X.rows, 1);
    const least = 1e-12 * mean(degree) || 1;
    const mass = degree.map((value) => Math.max(value, least));
    const settings = { count: components, orthogonalTo: [mass.map(Math.sqrt)], tolerance, maxIterations, seed };
    const { values, vectors } = report.record(
      await monitor.run(lowestEigen, laplacian(weights, normalized), settings),
      'The eigensolver',
    );
    const total = sum(mass);
    const embedding = orient(vectors.transpose().scaleRows(mass.map((value) => Math.sqrt(total / value))));
    const state = {
      rows: side.graphs ? undefined : X.selectRows(range(X.rows)),
      coordinates: embedding,
      neighbors: Math.min(options.neighbors, X.rows - 1),
      sigma: options.edgeWeight === 'heat' ? sigma : undefined,
    };
    return { state, embedding, details: { eigenvalues: values.map((value) => Math.max(0, value)) } };
  },
  extras: ({ contents }): object => (contents.state.rows ? {} : { transform: undefined }),
}) {}
