import type { BinaryProblem, FitContext, KernelFunction } from '@twinfold/estimator';
import { kernelKey, sharedRowSource } from '@twinfold/kernels/internal';
import { type SmoSettings, solveSmo } from '@twinfold/solvers';

/** The f = w·φ(x) + b that minimises ½‖w‖² + c Σ weightsᵢ · max(0, 1 − yᵢ f(xᵢ)). The weights default to 1. */
export async function marginFunction(
  problem: BinaryProblem,
  { c, weights }: { c: number; weights?: Float64Array },
  settings: SmoSettings,
  { monitor, report, cache, searching }: FitContext,
): Promise<KernelFunction> {
  const { kernel, X, signs, rows } = problem;
  // Scaling the last solution of a search to the new c keeps it feasible.
  const startKey = `margin/${kernelKey(kernel)}`;
  const reusable = searching && !weights;
  const start = reusable ? cache.get<Float64Array>(startKey)?.map((share) => share * c) : undefined;
  const upper = weights?.map((weight) => c * weight) ?? c;
  const solution = await solveSmo(
    { matrix: sharedRowSource(kernel, X, { cache, searching }), linear: -1, upper, signs },
    { ...settings, start, monitor },
  );
  const { x, offsets } = report.record(solution, `SMO for ${problem.positive.name} against ${problem.negative.name}`);
  if (reusable)
    cache.set(
      startKey,
      x.map((alpha) => Math.min(1, alpha / c)),
    );
  return { rows, weights: x.map((alpha, i) => alpha * signs[i]), offset: offsets[0] };
}
