import { TwinfoldError } from '@twinfold/core';
import { defineEmbedder } from '@twinfold/estimator';
import * as v from 'valibot';
import { readOut, readoutFields } from '../core/gram.ts';
import { spectralOptions } from '../core/options.ts';
import { principalComponents } from './principal-components.ts';

/** Principal component analysis. */
export class Pca extends defineEmbedder({
  id: 'pca',
  name: 'Principal component analysis',
  summary: 'Projects the rows on the directions of greatest variance. The first embedding to try.',
  problem: 'Project the centred rows on the top eigenvectors of their covariance.',
  cost: 'O(nd·min(n, d)) time. Sparse and very large tables take a few dozen products with X instead.',
  citation: 'Saul, Weinberger, Sha, Ham and Lee, "Spectral methods for dimensionality reduction", 2006',
  options: spectralOptions,
  shape: { schema: v.object(readoutFields), transform: readOut },
  async fit({ X }, options, context) {
    if (options.components > X.columns) {
      throw new TwinfoldError(
        'invalid-option',
        `components is ${options.components}, but it can be at most the number of columns, ${X.columns}.`,
      );
    }
    const { readout, embedding, eigenvalues } = await principalComponents(X, options, context);
    return { state: readout, embedding, details: { eigenvalues } };
  },
}) {}
