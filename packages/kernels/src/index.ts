export { type Basis, chooseBasis, designRows } from './basis.ts';
export { kernelMatrix, kernelProduct } from './gram.ts';
export {
  type Kernel,
  type KernelName,
  type KernelOptions,
  kernelDiagonal,
  kernelKey,
  LINEAR_KERNEL,
  resolveKernel,
  scaleGamma,
} from './kernel.ts';
export { RowCache } from './row-cache.ts';
export { denseRowSource, kernelRowSource, type RowSource, sharedRowSource } from './row-source.ts';
