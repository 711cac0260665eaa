import { describeValue, Monitor, Random, requireMemory, type Steps, TwinfoldError } from '@twinfold/core';
import { rowProducts } from '@twinfold/linalg';
import { stepsWithScratch } from '@twinfold/linalg/simd';
import { perVariable } from '../solution.ts';
import { admm } from './admm.ts';
import { clipDcd } from './clipdcd.ts';
import { dcd } from './dcd.ts';
import { interiorPoint } from './interior-point.ts';
import { Iterate } from './iterate.ts';
import { type BoxQp, type BoxQpSettings, type BoxQpSolution, type CheckedBoxQp, checkBoxQp } from './problem.ts';
import { ShiftedHessian } from './shifted-solve.ts';

/** Iterations of coordinate descent after which `auto` takes the problem for badly conditioned. */
const PATIENCE = 500;

/**
 * Minimises ½xᵀQx + linear·x + Σ absoluteᵢ·|xᵢ| on a box. Every solver stops only when no freshly computed projected
 * gradient exceeds `tolerance` (1e-3). One of the `maxIterations` (10000) is as many coordinate visits as there are
 * variables, or one step of `interior-point` or `admm`. For `admm` the defaults are 1e-4 and 5000.
 */
export async function solveBoxQp(given: BoxQp, settings: BoxQpSettings = {}): Promise<BoxQpSolution> {
  const { solver = 'auto', tolerance = solver === 'admm' ? 1e-4 : 1e-3, monitor = new Monitor() } = settings;
  let problem = checkBoxQp(given);
  if (solver === 'clipdcd' && problem.factored) {
    requireMemory(
      24 * problem.size ** 2,
      `clipdcd on ${problem.size} variables`,
      'Use solver "dcd", which never forms Q.',
    );
    problem = { ...problem, factored: false, rows: await monitor.run(rowProducts, problem.rows) };
  }
  const start = perVariable('start', settings.start ?? 0, problem.size);
  return monitor.finish(
    stepsWithScratch((scratch) => solveFrom(new Iterate(scratch, problem, start), { ...settings, solver, tolerance })),
  );
}

function* solveFrom(point: Iterate, settings: BoxQpSettings & { tolerance: number }): Steps<BoxQpSolution> {
  const { linear, absolute, size } = point.problem;
  const kktViolation = yield* descend(point, settings);
  const { x, gradient, visits } = point;
  let objective = 0;
  for (let i = 0; i < size; i++) objective += (x[i] * (gradient[i] + linear[i])) / 2 + Math.abs(x[i]) * absolute[i];
  const iterations = Math.ceil(visits / Math.max(1, size));
  return { x: x.slice(), objective, converged: kktViolation <= settings.tolerance, iterations, kktViolation };
}

function* descend(point: Iterate, settings: BoxQpSettings & { tolerance: number }): Steps<number> {
  const { solver, tolerance, maxIterations = solver === 'admm' ? 5000 : 10000, seed = 0 } = settings;
  const { problem } = point;
  const cap = maxIterations * problem.size;
  const random = new Random(seed);
  const obstacle = (): TwinfoldError | undefined => interiorPointObstacle(problem);
  if (solver === 'clipdcd') return yield* clipDcd(point, tolerance, cap);
  if (solver === 'auto') {
    const violation = yield* dcd(point, tolerance, Math.min(cap, PATIENCE * problem.size), random);
    if (violation <= tolerance) return violation;
    if (!obstacle()) yield* interiorPoint(point, tolerance, cap);
  } else if (solver === 'interior-point') {
    const error = obstacle();
    if (error) throw error;
    yield* interiorPoint(point, tolerance, cap);
  } else if (solver === 'admm') {
    const error = memoryObstacle(problem, solver);
    if (error) throw error;
    yield* admm(point, tolerance, cap);
  } else if (solver !== 'dcd') {
    throw new TwinfoldError(
      'invalid-option',
      `solver must be auto, dcd, clipdcd, interior-point or admm, not ${describeValue(solver)}.`,
    );
  }
  return yield* dcd(point, tolerance, cap, random);
}

function interiorPointObstacle(problem: CheckedBoxQp): TwinfoldError | undefined {
  if (!problem.lower.every(Number.isFinite) || !problem.upper.every(Number.isFinite)) {
    return new TwinfoldError('invalid-option', 'solver "interior-point" needs finite bounds. Use "dcd".');
  }
  return memoryObstacle(problem, 'interior-point');
}

function memoryObstacle({ size, rows, factored }: CheckedBoxQp, solver: string): TwinfoldError | undefined {
  if (new ShiftedHessian(rows, factored).fitsInMemory) return undefined;
  return new TwinfoldError(
    'too-large',
    `solver "${solver}" has no room for its matrix on ${size} variables. Use "dcd".`,
  );
}
