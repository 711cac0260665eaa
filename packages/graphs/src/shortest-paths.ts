import { type Interruptible, TwinfoldError } from '@twinfold/core';
import { interruptible } from '@twinfold/core/internal';
import { type CsrMatrix, DenseMatrix } from '@twinfold/linalg';
import { parallel, stepsWithScratch } from '@twinfold/linalg/simd';
import { copyCsr } from './scratch-csr.ts';

/** A source is a node, or a list of nodes of which the nearest counts. */
type Sources = ArrayLike<number | ArrayLike<number>>;

/** Sources × nodes: the length of the shortest path, or ∞ where there is none. Dijkstra's algorithm, on threads. */
export const shortestPaths: Interruptible<[lengths: CsrMatrix, sources: Sources], DenseMatrix> = interruptible(
  (lengths, sources) =>
    stepsWithScratch(function* (scratch) {
      const nodes = lengths.rows;
      if (lengths.columns !== nodes || !lengths.values.every((length) => length >= 0)) {
        throw new TwinfoldError(
          'invalid-input',
          'Shortest paths need a square matrix of lengths that are not negative.',
        );
      }
      const paths = new DenseMatrix(sources.length, nodes);
      const batch = Math.min(sources.length, nodes > 1e5 ? 4 : 32);
      const graph = copyCsr(scratch, lengths);
      const out = scratch.float64(batch * nodes);
      const room = scratch.float64(2 * batch * (nodes + 1)).byteOffset;
      for (let from = 0; from < sources.length; from += batch) {
        const count = Math.min(batch, sources.length - from);
        out.fill(Infinity);
        for (let row = 0; row < count; row++) {
          const source = sources[from + row];
          for (const node of typeof source === 'number' ? [source] : Array.from(source)) {
            if (!(Number.isInteger(node) && node >= 0 && node < nodes)) {
              throw new TwinfoldError('invalid-input', `The source ${node} is not a node from 0 to ${nodes - 1}.`);
            }
            out[row * nodes + node] = 0;
          }
        }
        parallel(
          'dijkstra',
          count,
          count * (300 * nodes + 20 * lengths.values.length),
          out.byteOffset,
          nodes,
          ...graph,
          room,
        );
        paths.data.set(out.subarray(0, count * nodes), from * nodes);
        yield (from + count) / sources.length;
      }
      return paths;
    }),
);
