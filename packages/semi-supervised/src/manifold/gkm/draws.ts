import { indicesWhere, Random } from '@twinfold/core';
import type { CsrMatrix } from '@twinfold/linalg';

/** What a run of steps looks at. */
export interface Draws {
  /** For each step, its labelled row's position among the labelled rows. */
  picks: Int32Array;
  /** For each step, that row and the two ends of an edge. Without edges, the same row three times. */
  rows: Int32Array;
  /** For each step, the edge's weight; 1 on the complete graph. */
  weights: Float64Array;
}

/** Draws labelled rows and edges uniformly. Edges between two labelled rows are left out; without `graph`, all others exist. */
export function drawer(
  size: number,
  labelled: Int32Array,
  graph: CsrMatrix | undefined,
  seed: number,
): (steps: number) => Draws {
  const random = new Random(seed);
  const known = new Uint8Array(size);
  for (const row of labelled) known[row] = 1;
  const unlabelled = indicesWhere(known, (flag) => flag === 0);
  const starts = graph?.rowIndices() ?? new Int32Array();
  const edges = indicesWhere(graph?.columnIndices ?? [], (j, at) => starts[at] < j && !(known[j] && known[starts[at]]));
  return (steps) => {
    const draws = { picks: new Int32Array(steps), rows: new Int32Array(3 * steps), weights: new Float64Array(steps) };
    for (let step = 0; step < steps; step++) {
      draws.picks[step] = random.integer(labelled.length);
      const row = labelled[draws.picks[step]];
      let [u, v] = [row, row];
      if (graph && edges.length > 0) {
        const edge = edges[random.integer(edges.length)];
        [u, v, draws.weights[step]] = [starts[edge], graph.columnIndices[edge], graph.values[edge]];
      } else if (!graph && unlabelled.length > 0) {
        // An edge between two unlabelled rows can be drawn from either end, so half of those draws are rejected.
        do {
          u = unlabelled[random.integer(unlabelled.length)];
          v = (u + 1 + random.integer(size - 1)) % size;
        } while (!known[v] && random.uniform() < 0.5);
        draws.weights[step] = 1;
      }
      draws.rows[3 * step] = row;
      draws.rows[3 * step + 1] = u;
      draws.rows[3 * step + 2] = v;
    }
    return draws;
  };
}
