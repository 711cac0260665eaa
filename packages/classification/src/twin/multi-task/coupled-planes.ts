import { groupIndices, pick, range } from '@twinfold/core';
import type { BinaryClass } from '@twinfold/estimator';
import { CsrMatrix, DenseMatrix, rowProducts } from '@twinfold/linalg';
import { type BoxQpSettings, type Hessian, solveBoxQp } from '@twinfold/solvers';
import type { TwinDesign } from '../core/design.ts';
import { planeDual } from '../core/dual.ts';
import { hessianFactor } from '../core/hessian.ts';
import { numberTasks } from './task-shape.ts';

/** A term weight·Q of a sum of Hessians, on some of the variables. */
interface Block {
  readonly variables: Int32Array;
  readonly hessian: Hessian<DenseMatrix>;
  readonly weight: number;
}

/** The blocks' factors side by side, which is sparse. A block that is only a matrix is factored first. */
async function sumOfFactors(design: TwinDesign, size: number, blocks: Block[]): Promise<CsrMatrix> {
  const factors: DenseMatrix[] = [];
  for (const { hessian } of blocks) factors.push(await design.context.monitor.finish(hessianFactor(hessian)));
  const starts = new Int32Array(size + 1);
  for (const [k, { variables }] of blocks.entries()) for (const i of variables) starts[i + 1] += factors[k].columns;
  for (let i = 0; i < size; i++) starts[i + 1] += starts[i];
  const [next, indices, values] = [starts.slice(), new Int32Array(starts[size]), new Float64Array(starts[size])];
  let left = 0;
  for (const [k, { variables, weight }] of blocks.entries()) {
    for (const [row, i] of variables.entries()) {
      for (let j = 0; j < factors[k].columns; j++) {
        indices[next[i]] = left + j;
        values[next[i]++] = Math.sqrt(weight) * factors[k].get(row, j);
      }
    }
    left += factors[k].columns;
  }
  return new CsrMatrix(size, left, starts, indices, values);
}

async function sumOfMatrices(design: TwinDesign, size: number, blocks: Block[]): Promise<DenseMatrix> {
  const total = new DenseMatrix(size, size);
  for (const { variables, hessian, weight } of blocks) {
    const matrix = 'matrix' in hessian ? hessian.matrix : await design.context.monitor.run(rowProducts, hessian.factor);
    for (const [k, i] of variables.entries()) {
      for (let l = 0; l < variables.length; l++) total.data[i * size + variables[l]] += weight * matrix.get(k, l);
    }
  }
  return total;
}

/** One class's shared plane, then each task's offset, from the dual with Q = N·G⁻¹Nᵀ + blockdiag(Nₜ·Gₜ⁻¹Nₜᵀ). */
export async function coupledPlanes(
  design: TwinDesign,
  own: BinaryClass,
  { penalty, ridge, taskPenalty }: Record<'penalty' | 'ridge' | 'taskPenalty', number>,
  settings: BoxQpSettings,
): Promise<{ planes: Float64Array[]; objective: number }> {
  const { monitor, report } = design.context;
  const other = design.problem.opponentOf(own);
  const size = other.members.length;
  const { taskOf, count } = numberTasks(design.problem);
  const blocks = [{ ...(await planeDual(design, own, { ridge })), variables: range(size), weight: 1, place: 0 }];
  for (const [task, variables] of groupIndices(pick(taskOf, other.members), count).entries()) {
    if (variables.length === 0) continue;
    const [ownPart, otherPart] = [own, other].map((side) => design.subset(side, (member) => taskOf[member] === task));
    const dual = await planeDual(design, ownPart, { ridge }, undefined, otherPart);
    blocks.push({ ...dual, variables, weight: 1 / taskPenalty, place: 1 + task });
  }
  const hessian =
    4 * design.width < size
      ? { factor: await sumOfFactors(design, size, blocks) }
      : { matrix: await sumOfMatrices(design, size, blocks) };
  const solution = await solveBoxQp({ hessian, linear: -1, upper: penalty }, { ...settings, monitor });
  const { x, objective } = report.record(solution, `The plane of ${own.name}`);
  const planes: Float64Array[] = Array.from({ length: 1 + count }, () => new Float64Array(design.width));
  for (const { plane, variables, weight, place } of blocks)
    planes[place] = plane(pick(x, variables).map((alpha) => weight * alpha));
  return { planes, objective: -objective };
}
