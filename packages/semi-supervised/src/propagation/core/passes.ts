import { indicesWhere, pick } from '@twinfold/core';
import type { FitContext } from '@twinfold/estimator';
import { addScaled, DenseMatrix, filled } from '@twinfold/linalg';
import { type GraphSystem, residualOf, type Stopping, solveOnRows } from './solve.ts';

export interface Propagation extends GraphSystem {
  /** The right-hand side, not negative. It is only read. */
  readonly sources: DenseMatrix;
  /** The rows to solve for, neighbours close together. The others stay 0, unless they are clamped. */
  readonly rows: Int32Array;
  /** `clamped`: the rows outside `rows` keep their sources, so that exact rows sum to 1. `sources`: the first guess. */
  readonly start?: 'clamped' | 'sources';
}

const UNDERFLOW = 1e-290;

/**
 * One run of conjugate gradients hardly sees rows with tiny scores or weak edges. So each pass keeps the rows that it
 * got right, and the next solves for the others. Rows that no pass could settle are left at 0.
 */
export async function solveInPasses(
  problem: Propagation,
  { tolerance, maxIterations }: Stopping,
  { monitor, report }: Pick<FitContext, 'monitor' | 'report'>,
): Promise<DenseMatrix> {
  const { sources, start } = problem;
  const { columns } = sources;
  const F = start === 'clamped' ? sources.clone() : new DenseMatrix(sources.rows, columns);
  const margin = Math.min(0.5, Math.sqrt(tolerance));
  const outcome = { converged: true, iterations: 0 };
  for (let { rows } = problem, pass = 0; rows.length > 0 && outcome.converged; pass++) {
    const guessed = pass === 0 && start === 'sources';
    const block = guessed ? residualOf(problem, sources, sources).selectRows(rows) : inflow(problem, rows, F);
    const scale = guessed ? 1 : scaleToOne(block.data);
    if (scale < UNDERFLOW) break;
    const stopping = { tolerance, maxIterations: maxIterations - outcome.iterations };
    const { converged, iterations } = await monitor.finish(solveOnRows(problem, rows, block, stopping));
    Object.assign(outcome, { converged, iterations: outcome.iterations + iterations });
    if (guessed) addScaled(block.data, sources.selectRows(rows).data, 1);

    const sums = block.multiplyVector(filled(columns, 1));
    const largest = sums.reduce((most, total) => Math.max(most, total), 0);
    const isRight = (total: number): boolean =>
      start === 'clamped' ? Math.abs(scale * total - 1) <= margin : total > 0 && total >= margin * largest;
    for (let i = 0; i < rows.length; i++) {
      if (converged && !isRight(sums[i])) continue;
      for (let k = 0; k < columns; k++) F.set(rows[i], k, scale * Math.max(0, block.get(i, k)));
    }
    const left = indicesWhere(sums, (total) => !isRight(total));
    if (left.length === rows.length) break;
    rows = pick(rows, left);
    await monitor.checkpoint(1 - rows.length / problem.rows.length);
  }
  report.record(outcome, 'The propagation');
  return F;
}

/** The sources of `rows`, plus what their settled neighbours pass on. */
function inflow({ coupling, sources }: Propagation, rows: Int32Array, F: DenseMatrix): DenseMatrix {
  const { rowStarts, columnIndices, values } = coupling;
  const { columns, data } = F;
  const settled = F.multiplyVector(filled(columns, 1));
  const block = sources.selectRows(rows);
  for (let i = 0; i < rows.length; i++) {
    for (let at = rowStarts[rows[i]], end = rowStarts[rows[i] + 1]; at < end; at++) {
      const j = columnIndices[at];
      if (settled[j] === 0) continue;
      for (let k = 0; k < columns; k++) block.data[i * columns + k] += values[at] * data[j * columns + k];
    }
  }
  return block;
}

/** Divides by the largest entry, and returns it. */
function scaleToOne(values: Float64Array): number {
  let largest = 0;
  for (let at = 0; at < values.length; at++) if (values[at] > largest) largest = values[at];
  if (largest > 0) for (let at = 0; at < values.length; at++) values[at] /= largest;
  return largest;
}
