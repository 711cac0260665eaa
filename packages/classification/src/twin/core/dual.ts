import type { Steps } from '@twinfold/core';
import type { BinaryClass } from '@twinfold/estimator';
import {
  type AnyMatrix,
  addScaled,
  cholesky,
  columnProducts,
  type DenseMatrix,
  filled,
  multiply,
  ridgedCholesky,
  rowProducts,
  solveCholesky,
  solveLowerRows,
  solveLowerTransposed,
  solveLowerTransposedRows,
} from '@twinfold/linalg';
import type { Hessian } from '@twinfold/solvers';
import type { TwinDesign } from './design.ts';

/** The quadratic part of a plane's problem: M = PᵀDP + ridge·I on the design rows P of its own class. */
export interface PlaneMetric {
  readonly ridge: number;
  /** The diagonal of D, one entry per own row; default 1. */
  readonly weights?: Float64Array;
  /** Leaves the bias out of the ridge. */
  readonly freeBias?: boolean;
}

/** A plane's dual on rows N of the other class. */
export interface PlaneDual {
  /** N·M⁻¹·Nᵀ */
  readonly hessian: Hessian<DenseMatrix>;
  /** z = −M⁻¹Nᵀα */
  plane(alpha: Float64Array): Float64Array;
  /** `plane` for each row. */
  planes(alphas: DenseMatrix): Steps<DenseMatrix>;
  /** M⁻¹PᵀD·1: the regularised least-squares fit of the own rows to 1. */
  levelPlane(): Promise<Float64Array>;
}

/** Woodbury's identity divides a difference by the ridge; below this share of the products, that loses too many digits. */
const LEAST_RELATIVE_RIDGE = 1e-9;

/** The dual on the other class's `marginRows` (positions among its members; default all). M is never inverted. */
export async function planeDual(
  design: TwinDesign,
  own: BinaryClass,
  metric: PlaneMetric,
  marginRows?: Int32Array,
  other: BinaryClass = design.problem.opponentOf(own),
): Promise<PlaneDual> {
  const size = own.members.length + other.members.length;
  if (design.width >= size && !metric.freeBias) {
    const largest = (await design.rows(own)).squaredRowNorms().reduce((most, square) => Math.max(most, square), 0);
    const sound = metric.ridge > LEAST_RELATIVE_RIDGE * largest;
    const dual = (sound || design.width > 4 * size) && (await wideDual(design, own, other, metric, marginRows));
    if (dual) return dual;
  }
  return narrowDual(design, own, other, metric, marginRows);
}

/** The Cholesky factor of M. */
export async function metricFactor(
  design: TwinDesign,
  own: BinaryClass,
  { ridge, weights, freeBias }: PlaneMetric,
): Promise<DenseMatrix> {
  const { monitor } = design.context;
  const compute = async (): Promise<{ factor: DenseMatrix; ridge: number }> => {
    let products = weights
      ? await monitor.run(columnProducts, await design.rows(own), weights)
      : await design.columnProducts(own);
    if (freeBias) {
      const factor = await monitor.run(cholesky, products, filled(design.width, ridge).fill(0, -1));
      if (factor) return { factor, ridge };
      products = products.clone();
      products.data[products.data.length - 1] -= ridge;
    }
    return monitor.run(ridgedCholesky, products, ridge);
  };
  const factored = await (weights ? compute() : design.remember(`factor/${own.key}/${ridge}/${freeBias}`, compute));
  design.checkRidge(own, ridge, factored.ridge);
  return factored.factor;
}

/** Only a search meets the same dual again, and only one that the key can name. */
function reuse<Value>(
  design: TwinDesign,
  key: string,
  nameable: boolean,
  compute: () => Promise<Value>,
): Promise<Value> {
  return design.context.searching && nameable ? design.remember(key, compute) : compute();
}

const select = <Rows extends AnyMatrix>(rows: Rows, indices?: Int32Array): Rows =>
  indices ? (rows.selectRows(indices) as Rows) : rows;

/** With M = LLᵀ, the dual's matrix has the factor V = N·L⁻ᵀ. */
async function narrowDual(
  design: TwinDesign,
  own: BinaryClass,
  other: BinaryClass,
  metric: PlaneMetric,
  marginRows?: Int32Array,
): Promise<PlaneDual> {
  const { monitor } = design.context;
  const factor = await metricFactor(design, own, metric);
  const whitened = await reuse(
    design,
    `whitened/${own.key}/${other.key}/${metric.ridge}/${metric.freeBias}`,
    !metric.weights && !marginRows,
    async () => monitor.run(solveLowerRows, factor, select(await design.rows(other), marginRows).toDense()),
  );
  return {
    hessian: { factor: whitened },
    plane: (alpha) => solveLowerTransposed(factor, whitened.combineRows(alpha)).map((entry) => -entry),
    *planes(alphas) {
      const planes = yield* solveLowerTransposedRows.steps(factor, yield* multiply.steps(alphas, whitened));
      return planes.scaleRows(filled(planes.rows, -1));
    },
    levelPlane: async () =>
      solveCholesky(factor, (await design.rows(own)).combineRows(metric.weights ?? filled(own.members.length, 1))),
  };
}

/**
 * For design rows longer than the classes: M⁻¹ = (I − Pᵀ(rI + PPᵀ)⁻¹P)/r, where P has absorbed √D. With
 * rI + PPᵀ = LLᵀ and W = N·Pᵀ·L⁻ᵀ, the dual's matrix is (NNᵀ − WWᵀ)/r, and both planes share the three products.
 */
async function wideDual(
  design: TwinDesign,
  own: BinaryClass,
  other: BinaryClass,
  { ridge, weights }: PlaneMetric,
  marginRows?: Int32Array,
): Promise<PlaneDual | undefined> {
  const { monitor } = design.context;
  const roots = weights?.map(Math.sqrt);
  const parts = await reuse(design, `wide/${own.key}/${other.key}/${ridge}`, !weights && !marginRows, async () => {
    let ownProducts = await design.rowProducts(own, own);
    let cross = select(await design.rowProducts(other, own), marginRows);
    if (roots) {
      ownProducts = ownProducts.scaleRows(roots).transpose().scaleRows(roots);
      cross = cross.transpose().scaleRows(roots).transpose();
    }
    const factor = await monitor.run(cholesky, ownProducts, ridge);
    if (!factor) return undefined;
    const whitened = await monitor.run(solveLowerRows, factor, cross);
    const matrix = await monitor.run(rowProducts, whitened);
    const all = await design.rowProducts(other, other);
    const { data } = marginRows ? all.selectRows(marginRows).selectColumns(marginRows) : all;
    for (let at = 0; at < data.length; at++) matrix.data[at] = (data[at] - matrix.data[at]) / ridge;
    return { factor, whitened, matrix };
  });
  if (!parts) return undefined;
  const [unweighted, otherRows] = [await design.rows(own), select(await design.rows(other), marginRows)];
  const ownRows = roots ? unweighted.scaleRows(roots) : unweighted;
  return {
    hessian: { matrix: parts.matrix },
    plane(alpha) {
      const pull = solveLowerTransposed(parts.factor, parts.whitened.combineRows(alpha));
      return addScaled(ownRows.combineRows(pull), otherRows.combineRows(alpha), -1).map((entry) => entry / ridge);
    },
    *planes(alphas) {
      const pulls = yield* solveLowerTransposedRows.steps(parts.factor, yield* multiply.steps(alphas, parts.whitened));
      const planes = yield* multiply.steps(pulls, ownRows);
      addScaled(planes.data, (yield* multiply.steps(alphas, otherRows)).data, -1);
      return planes.scaleRows(filled(planes.rows, 1 / ridge));
    },
    levelPlane: async () => ownRows.combineRows(solveCholesky(parts.factor, roots ?? filled(ownRows.rows, 1))),
  };
}
