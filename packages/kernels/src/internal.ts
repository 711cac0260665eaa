// For Twinfold's own packages. These names are not part of the stable interface, and may change in any release.
export { designRows } from './basis.ts';
export { kernelKey, LINEAR_KERNEL } from './kernel.ts';
export { RowCache } from './row-cache.ts';
export { sharedRowSource } from './row-source.ts';
