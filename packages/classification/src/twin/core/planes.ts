import type { Steps } from '@twinfold/core';
import {
  type BinaryClass,
  type BinaryProblem,
  basisOption,
  type FitContext,
  type KernelFunction,
  kernelOptions,
} from '@twinfold/estimator';
import { distanceOption } from '@twinfold/estimator/internal';
import { type Kernel, kernelProduct } from '@twinfold/kernels';
import { type AnyMatrix, DenseMatrix, dot, norm } from '@twinfold/linalg';
import { TwinDesign } from './design.ts';

export type Distance = 'residual' | 'coefficient' | 'feature';

/** The planes of class −1 and of class +1. */
export type PlanePair = readonly [KernelFunction, KernelFunction];

/** The options of every model that is two planes in a basis. */
export const planeOptions = { ...kernelOptions, basis: basisOption, distance: distanceOption };

/** Fits the plane of each class with `solve`, which returns z = [u; b], and scales it so that |f| is the distance. */
export async function fitPlanes(
  problem: BinaryProblem,
  { distance }: { distance: Distance },
  context: FitContext,
  solve: (design: TwinDesign, own: BinaryClass) => Promise<Float64Array>,
): Promise<PlanePair> {
  const design = new TwinDesign(problem, context);
  const positive = await scaledPlane(design, await solve(design, problem.positive), distance);
  await context.monitor.checkpoint(0.5);
  const negative = problem.againstRest ? new Float64Array(design.width) : await solve(design, problem.negative);
  return [await scaledPlane(design, negative, distance), positive];
}

export function scaledPlane(
  { problem, basis, context }: TwinDesign,
  plane: Float64Array,
  distance: Distance,
): Promise<KernelFunction> {
  return context.monitor.finish(scalePlane(problem.kernel, basis, problem.basis, plane, distance));
}

/** `basis` holds the rows whose indices are `rows`; a linear plane uses neither. */
export function* scalePlane(
  kernel: Kernel,
  basis: AnyMatrix,
  rows: Int32Array,
  plane: Float64Array,
  distance: Distance,
): Steps<KernelFunction> {
  const linear = kernel.name === 'linear';
  const normal = plane.subarray(0, -1);
  let length = distance === 'residual' ? 1 : norm(normal);
  if (distance === 'feature' && !linear && length > 0) {
    const values = yield* kernelProduct.steps(kernel, basis, basis, new DenseMatrix(1, normal.length, normal));
    length = Math.sqrt(Math.max(0, dot(normal, values.data)));
  }
  length = Math.max(length, 1e-12);
  return {
    rows: linear ? undefined : rows,
    weights: normal.map((entry) => entry / length),
    offset: plane[normal.length] / length,
  };
}
