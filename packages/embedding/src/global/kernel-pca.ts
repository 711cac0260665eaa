import { range, requireMemory } from '@twinfold/core';
import {
  defineEmbedder,
  type Expansion,
  evaluateExpansion,
  expansionSchema,
  kernelOptions,
  type Shape,
} from '@twinfold/estimator';
import { kernelMatrix, resolveKernel } from '@twinfold/kernels';
import { embedGram } from '../core/gram.ts';
import { requireComponents, spectralOptions } from '../core/options.ts';
import { principalComponents } from './principal-components.ts';

const shape: Shape<Expansion> = { schema: expansionSchema, transform: evaluateExpansion };

/** Kernel principal component analysis, after Schölkopf, Smola and Müller (1998). */
export class KernelPca extends defineEmbedder({
  id: 'kernel-pca',
  name: 'Kernel principal component analysis',
  summary:
    'Principal components in a kernel’s feature space. It gives smooth nonlinear features, but does not unroll manifolds.',
  problem: 'Column a is √λₐ·vₐ, for the top eigenpairs of the centred kernel matrix.',
  cost: 'O(n²d) time and O(n²) memory.',
  citation: 'Saul, Weinberger, Sha, Ham and Lee, "Spectral methods for dimensionality reduction", 2006',
  options: { ...spectralOptions, ...kernelOptions },
  shape,
  async fit({ X }, options, context) {
    const kernel = resolveKernel(options, X);
    if (kernel.name === 'linear') {
      const { readout, embedding, eigenvalues } = await principalComponents(X, options, context);
      return { state: { kernel, ...readout }, embedding, details: { eigenvalues } };
    }
    requireComponents(options.components, X.rows);
    requireMemory(
      24 * X.rows ** 2,
      `kernel-pca on ${X.rows} rows`,
      'Fit it on a sample of the rows, and transform the rest.',
    );
    const K = await context.monitor.run(kernelMatrix, kernel, X, X);
    const { readout, embedding, eigenvalues } = await embedGram(K, options, context);
    return { state: { kernel, support: X.selectRows(range(X.rows)), ...readout }, embedding, details: { eigenvalues } };
  },
}) {}
