import { requireMemory } from '@twinfold/core';
import { type BinaryProblem, type FitContext, kernelOptions, option } from '@twinfold/estimator';
import { boxQpOptions } from '@twinfold/estimator/internal';
import { kernelMatrix } from '@twinfold/kernels';
import { kernelKey } from '@twinfold/kernels/internal';
import { type AnyMatrix, CsrMatrix, type DenseMatrix } from '@twinfold/linalg';
import { type BoxQpSettings, type Hessian, solveBoxQp } from '@twinfold/solvers';
import { sidesToFit } from './classes.ts';
import { penaltyOption } from './options.ts';

export const tubeOptions = {
  c: { ...penaltyOption, grid: [0.125, 1, 8] },
  c1: option.positive('Plane of class +1: penalty on its own rows outside the tube.', { sameAs: 'c' }),
  c2: option.positive('Plane of class +1: penalty on the other rows inside the margin.', { sameAs: 'c' }),
  c3: option.positive('As c1, for the plane of class −1.', { sameAs: 'c1' }),
  c4: option.positive('As c2, for the plane of class −1.', { sameAs: 'c2' }),
  epsilon: option.number('Half-width of the tube around a plane.', {
    atLeast: 0,
    below: 1,
    default: 0.1,
    grid: [0.1, 0.3],
  }),
  ...kernelOptions,
  ...boxQpOptions,
};

/** The kernel of the dual is (K + 1)·(shared + within·[same task]). Tasks are numbered below `count`. */
export interface TaskCoupling {
  readonly shared: number;
  readonly within: number;
  readonly taskOf: Int32Array;
  readonly count: number;
}

/** The rows ψ = [x, 1], scaled, once in the shared columns and once in those of their task: a step costs O(d). */
function coupledRows(rows: AnyMatrix, { shared, within, taskOf, count }: TaskCoupling): CsrMatrix {
  const { rowStarts, columnIndices, values, columns } = CsrMatrix.from(rows);
  const indices = new Int32Array(2 * values.length);
  const entries = new Float64Array(indices.length);
  for (let i = 0; i < rows.rows; i++) {
    for (let at = rowStarts[i]; at < rowStarts[i + 1]; at++) {
      indices[at + rowStarts[i]] = columnIndices[at];
      entries[at + rowStarts[i]] = Math.sqrt(shared) * values[at];
      indices[at + rowStarts[i + 1]] = columnIndices[at] + columns * (1 + taskOf[i]);
      entries[at + rowStarts[i + 1]] = Math.sqrt(within) * values[at];
    }
  }
  return new CsrMatrix(
    rows.rows,
    columns * (1 + count),
    rowStarts.map((start) => 2 * start),
    indices,
    entries,
  );
}

async function tubeHessian(
  problem: BinaryProblem,
  { monitor, cache, searching }: FitContext,
  coupling?: TaskCoupling,
): Promise<Hessian> {
  const { X, kernel } = problem;
  if (kernel.name === 'linear')
    return { factor: coupling ? coupledRows(X.appendColumn(1), coupling) : X.appendColumn(1) };
  requireMemory(
    24 * X.rows ** 2,
    `The kernel matrix of ${X.rows} rows`,
    'Set kernel to "linear", or use tbsvm with a basis.',
  );
  const compute = (): Promise<DenseMatrix> => monitor.run(kernelMatrix, kernel, X, X);
  const matrix = searching ? (await cache.remember(`gram/${kernelKey(kernel)}`, compute)).clone() : await compute();
  const { shared = 1, within = 0, taskOf } = coupling ?? {};
  for (let i = 0; i < X.rows; i++) {
    const row = matrix.row(i);
    for (let j = 0; j < row.length; j++)
      row[j] = (row[j] + 1) * (taskOf && taskOf[i] === taskOf[j] ? shared + within : shared);
  }
  return { matrix };
}

/**
 * The duals of the planes of class −1 and class +1, each holding its class in a tube and the other below −1:
 *
 *     min ½θᵀMθ + epsilon Σ_own |θᵢ| + Σ_other θⱼ,   |θᵢ| ≤ cTube on own rows,   −cFar ≤ θⱼ ≤ 0 on the others
 *
 * The plane is Σ θᵢ M(x, xᵢ), and `objective` the sum of the primal minima.
 */
export async function tubeDuals(
  problem: BinaryProblem,
  options: BoxQpSettings & Record<'c1' | 'c2' | 'c3' | 'c4' | 'epsilon', number>,
  context: FitContext,
  coupling?: TaskCoupling,
): Promise<{ duals: Float64Array[]; objective: number }> {
  const { monitor, report, cache } = context;
  const hessian = await tubeHessian(problem, context, coupling);
  const duals: Float64Array[] = [0, 1].map(() => new Float64Array(problem.rows.length));
  let objective = 0;
  for (const own of sidesToFit(problem)) {
    const [tube, far] = own.sign > 0 ? [options.c1, options.c2] : [options.c3, options.c4];
    const perRow = (onOwn: number, onOther: number): Float64Array =>
      problem.signs.map((sign) => (sign === own.sign ? onOwn : onOther));
    const startKey = `tube/${kernelKey(problem.kernel)}/${coupling?.shared}/${own.key}`;
    const solution = await solveBoxQp(
      {
        hessian,
        linear: perRow(0, 1),
        absolute: perRow(options.epsilon, 0),
        lower: perRow(-tube, -far),
        upper: perRow(tube, 0),
      },
      { ...options, start: cache.get<Float64Array>(startKey), monitor },
    );
    duals[own.sign > 0 ? 1 : 0] = cache.set(startKey, report.record(solution, `The plane of ${own.name}`).x);
    objective -= solution.objective;
    await monitor.checkpoint(0.5);
  }
  return { duals, objective };
}
