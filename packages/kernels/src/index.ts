export { type Basis, chooseBasis } from './basis.ts';
export { kernelMatrix, kernelProduct } from './gram.ts';
export {
  type Kernel,
  type KernelName,
  type KernelOptions,
  kernelDiagonal,
  resolveKernel,
  scaleGamma,
} from './kernel.ts';
export { denseRowSource, kernelRowSource, type RowSource } from './row-source.ts';
