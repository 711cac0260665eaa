// For Twinfold's own packages. These names are not part of the stable interface, and may change in any release.
export { agreement, bagClusters, cellsOf } from './cluster-kernels/bagging.ts';
export { classShares, finishScores, oneHot, reachedRows } from './core/classes.ts';
export { inBands } from './core/rows.ts';
export { solveInPasses } from './propagation/core/passes.ts';
export { induce } from './propagation/core/shape.ts';
export { solveOnRows } from './propagation/core/solve.ts';
export { spreadingSystem } from './propagation/label-spreading.ts';
