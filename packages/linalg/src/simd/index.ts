// The raw SIMD layer, for Twinfold's own packages. It checks no bounds and is not part of the stable interface.
export { Block } from './block.ts';
export { gemm, multiplyPanels, type Panels, packPanels, panelRoom } from './gemm.ts';
export { PairwiseRows, type PairwiseRule } from './pairwise-rows.ts';
export { simd } from './runtime.ts';
export { Scratch, stepsWithScratch, withScratch, withScratchAsync } from './scratch.ts';
export { parallel } from './threads.ts';
export { factorInPlace, mirrorLower, solveRows } from './triangular.ts';
