import { groupIndices, range } from '@twinfold/core';
import { defineClusterer, option } from '@twinfold/estimator';
import { bestColumns } from '@twinfold/estimator/internal';
import { resolveKernel } from '@twinfold/kernels';
import { addScaled, DenseMatrix, norm } from '@twinfold/linalg';
import { basisRows, trainingFeatures } from '../core/features.ts';
import { START_SHARE } from '../core/loop.ts';
import { clusterOptions } from '../core/options.ts';
import { findStart } from '../starts/start.ts';
import { guideMemberships, type Tree, type TreeNode, treeScores, treeShape } from './shape.ts';
import { fitSplit, sideOf, usesBothSides } from './split.ts';

/** Tree-based localised fuzzy twin support vector clustering, after Rastogi and Saigal (2017). */
export class TreeTwinSvc extends defineClusterer({
  id: 'tree-twsvc',
  name: 'Tree-based localized fuzzy twin support vector clustering',
  summary:
    'Splits the rows in two, k − 1 times, by pairs of fuzzy twin planes tied to centres. For many rows or clusters, or a hierarchy. It stays close to its start.',
  problem:
    'For each side of a split, with memberships p and f = w·φ + b: min ½ Σ_own p²f² + (c1/2) Σ_other p²(f ± 1)² + (c3/2)(‖w‖² + b²). Memberships follow f² + c2‖φ − centre‖².',
  cost: 'O(mp² + p³) time per step of a node with m rows, for p columns or basis rows.',
  citation:
    'Rastogi and Saigal, "Tree-based localized fuzzy twin support vector clustering with square loss function", 2017',
  departures: [
    'Memberships sum to 1 and weigh whole residuals. As printed they are unbounded and rescale the features, which scores little better than chance.',
    'The start’s groups fix the tree’s shape, by Ward’s merging, and seed each split; the paper leaves open how k divides.',
    'One-against-all compares a group with the nearest of the rest, not with their sum, which would favour the rest as k grows.',
  ],
  options: {
    tree: option.choice('Halve the clusters at each node, or peel off one.', ['binary', 'one-against-all'], {
      default: 'binary',
    }),
    c1: option.positive('Weight of holding the other side at distance 1.', { default: 0.1, grid: [0.1, 1] }),
    c2: option.number('Weight of the distance to the centre; large values give bisecting k-means.', {
      atLeast: 0,
      default: 0.01,
      grid: [0.001, 0.01, 0.1, 1],
    }),
    c3: option.positive('Ridge on the planes.', { default: 0.001 }),
    ...clusterOptions,
    tolerance: option.positive('Mean squared change of the memberships at which a split is done.', { default: 1e-8 }),
    maxIterations: option.integer('Cap on the refits of one split.', { atLeast: 1, default: 100 }),
  },
  shape: treeShape,
  async fit({ X }, options, context) {
    const { clusters } = options;
    const start = await findStart(X, options, { ...context, monitor: context.monitor.part(0, START_SHARE, 'start') });
    const groups = groupIndices(start.initialLabels, clusters);
    const guides = DenseMatrix.fromRows(groups.map((members) => X.selectRows(members).columnMeans()));
    const kernel = resolveKernel(options, X);
    const common = kernel.name === 'linear' ? undefined : basisRows(X.rows, options);
    const tree: Tree = { kernel, basis: common && X.selectRows(common), guides, centerWeight: options.c2, nodes: [] };

    const pending: { members: Int32Array; leaves: number[] }[] = [
      { members: range(X.rows), leaves: Array.from(range(clusters)) },
    ];
    for (const { members, leaves } of pending) {
      const halves =
        options.tree === 'binary' ? wardHalves(leaves, guides, groups) : [leaves.slice(0, 1), leaves.slice(1)];
      const rows = X.selectRows(members);
      const node: TreeNode = { halves };
      let memberships = guideMemberships(rows, guides, halves);
      if (usesBothSides(memberships)) {
        const own = kernel.name === 'linear' || common ? undefined : rows;
        const features = await trainingFeatures({ kernel, basis: own ?? tree.basis }, rows, context);
        const fitted = await fitSplit(features, memberships, options, context);
        if (fitted.split) Object.assign(node, { split: fitted.split, basis: own });
        memberships = fitted.memberships;
      }
      tree.nodes.push(node);
      halves.forEach((half, side) => {
        if (half.length > 1)
          pending.push({ members: members.filter((_, i) => sideOf(memberships[i]) === side), leaves: half });
      });
      await context.monitor.checkpoint(START_SHARE + ((1 - START_SHARE) * tree.nodes.length) / clusters);
    }
    const labels = bestColumns(treeScores(tree, X));
    const used = new Set(labels).size;
    if (used < clusters)
      context.report.warn(`Only ${used} of the ${clusters} clusters have rows. Try fewer clusters or a larger c2.`);
    return {
      state: tree,
      labels,
      details: { ...start, tree: tree.nodes.map(({ halves, split }) => ({ halves, ...split })) },
    };
  },
}) {}

/** Merges the two sets of groups with the least Ward cost until two remain. The first holds the lowest group. */
function wardHalves(leaves: number[], means: DenseMatrix, groups: Int32Array[]): number[][] {
  const sets = leaves.map((leaf) => ({ leaves: [leaf], size: groups[leaf].length, mean: means.row(leaf) }));
  while (sets.length > 2) {
    let best = { a: 0, b: 1, cost: Infinity };
    sets.forEach((first, a) => {
      for (let b = a + 1; b < sets.length; b++) {
        const { size, mean } = sets[b];
        const cost = ((first.size * size) / (first.size + size)) * norm(addScaled(mean.slice(), first.mean, -1)) ** 2;
        if (cost < best.cost) best = { a, b, cost };
      }
    });
    const [kept, [gone]] = [sets[best.a], sets.splice(best.b, 1)];
    const size = kept.size + gone.size;
    const mean = kept.mean.map((entry, j) => (kept.size * entry + gone.size * gone.mean[j]) / size);
    sets[best.a] = { leaves: [...kept.leaves, ...gone.leaves].sort((a, b) => a - b), size, mean };
  }
  return sets.map((set) => set.leaves);
}
