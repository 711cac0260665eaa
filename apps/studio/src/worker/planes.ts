// A model answers with distances, but drawing a plane takes its signed function. That is read from the model's file.
import { evaluateExpansion, expansionSchema, kernelSchema, stored } from '@twinfold/estimator';
import { fromJson } from '@twinfold/estimator/internal';
import { kernelMatrix } from '@twinfold/kernels';
import { asMatrix, dot } from '@twinfold/linalg';
import type { AnyModel } from 'twinfold';
import * as v from 'valibot';

/** A function's value at each row. */
export type Signed = (rows: number[][]) => number[];

const stateOf = (model: AnyModel): unknown => fromJson((model.toJSON() as { state?: unknown }).state);

const expansionWithin = v.union([
  expansionSchema,
  v.pipe(
    v.object({ planes: expansionSchema }),
    v.transform(({ planes }) => planes),
  ),
  v.pipe(
    v.object({ functions: expansionSchema }),
    v.transform(({ functions }) => functions),
  ),
]);

/** The plane of each of two classes, if the model is a twin. */
export function twinPlanes(model: AnyModel): Signed[] {
  const { success, output: expansion } = v.safeParse(expansionWithin, stateOf(model));
  if (!success || model.classes?.length !== 2 || expansion.offsets.length % 2 !== 0) return [];
  // A multi-task plane is stored as a common part and its task's own.
  const parts = expansion.offsets.length / 2;
  return [0, 1].map(
    (k) => (rows) =>
      evaluateExpansion(expansion, asMatrix(rows))
        .to2DArray()
        .map((values) => values.slice(k * parts, (k + 1) * parts).reduce((a, b) => a + b)),
  );
}

const flatsSchema = v.object({
  kernel: kernelSchema,
  basis: v.optional(stored.matrix),
  flats: v.array(v.object({ kind: v.string(), center: stored.float64, axes: stored.dense, offset: v.number() })),
});

/** Each cluster's plane; undefined where its flat is not a hyperplane. */
export function clusterPlanes(model: AnyModel): (Signed | undefined)[] {
  const { success, output } = v.safeParse(flatsSchema, stateOf(model));
  if (!success) return [];
  const { kernel, basis, flats } = output;
  return flats.map(({ kind, center, axes, offset }) => {
    if (axes.rows !== 1 || (kind === 'span' && basis)) return undefined;
    const normal = kind === 'span' ? Float64Array.of(-axes.data[1], axes.data[0]) : axes.data;
    return (rows) => {
      const features = basis ? kernelMatrix(kernel, asMatrix(rows), basis) : asMatrix(rows).toDense();
      return rows.map((_, i) => dot(features.row(i), normal) - dot(center, normal) + offset);
    };
  });
}
