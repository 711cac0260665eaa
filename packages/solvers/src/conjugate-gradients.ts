import { Monitor, TwinfoldError } from '@twinfold/core';
import { type Outcome, overflowed, perVariable, type SolverSettings } from './solution.ts';

/** Writes the image of `x` into `out`. Both are row-major, with a column per right-hand side. */
export type LinearMap = (x: Float64Array, out: Float64Array) => unknown;

/** A·x = rightSide, for a symmetric positive definite A that is known only by its products. */
export interface LinearSystem {
  /** May be asynchronous, so that a long product can be cancelled. */
  multiply: LinearMap;
  /** Row-major, if it has several columns. */
  rightSide: ArrayLike<number>;
  /** Right-hand sides; default 1. They share each product, and each has its own step lengths. */
  columns?: number;
  /** The diagonal of A, or a map that approximates A⁻¹. */
  preconditioner?: ArrayLike<number> | LinearMap;
}

export interface ConjugateGradientSettings extends SolverSettings {
  /** Default 0. */
  start?: ArrayLike<number>;
  /** What the residual is measured against: the right-hand side (default), or the residual at the start. */
  relativeTo?: 'right-side' | 'start';
}

export interface LinearSolution extends Outcome {
  x: Float64Array;
  /** The largest relative residual of a column, in the preconditioner's norm. */
  kktViolation: number;
}

/**
 * Preconditioned conjugate gradients: Hestenes and Stiefel, 1952. A column stops when its relative residual is within
 * `tolerance` (1e-8); all stop after `maxIterations` products (10 per row, and at least 1000).
 */
export async function solveConjugateGradients(
  { multiply, rightSide, columns = 1, preconditioner }: LinearSystem,
  settings: ConjugateGradientSettings = {},
): Promise<LinearSolution> {
  const size = rightSide.length;
  if (!Number.isInteger(size / columns))
    throw new TwinfoldError('invalid-input', `rightSide has ${size} entries, which do not fill ${columns} columns.`);
  const { tolerance = 1e-8, maxIterations = Math.max(1000, (10 * size) / columns), monitor = new Monitor() } = settings;
  const precondition = asMap(preconditioner ?? 1, size / columns, columns);
  const x = perVariable('start', settings.start ?? 0, size);
  const residual = perVariable('rightSide', rightSide, size);
  const [z, product] = [new Float64Array(size), new Float64Array(size)];
  const measure = async (): Promise<Float64Array> => {
    await precondition(residual, z);
    const squares = columnDots(residual, z, columns);
    if (!squares.every(Number.isFinite)) throw overflowed('The conjugate-gradient method');
    return squares;
  };

  let energy = await measure();
  let scale = energy;
  if (settings.start) {
    await multiply(x, product);
    for (let at = 0; at < size; at++) residual[at] -= product[at];
    energy = await measure();
    scale = scale.map((square, k) => (settings.relativeTo === 'start' || square === 0 ? energy[k] : square));
  }
  const direction = z.slice();
  for (let iterations = 0; ; iterations++) {
    const errors = energy.map((square, k) => (square > 0 ? Math.sqrt(square / scale[k]) : 0));
    const kktViolation = errors.reduce((a, b) => Math.max(a, b), 0);
    const outcome = { x, converged: kktViolation <= tolerance, iterations, kktViolation };
    if (outcome.converged || iterations >= maxIterations) return outcome;
    await monitor.checkpoint();
    await multiply(direction, product);
    const curvatures = columnDots(direction, product, columns);
    if (curvatures.some(Number.isNaN)) throw overflowed('The conjugate-gradient method');
    const steps = curvatures.map((curvature, k) =>
      errors[k] > tolerance && curvature > 0 ? energy[k] / curvature : 0,
    );
    // No curvature is left: the matrix is singular or indefinite.
    if (steps.every((step) => step === 0)) return outcome;
    advance(x, direction, steps, 1);
    advance(residual, product, steps, -1);
    const next = await measure();
    turn(
      direction,
      z,
      next.map((square, k) => (steps[k] === 0 ? 0 : square / energy[k])),
    );
    energy = next;
  }
}

function asMap(preconditioner: number | ArrayLike<number> | LinearMap, rows: number, columns: number): LinearMap {
  if (typeof preconditioner === 'function') return preconditioner;
  const inverse = perVariable('preconditioner', preconditioner, rows).map((entry) => (entry > 0 ? 1 / entry : 1));
  return (x, out) => {
    for (let i = 0, at = 0; i < rows; i++) for (let k = 0; k < columns; k++, at++) out[at] = inverse[i] * x[at];
  };
}

function columnDots(a: Float64Array, b: Float64Array, columns: number): Float64Array {
  const dots = new Float64Array(columns);
  for (let at = 0; at < a.length; ) for (let k = 0; k < columns; k++, at++) dots[k] += a[at] * b[at];
  return dots;
}

function advance(x: Float64Array, along: Float64Array, steps: Float64Array, sign: number): void {
  for (let at = 0; at < x.length; ) for (let k = 0; k < steps.length; k++, at++) x[at] += sign * steps[k] * along[at];
}

function turn(direction: Float64Array, z: Float64Array, kept: Float64Array): void {
  for (let at = 0; at < z.length; )
    for (let k = 0; k < kept.length; k++, at++) direction[at] = z[at] + kept[k] * direction[at];
}
