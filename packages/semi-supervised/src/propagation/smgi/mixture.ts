import { TwinfoldError } from '@twinfold/core';
import { degrees } from '@twinfold/graphs';
import { filterEdges } from '@twinfold/graphs/internal';
import { addScaled, CsrMatrix, concatenate, type DenseMatrix, dot, filled } from '@twinfold/linalg';
import { inverseRoot } from '../../core/rows.ts';
import { scaleEdges } from '../core/graph.ts';
import type { GraphSystem } from '../core/solve.ts';

/** Several Laplacians, each of Frobenius norm 1, and their weighted sums. */
export class LaplacianMixture {
  readonly #parts: (GraphSystem & { places: Int32Array })[];
  /** Every edge that any graph has. */
  readonly #union: CsrMatrix;

  constructor(graphs: readonly CsrMatrix[], normalized: boolean) {
    const { rows } = graphs[0];
    const joined = (read: (graph: CsrMatrix) => Int32Array): Int32Array => concatenate(Int32Array, graphs.map(read));
    const ends = joined((graph) => graph.columnIndices);
    this.#union =
      graphs.length === 1
        ? graphs[0]
        : CsrMatrix.fromEntries(
            rows,
            rows,
            joined((graph) => graph.rowIndices()),
            ends,
            filled(ends.length, 1),
          );
    this.#parts = graphs.map((graph, k) => {
      if (graph.values.length === 0)
        throw new TwinfoldError('invalid-input', `graphs[${k}] has no edge. Leave it out.`);
      const degree = degrees(graph);
      const largest = degree.reduce((most, total) => Math.max(most, total));
      const edges = normalized ? scaleEdges(graph, 1, degree.map(inverseRoot)) : scaleEdges(graph, 1 / largest);
      const diagonal = degree.map((total) => (normalized ? Math.sign(total) : total / largest));
      const norm = Math.sqrt(dot(diagonal, diagonal) + dot(edges.values, edges.values));
      return {
        diagonal: diagonal.map((entry) => entry / norm),
        coupling: scaleEdges(edges, 1 / norm),
        places: placesIn(this.#union, graph),
      };
    });
  }

  /** shift·I + Σ weightsₖ·Lₖ, without the edges of the graphs of weight 0. */
  system(weights: Float64Array, shift: number): GraphSystem {
    const diagonal = filled(this.#union.rows, shift);
    const values = new Float64Array(this.#union.values.length);
    for (const [k, { places, coupling, diagonal: own }] of this.#parts.entries()) {
      if (weights[k] === 0) continue;
      addScaled(diagonal, own, weights[k]);
      for (let at = 0; at < places.length; at++) values[places[at]] += weights[k] * coupling.values[at];
    }
    const all = this.#union.withValues(values);
    return { diagonal, coupling: weights.includes(0) ? filterEdges(all, (_, __, value) => value > 0) : all };
  }

  /** tr(FᵀLₖF) for each graph. */
  roughness(F: DenseMatrix): Float64Array {
    const squares = F.squaredRowNorms();
    const product = new Float64Array(F.data.length);
    return Float64Array.from(this.#parts, ({ diagonal, coupling }) => {
      coupling.multiplyInto(F, product);
      return Math.max(0, dot(diagonal, squares) - dot(F.data, product));
    });
  }
}

/** Where each edge of `graph` is stored in `union`. */
function placesIn(union: CsrMatrix, { rows, rowStarts, columnIndices }: CsrMatrix): Int32Array {
  const places = new Int32Array(columnIndices.length);
  for (let i = 0; i < rows; i++) {
    for (let at = rowStarts[i], place = union.rowStarts[i]; at < rowStarts[i + 1]; at++) {
      while (union.columnIndices[place] < columnIndices[at]) place++;
      places[at] = place;
    }
  }
  return places;
}

/** The point of the simplex that minimises weights·roughness + (penalty/2)‖weights‖². */
export function sparseWeights(roughness: Float64Array, penalty: number): Float64Array {
  const least = Math.min(...roughness);
  if (penalty === 0) return roughness.map((_, k) => Number(k === roughness.indexOf(least)));
  // Measured from the least, so that a tiny penalty is not lost in rounding.
  const excess = roughness.map((value) => (value - least) / penalty);
  let [level, total] = [Infinity, 1];
  for (const [m, value] of excess.slice().sort().entries()) {
    total += value;
    level = Math.min(level, total / (m + 1));
  }
  return excess.map((value) => Math.max(0, level - value));
}
