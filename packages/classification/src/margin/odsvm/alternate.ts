// Matrices are held transposed, a component or a class per row: `projection` is Pᵀ, `rebuilder` Qᵀ and `weights` Wᵀ.
import { Random, sum, TwinfoldError } from '@twinfold/core';
import type { FitContext } from '@twinfold/estimator';
import {
  type AnyMatrix,
  addScaled,
  DenseMatrix,
  dot,
  multiply,
  multiplyTransposed,
  ridgedCholesky,
  rowProducts,
  solveCholeskyRows,
  solveLowerRows,
  solveLowerTransposedRows,
} from '@twinfold/linalg';
import { SingularValueDecomposition } from 'ml-matrix';
import { type HingeProblem, hingeLoss, solveHinge } from './hinge.ts';
import type { GraphScatter } from './scatter.ts';

export interface Alternation {
  c: number;
  gammaI: number;
  gammaA: number;
  intercept: boolean;
  maxIterations: number;
  tolerance: number;
  seed: number;
}

export interface ProjectedPlanes {
  /** Components × columns. */
  projection: DenseMatrix;
  /** Functions × columns: the planes, with the projection multiplied in. */
  normals: DenseMatrix;
  offsets: Float64Array;
}

const scaled = ({ rows, columns, data }: DenseMatrix, factor: number): DenseMatrix =>
  new DenseMatrix(
    rows,
    columns,
    data.map((entry) => factor * entry),
  );

/** Minimises over the planes, the projection and the rebuilder in turn, from the given axes. */
export async function alternate(
  X: DenseMatrix,
  targets: DenseMatrix,
  axes: DenseMatrix,
  { own, linked }: GraphScatter,
  { c, gammaI, gammaA, intercept, maxIterations, tolerance, seed }: Alternation,
  { monitor, report }: FitContext,
): Promise<{ state: ProjectedPlanes; details: { objective: number } }> {
  const { factor } = await monitor.run(ridgedCholesky, scaled(own, gammaI), gammaA);
  const whitened = await monitor.run(solveLowerRows, factor, X);
  const random = new Random(seed);
  const [forPlanes, forProjection] = [0, 1].map(() => new DenseMatrix(X.rows, targets.columns));
  const hinge = async (
    problem: Omit<HingeProblem, 'targets' | 'c'>,
    multipliers: DenseMatrix,
  ): Promise<DenseMatrix> => {
    const solution = await monitor.finish(
      solveHinge({ ...problem, targets, c }, multipliers, Math.min(1e-2, 100 * tolerance), random),
    );
    if (!solution.converged) report.record(solution, 'An SVM step', 'gammaA');
    return solution.totals;
  };
  const identity = DenseMatrix.fromFunction(targets.columns, targets.columns, (i, j) => Number(i === j));

  let [projection, rebuilder, before] = [axes, axes, Infinity];
  for (let round = 1; ; round++) {
    await monitor.checkpoint((round - 1) / maxIterations);
    const codes = await monitor.run(multiplyTransposed, X, projection);
    const planes = await hinge({ Z: intercept ? codes.appendColumn(1) : codes, coupling: identity }, forPlanes);
    const weights = DenseMatrix.fromFunction(planes.rows, axes.rows, (k, j) => planes.get(k, j));
    const offsets = intercept ? planes.column(axes.rows) : new Float64Array(planes.rows);
    const valuesAt = (at: DenseMatrix): DenseMatrix => planeValues({ normals: multiply(weights, at), offsets }, X);

    projection = scaled(solveCholeskyRows(factor, multiply(rebuilder, linked)), gammaI);
    const totals = await hinge(
      { Z: whitened, coupling: rowProducts(weights), base: valuesAt(projection) },
      forProjection,
    );
    addScaled(projection.data, solveLowerTransposedRows(factor, multiply(weights.transpose(), totals)).data, 1);

    const pulled = multiply(projection, linked);
    rebuilder = nearestOrthonormal(pulled);
    const rebuilding =
      sum(own.diagonal()) + dot(multiply(projection, own).data, projection.data) - 2 * dot(pulled.data, rebuilder.data);
    const penalties =
      dot(planes.data, planes.data) + gammaI * rebuilding + gammaA * dot(projection.data, projection.data);
    const objective = penalties / 2 + c * hingeLoss(valuesAt(projection), targets);
    const converged = Math.abs(before - objective) <= tolerance * objective;
    if (converged || round >= maxIterations) {
      report.record({ converged, iterations: round }, 'The alternation');
      return { state: { projection, normals: multiply(weights, projection), offsets }, details: { objective } };
    }
    before = objective;
  }
}

export function planeValues({ normals, offsets }: Omit<ProjectedPlanes, 'projection'>, X: AnyMatrix): DenseMatrix {
  const values = multiplyTransposed(X, normals);
  for (let i = 0; i < values.rows; i++) addScaled(values.row(i), offsets, 1);
  return values;
}

/** UVᵀ of the thin singular value decomposition, which completes U where the rank falls short. */
function nearestOrthonormal(rows: DenseMatrix): DenseMatrix {
  if (!rows.data.every(Number.isFinite))
    throw new TwinfoldError('numerical-failure', 'The projection overflows. Standardise the columns.');
  const { leftSingularVectors: u, rightSingularVectors: v } = new SingularValueDecomposition(
    rows.transpose().toMatrix(),
  );
  return multiplyTransposed(DenseMatrix.fromRows(v.to2DArray()), DenseMatrix.fromRows(u.to2DArray()));
}
