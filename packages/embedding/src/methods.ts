export { KernelPca } from './global/kernel-pca.ts';
export { ClassicalScaling } from './global/mds.ts';
export { Pca } from './global/pca.ts';
export { Isomap } from './manifold/isomap.ts';
export { LaplacianEigenmaps } from './manifold/laplacian-eigenmaps.ts';
export { LocallyLinearEmbedding } from './manifold/lle.ts';
export { MaximumVarianceUnfolding } from './unfolding/mvu.ts';
