import type { Steps } from '@twinfold/core';
import { type CsrMatrix, DenseMatrix } from '@twinfold/linalg';
import { parallel, type Scratch, stepsWithScratch } from '@twinfold/linalg/simd';
import type { Outcome } from '@twinfold/solvers';

/** The positive semidefinite matrix diag(diagonal) − coupling, where the coupling is a graph. */
export interface GraphSystem {
  readonly diagonal: Float64Array;
  readonly coupling: CsrMatrix;
}

export interface Stopping {
  readonly tolerance: number;
  readonly maxIterations: number;
}

const CHUNK_ROWS = 512;
/** More columns than this are solved in turns, which bounds the memory and keeps a row in two cache lines. */
const WIDEST = 16;

/** B − A·F */
export function residualOf({ diagonal, coupling }: GraphSystem, B: DenseMatrix, F: DenseMatrix): DenseMatrix {
  const residual = new DenseMatrix(B.rows, B.columns);
  coupling.multiplyInto(F, residual.data);
  for (let i = 0, at = 0; i < B.rows; i++) {
    for (let k = 0; k < B.columns; k++, at++) residual.data[at] += B.data[at] - diagonal[i] * F.data[at];
  }
  return residual;
}

/**
 * Solves the system on `rows` alone, from 0, by conjugate gradients with the diagonal as preconditioner. `B` has a row
 * for each of `rows`, and is overwritten by the solution. List neighbours close together: the solver keeps that order.
 */
export function solveOnRows(system: GraphSystem, rows: Int32Array, B: DenseMatrix, stopping: Stopping): Steps<Outcome> {
  return stepsWithScratch(function* (scratch) {
    const scales = Float64Array.from(rows, (row) => 1 / Math.sqrt(system.diagonal[row]));
    const graph = restrict(scratch, system.coupling, rows, scales);
    const width = Math.min(WIDEST, B.columns + (B.columns % 2));
    const [x, r, p, q] = Array.from({ length: 4 }, () => scratch.float64(rows.length * width));
    const outcome = { converged: true, iterations: 0 };
    for (let first = 0; first < B.columns; first += width) {
      const count = Math.min(width, B.columns - first);
      r.fill(0);
      for (let i = 0; i < rows.length; i++) {
        for (let k = 0; k < count; k++) r[i * width + k] = scales[i] * B.data[i * B.columns + first + k];
      }
      const { converged, iterations } = yield* iterate(scratch, graph, { x, r, p, q, width }, stopping);
      outcome.converged &&= converged;
      outcome.iterations = Math.max(outcome.iterations, iterations);
      for (let i = 0; i < rows.length; i++) {
        for (let k = 0; k < count; k++) B.data[i * B.columns + first + k] = scales[i] * x[i * width + k];
      }
    }
    return outcome;
  });
}

interface ScaledGraph {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** The edges among `rows`, renumbered, and scaled so that the diagonal is 1: that does the preconditioner's work once. */
function restrict(scratch: Scratch, graph: CsrMatrix, rows: Int32Array, scales: Float64Array): ScaledGraph {
  const { rowStarts, columnIndices } = graph;
  const placeOf = new Int32Array(graph.rows).fill(-1);
  let room = 0;
  for (let i = 0; i < rows.length; i++) {
    placeOf[rows[i]] = i;
    room += rowStarts[rows[i] + 1] - rowStarts[rows[i]];
  }
  const [starts, indices, values] = [scratch.int32(rows.length + 1), scratch.int32(room), scratch.float64(room)];
  starts[0] = 0;
  for (let i = 0, to = 0; i < rows.length; i++) {
    for (let at = rowStarts[rows[i]], end = rowStarts[rows[i] + 1]; at < end; at++) {
      const j = placeOf[columnIndices[at]];
      if (j < 0) continue;
      indices[to] = j;
      values[to++] = graph.values[at] * scales[i] * scales[j];
    }
    starts[i + 1] = to;
  }
  return { starts, indices, values };
}

type Blocks = Record<'x' | 'r' | 'p' | 'q', Float64Array> & { width: number };

function* iterate(scratch: Scratch, graph: ScaledGraph, blocks: Blocks, stopping: Stopping): Steps<Outcome> {
  const { width } = blocks;
  const rows = graph.starts.length - 1;
  const chunks = Math.ceil(rows / CHUNK_ROWS);
  const [sums, steps, turns] = [scratch.float64(chunks * width), scratch.zeros(width), scratch.zeros(width)];
  const [x, r, p, q] = [blocks.x.fill(0), blocks.r, blocks.p, blocks.q.fill(0)].map((block) => block.byteOffset);
  const layout = [CHUNK_ROWS, rows, width] as const;
  const edges = [graph.starts.byteOffset, graph.indices.byteOffset, graph.values.byteOffset] as const;
  const totals = (): Float64Array => new DenseMatrix(chunks, width, sums).combineRows(new Float64Array(chunks).fill(1));
  const updateResidual = (): Float64Array => {
    parallel('graphResidual', chunks, 8 * rows * width, ...layout, sums.byteOffset, r, q, steps.byteOffset);
    return totals();
  };

  blocks.p.set(blocks.r);
  let squares = updateResidual();
  const goals = squares.map((square) => square * stopping.tolerance ** 2);
  for (let iterations = 0; ; iterations++) {
    const open = Array.from(squares, (square, k) => square > goals[k]);
    if (!open.includes(true)) return { converged: true, iterations };
    if (iterations >= stopping.maxIterations) return { converged: false, iterations };
    parallel('graphProduct', chunks, 6 * graph.starts[rows] * width, ...layout, sums.byteOffset, p, q, ...edges);
    for (const [k, curvature] of totals().entries()) {
      steps[k] = open[k] && curvature > 0 ? squares[k] / curvature : 0;
      // Only rounding is left of a column whose direction has no curvature.
      if (steps[k] === 0) goals[k] = Infinity;
    }
    const next = updateResidual();
    for (let k = 0; k < width; k++) turns[k] = steps[k] > 0 ? next[k] / squares[k] : 0;
    parallel('graphAdvance', chunks, 8 * rows * width, ...layout, x, p, r, steps.byteOffset, turns.byteOffset);
    squares = next;
    yield;
  }
}
