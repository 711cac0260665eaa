export { GraphKernelMachine } from './manifold/gkm.ts';
export { LaplacianEmbeddedRls } from './manifold/laperls.ts';
export { LaplacianEmbeddedSvr } from './manifold/lapesvr.ts';
export { LaplacianRls } from './manifold/laprls.ts';
export { LaplacianSvm } from './manifold/lapsvm.ts';
export { OnlineManifoldLearner } from './manifold/momr.ts';
export { ScreenedLaplacianSvm } from './manifold/ssr-lapsvm.ts';
