import { range, requireMemory } from '@twinfold/core';
import type { FitContext } from '@twinfold/estimator';
import { shortestPaths } from '@twinfold/graphs';
import type { CsrMatrix, DenseMatrix } from '@twinfold/linalg';
import { embedGram, orient, type Projection, readOut, toProducts } from '../core/gram.ts';
import { requireComponents, type SpectralOptions } from '../core/options.ts';

/** Classical scaling of a connected graph's path lengths, to all nodes or only to the `landmarks`. `paths` is nodes × those. */
export async function embedGeodesics(
  lengths: CsrMatrix,
  landmarks: Int32Array | undefined,
  options: SpectralOptions,
  context: FitContext,
): Promise<Projection & { paths: DenseMatrix }> {
  const sources = landmarks ?? range(lengths.rows);
  requireComponents(options.components, sources.length, landmarks ? 'basis rows' : 'rows');
  requireMemory(
    32 * lengths.rows * sources.length,
    `The paths from ${lengths.rows} rows to ${sources.length}`,
    'Give basis a row count, such as 300.',
  );
  const found = await context.monitor.part(0.2, 0.8).run(shortestPaths, lengths, sources);
  if (!landmarks) return { ...(await embedGram(toProducts(found.clone()), options, context)), paths: found };
  const { readout, eigenvalues } = await embedGram(toProducts(found.selectColumns(landmarks)), options, context);
  const paths = found.transpose();
  return { readout, eigenvalues, paths, embedding: orient(readOut(readout, toProducts(paths.clone())), readout) };
}
