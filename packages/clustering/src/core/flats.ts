import { type Shape, stored } from '@twinfold/estimator';
import { type AnyMatrix, DenseMatrix } from '@twinfold/linalg';
import { parallel, withScratch } from '@twinfold/linalg/simd';
import * as v from 'valibot';
import { type FeatureMap, featureMapFields, featuresOf, inBands } from './features.ts';

/** A cluster as a point, line, plane or other flat in feature space. With e = φ(x) − center, a row's distance is … */
export interface Flat {
  /** … ‖axes·e + offset‖ if the axes are `normals`; the length of e's part outside them if they are its orthonormal `span`. */
  kind: 'normals' | 'span';
  center: Float64Array;
  axes: DenseMatrix;
  offset: number;
}

export interface Flats extends FeatureMap {
  flats: Flat[];
}

export function flatWithNormals(center: Float64Array, normals: readonly Float64Array[]): Flat {
  return { kind: 'normals', center, axes: DenseMatrix.fromRows(normals, center.length), offset: 0 };
}

/** The flat on which w·φ + b is `level`, for plane = [w; b]. */
export function flatOfPlane(plane: Float64Array, level = 0): Flat {
  const width = plane.length - 1;
  return { ...flatWithNormals(new Float64Array(width), [plane.subarray(0, width)]), offset: plane[width] - level };
}

/** Rows × flats: minus the distances. The rows must lie in scratch memory. */
export function flatScores(
  { rows, columns, data }: DenseMatrix,
  flats: readonly Flat[],
  scores = new DenseMatrix(rows, flats.length),
): DenseMatrix {
  const chunkRows = Math.max(16, Math.ceil(rows / 32));
  const chunks = Math.ceil(rows / chunkRows);
  flats.forEach(({ kind, center, axes, offset }, k) => {
    withScratch((scratch) => {
      const out = scratch.float64(rows);
      const flat = [
        scratch.copy(center).byteOffset,
        scratch.copy(axes.data).byteOffset,
        axes.rows,
        offset,
        Number(kind === 'span'),
      ] as const;
      const room = [out.byteOffset, scratch.float64(chunks * columns).byteOffset] as const;
      parallel(
        'flatDistances',
        chunks,
        4 * data.length * (axes.rows + 1),
        chunkRows,
        rows,
        data.byteOffset,
        columns,
        ...flat,
        ...room,
      );
      for (let i = 0; i < rows; i++) scores.data[i * flats.length + k] = -out[i];
    });
  });
  return scores;
}

function scoreFlats(state: Flats, query: AnyMatrix): DenseMatrix {
  const { flats } = state;
  const width = flats[0].center.length;
  return inBands(query, width, new DenseMatrix(query.rows, flats.length), (band) =>
    withScratch((scratch) =>
      flatScores(new DenseMatrix(band.rows, width, scratch.copy(featuresOf(state, band).data)), flats),
    ),
  );
}

const flatSchema = v.object({
  kind: v.picklist(['normals', 'span']),
  center: stored.float64,
  axes: stored.dense,
  offset: v.number(),
});

export const flatsShape: Shape<Flats> = {
  schema: v.pipe(
    v.object({ ...featureMapFields, flats: v.pipe(v.array(flatSchema), v.nonEmpty()) }),
    v.check(({ basis, flats }) =>
      flats.every(
        ({ center, axes }) =>
          axes.columns === center.length && center.length === (basis?.rows ?? flats[0].center.length),
      ),
    ),
  ),
  scores: scoreFlats,
};
