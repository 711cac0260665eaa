import { type Monitor, pick, range, sum } from '@twinfold/core';
import type { KernelFunction } from '@twinfold/estimator';
import { type Kernel, kernelMatrix, kernelProduct } from '@twinfold/kernels';
import { type AnyMatrix, addScaled, DenseMatrix } from '@twinfold/linalg';
import { rowsOf } from '../../core/rows.ts';
import type { TargetedRows } from '../core/targets.ts';
import { Descent, type Objective, type Window } from './descent.ts';
import type { Draws } from './draws.ts';

export interface Training extends Objective {
  kernel: Kernel;
  intercept: boolean;
  steps: number;
  draw(steps: number): Draws;
  /** The kernel that weighs an edge of the complete graph, if any does. */
  heat?: Kernel;
}

const MOST_ROWS_TO_HOLD = 1500;

/**
 * The draws do not depend on f. So the rows of many steps are drawn ahead, their kernel values come from one matrix
 * product, and all classes share them. On few rows, one window holds them all for the whole run.
 */
export async function train(
  { X, targets }: TargetedRows,
  training: Training,
  monitor: Monitor,
): Promise<KernelFunction[]> {
  const { kernel, intercept, steps, heat } = training;
  const linear = kernel.name === 'linear';
  const descents = rowsOf(targets).map((list) => new Descent(X.rows, list, training));
  const tables = async (rows: AnyMatrix): Promise<{ gram: DenseMatrix; closeness?: DenseMatrix }> => {
    const plain = await monitor.run(kernelMatrix, kernel, rows, rows);
    const shared = heat?.name === kernel.name && heat.gamma === kernel.gamma;
    const closeness = shared ? plain : heat && (await monitor.run(kernelMatrix, heat, rows, rows));
    return {
      gram: intercept
        ? new DenseMatrix(
            plain.rows,
            plain.rows,
            plain.data.map((value) => value + 1),
          )
        : plain,
      closeness,
    };
  };
  const held = X.rows <= (linear ? 100 : MOST_ROWS_TO_HOLD) && steps > X.rows ? await tables(X) : undefined;
  // K·raw on all rows if they are held; else the weights on the columns if the kernel is linear, and then the constant Σ raw.
  for (const { images } of descents) images.push(new Float64Array(held ? X.rows : (linear ? X.columns : 0) + 1));
  const support = new Set<number>();

  const stride = held ? 2048 : linear ? 16 : 48;
  for (let done = 0; done < steps; done += stride) {
    await monitor.checkpoint(done / steps);
    const draws = training.draw(Math.min(stride, steps - done));
    const rows = held ? range(X.rows) : Int32Array.from(new Set(draws.rows));
    const block = held ? X : X.selectRows(rows);
    if (!held) {
      const positions = new Map(Array.from(rows, (row, at) => [row, at]));
      draws.rows = draws.rows.map((row) => positions.get(row) ?? 0);
    }
    const { gram, closeness } = held ?? (await tables(block));
    for (let k = 0; closeness && k < draws.weights.length; k++)
      draws.weights[k] *= closeness.get(draws.rows[3 * k + 1], draws.rows[3 * k + 2]);
    const window: Window = { rows, gram, draws };
    const expanded =
      held || linear ? undefined : await monitor.finish(supportValues(kernel, X, block, support, descents));
    for (const [k, descent] of descents.entries()) {
      const [image] = descent.images;
      if (held) {
        const values = image.slice();
        descent.run(window, values);
        image.set(values);
        continue;
      }
      const last = image.length - 1;
      const values = expanded?.column(k) ?? block.multiplyVector(image.subarray(0, last));
      const changes = descent.run(window, intercept ? values.map((value) => value + image[last]) : values);
      if (linear) addScaled(image.subarray(0, last), block.combineRows(changes), 1);
      else for (const [at, change] of changes.entries()) if (change !== 0) support.add(rows[at]);
      image[last] += sum(changes);
    }
  }
  return descents.map((descent) => {
    const weights = descent.average();
    return { rows: range(X.rows), weights, offset: intercept ? sum(weights) : 0 };
  });
}

function supportValues(kernel: Kernel, X: AnyMatrix, block: AnyMatrix, support: Set<number>, descents: Descent[]) {
  const rows = Int32Array.from(support);
  return kernelProduct.steps(
    kernel,
    block,
    X.selectRows(rows),
    DenseMatrix.fromRows(descents.map(({ raw }) => pick(raw, rows))),
  );
}
