import { range } from '@twinfold/core';
import { finish } from '@twinfold/core/internal';
import { type BinaryShape, type Expansion, expansionSchema, kernelSchema, stored } from '@twinfold/estimator';
import { joinFunctions, planePairShape } from '@twinfold/estimator/internal';
import type { Kernel } from '@twinfold/kernels';
import type { AnyMatrix } from '@twinfold/linalg';
import * as v from 'valibot';
import { type Distance, scalePlane } from '../core/planes.ts';
import { type PlanePath, readPath } from './plane-path.ts';

/** The paths of one two-class problem. Against the rest, class −1 has none. */
interface PathPair {
  /** The problem's basis, as rows of the model's. */
  rows: Int32Array;
  positive: PlanePath;
  negative?: PlanePath;
}

interface Paths {
  kernel: Kernel;
  /** No rows if the kernel is linear. */
  basis: AnyMatrix;
  pairs: PathPair[];
}

/** `planes` is the paths read at the model's lambdas. */
export interface PathState extends Paths {
  planes: Expansion;
}

/** Reads each pair at its [λ1, λ2]. */
export function readPaths({ kernel, basis, pairs }: Paths, lambdas: number[][], distance: Distance): PathState {
  const functions = pairs.flatMap(({ rows, positive, negative }, k) =>
    [
      negative ? readPath(negative, lambdas[k][1], 'lambda2') : new Float64Array(positive.planes.columns),
      readPath(positive, lambdas[k][0], 'lambda1'),
    ].map((plane) => finish(scalePlane(kernel, basis.selectRows(rows), rows, plane, distance))),
  );
  return { kernel, basis, pairs, planes: joinFunctions(kernel, basis, functions) };
}

const pathSchema = v.pipe(
  v.object({ lambdas: stored.float64, planes: stored.dense, finished: v.boolean() }),
  v.check(({ lambdas, planes }) => lambdas.length > 0 && lambdas.length === planes.rows),
);

export const pathShape: BinaryShape<PathPair & { lambdas: number[]; distance: Distance }, PathState> = {
  rule: 'nearest',
  schema: v.object({
    kernel: kernelSchema,
    basis: stored.matrix,
    pairs: v.array(v.object({ rows: stored.int32, positive: pathSchema, negative: v.optional(pathSchema) })),
    planes: expansionSchema,
  }),
  join(parts, { kernel, X, basis }) {
    const kept = kernel.name === 'linear' ? range(0) : basis;
    const pairs = parts.map(({ rows, positive, negative }) => ({
      rows: kept ? range(kept.length) : rows,
      positive,
      negative,
    }));
    return readPaths(
      { kernel, basis: X.selectRows(kept ?? range(X.rows)), pairs },
      parts.map(({ lambdas }) => lambdas),
      parts[0].distance,
    );
  },
  evaluate: ({ planes }, query, side) => planePairShape.evaluate(planes, query, side),
};
