import { requireMemory, type Steps, TwinfoldError } from '@twinfold/core';
import type { BinaryClass } from '@twinfold/estimator';
import { DenseMatrix, stackRows } from '@twinfold/linalg';
import { stepsWithScratch } from '@twinfold/linalg/simd';
import { solveBoxQp } from '@twinfold/solvers';
import type { TwinDesign } from '../core/design.ts';
import { planeDual } from '../core/dual.ts';
import { tracePath } from './trace.ts';

/** One plane for every λ. Between two knots it is linear in 1/λ. */
export interface PlanePath {
  /** Decreasing. */
  lambdas: Float64Array;
  /** The plane [u; b] at each knot. */
  planes: DenseMatrix;
  /** Whether the last plane holds for every smaller λ. */
  finished: boolean;
}

interface TracedPath {
  path: PlanePath;
  breakpoints: Float64Array;
}

export const CANDIDATES = 20;

/** From `first` to `last`, evenly in log λ. */
export function logSpaced(first: number, last: number, count: number): number[] {
  return Array.from({ length: count }, (_, k) =>
    k === count - 1 ? last : first * (last / first) ** (k / (count - 1)),
  );
}

/** Where a path breaks off, each gap between two candidates is bridged by this many solves. */
const SOLVES_PER_CANDIDATE = 4;

/** The path of one class's plane, and its true knots. `wanted` is a λ that must be exact even if the path breaks off. */
export async function planePath(
  design: TwinDesign,
  own: BinaryClass,
  { ridge, lambdaMin, maxIterations }: { ridge: number; lambdaMin: number; maxIterations?: number },
  wanted: number | 'auto',
): Promise<TracedPath> {
  const { monitor, report } = design.context;
  const size = design.problem.opponentOf(own).members.length;
  requireMemory(
    3 * size * 24 * design.width,
    `A path of about ${3 * size} planes`,
    'Set basis to a smaller number of rows, or tune tsvm on a grid.',
  );
  // The trials of a search read one path.
  const key = `${design.key}/path/${own.key}/${ridge}/${lambdaMin}/${maxIterations}`;
  const known = design.context.cache.get<TracedPath>(key);
  if (known) return known;
  const dual = await planeDual(design, own, { ridge });
  const lambdas: number[] = [];
  // The duals become planes a batch at a time: by one product, and without ever holding knots × rows numbers.
  const batches: DenseMatrix[] = [];
  let pending: Float64Array[] = [];
  function* record(lambda: number, alpha: Float64Array): Steps<void> {
    if (pending.length === 256) yield* flush();
    lambdas.push(lambda);
    pending.push(alpha.map((entry) => entry / lambda));
  }
  function* flush(): Steps<void> {
    batches.push(yield* dual.planes(DenseMatrix.fromRows(pending)));
    pending = [];
  }

  const maxEvents = maxIterations ?? 50 * size + 1000;
  const { end, events } = await monitor.finish(
    stepsWithScratch((scratch) => tracePath(scratch, dual.hessian, { lambdaMin, maxEvents }, record)),
  );
  const breakpoints = Float64Array.from(lambdas);
  report.record({ converged: end !== 'cap', iterations: events }, `The path of ${own.name}`);

  const cutShort = end === 'cap' || end === 'singular';
  if (cutShort) {
    const reached = lambdas[lambdas.length - 1];
    report.warn(
      `The path of ${own.name} ends at lambda ${reached.toPrecision(3)}${end === 'singular' ? ', where its margin rows became dependent' : ''}. Below that, planes come from the box solver on a grid, and at() interpolates between them.`,
    );
    const grid = [
      ...logSpaced(lambdas[0], lambdaMin, (CANDIDATES - 1) * SOLVES_PER_CANDIDATE + 1),
      ...(wanted === 'auto' ? [] : [wanted]),
    ];
    let start: Float64Array | undefined;
    for (const lambda of new Set(grid.filter((value) => value < reached && value >= lambdaMin).sort((a, b) => b - a))) {
      const solution = await solveBoxQp(
        { hessian: dual.hessian, linear: -1, upper: 1 / lambda },
        { start, tolerance: 1e-6, monitor },
      );
      start = report.record(solution, `The box solver for ${own.name}`, 'lambdaMin').x;
      await monitor.finish(
        record(
          lambda,
          start.map((entry) => entry * lambda),
        ),
      );
    }
  }
  await monitor.finish(flush());
  const path = { lambdas: Float64Array.from(lambdas), planes: stackRows(batches), finished: end === 'finished' };
  return design.context.searching && !cutShort
    ? design.context.cache.set(key, { path, breakpoints })
    : { path, breakpoints };
}

/** `name` is the option that gave λ. */
export function readPath({ lambdas, planes, finished }: PlanePath, lambda: number, name: string): Float64Array {
  const next = lambdas.findIndex((knot) => knot <= lambda);
  if (next === 0) return planes.row(0).map((entry) => (entry * lambdas[0]) / lambda);
  if (next < 0 && finished) return planes.row(planes.rows - 1).slice();
  if (next < 0) {
    throw new TwinfoldError(
      'invalid-option',
      `${name} is ${lambda}, but the path stops at ${lambdas[lambdas.length - 1]}. Fit with a lower lambdaMin.`,
    );
  }
  const share = (1 / lambda - 1 / lambdas[next - 1]) / (1 / lambdas[next] - 1 / lambdas[next - 1]);
  return planes.row(next).map((entry, j) => share * entry + (1 - share) * planes.get(next - 1, j));
}
