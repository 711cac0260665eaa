import { type Shape, stored } from '@twinfold/estimator';
import { type AnyMatrix, DenseMatrix } from '@twinfold/linalg';
import * as v from 'valibot';
import { centerScores } from '../centers/shape.ts';
import { type FeatureMap, featureMapFields, featuresOf, inBands } from '../core/features.ts';

/** For each of a node's two sides: a plane [w, b] and a centre, in feature space. */
export interface Split {
  planes: DenseMatrix;
  centers: DenseMatrix;
}

export interface TreeNode {
  /** The clusters on side 0 and on side 1. */
  halves: number[][];
  /** Absent if the node goes by the nearest guide. */
  split?: Split;
  /** The node's own rows, if the tree has a kernel and no basis in common. */
  basis?: AnyMatrix;
}

export interface Tree extends FeatureMap {
  /** The means of the start's groups, in input space. */
  guides: DenseMatrix;
  centerWeight: number;
  /** Parents before their children. */
  nodes: TreeNode[];
}

/** The membership of side 0, from the squared distances to both sides. */
const share = (first: number, second: number): number => (second + 1e-12) / (first + second + 2e-12);

export function guideMemberships(X: AnyMatrix, guides: DenseMatrix, halves: number[][]): Float64Array {
  const scores = centerScores(X, guides);
  const nearest = (i: number, half: number[]): number =>
    half.reduce((least, guide) => Math.min(least, scores.get(i, guide) ** 2), Infinity);
  return new Float64Array(X.rows).map((_, i) => share(nearest(i, halves[0]), nearest(i, halves[1])));
}

/** A side's squared distance is (w·φ + b)² + centerWeight·‖φ − centre‖². */
export function splitMemberships(
  features: DenseMatrix,
  { planes, centers }: Split,
  centerWeight: number,
): Float64Array {
  const scores = centerScores(features, centers);
  const [first, second] = [0, 1].map((side) => {
    const offset = planes.get(side, features.columns);
    const values = features.multiplyVector(planes.row(side).subarray(0, -1));
    for (let i = 0; i < values.length; i++)
      values[i] = (values[i] + offset) ** 2 + centerWeight * scores.get(i, side) ** 2;
    return values;
  });
  for (let i = 0; i < first.length; i++) first[i] = share(first[i], second[i]);
  return first;
}

/** A cluster's score is the least membership along its path. */
export function treeScores(tree: Tree, query: AnyMatrix): DenseMatrix {
  const { kernel, guides, centerWeight, nodes } = tree;
  return inBands(
    query,
    nodes[0].split?.centers.columns ?? guides.columns,
    new DenseMatrix(query.rows, guides.rows),
    (band) => {
      const scores = new DenseMatrix(band.rows, guides.rows);
      scores.data.fill(1);
      let common: DenseMatrix | undefined;
      for (const { halves, split, basis } of nodes) {
        if (split && !basis) common ??= featuresOf(tree, band);
        const features = basis ? featuresOf({ kernel, basis }, band) : common;
        const f =
          split && features ? splitMemberships(features, split, centerWeight) : guideMemberships(band, guides, halves);
        halves.forEach((half, side) => {
          for (const cluster of half) {
            for (let i = 0; i < f.length; i++)
              scores.set(i, cluster, Math.min(scores.get(i, cluster), side ? 1 - f[i] : f[i]));
          }
        });
      }
      return scores;
    },
  );
}

const nodeSchema = v.object({
  halves: v.pipe(v.array(v.array(stored.count)), v.length(2)),
  split: v.optional(v.object({ planes: stored.dense, centers: stored.dense })),
  basis: v.optional(stored.matrix),
});

export const treeShape: Shape<Tree> = {
  schema: v.object({
    ...featureMapFields,
    guides: stored.dense,
    centerWeight: v.number(),
    nodes: v.pipe(v.array(nodeSchema), v.nonEmpty()),
  }),
  scores: treeScores,
};
