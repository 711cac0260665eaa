export { largestError, type Numbers, shareEqual } from './compare.ts';
export { blobs, hideLabels, normalRows, readExample, type Sample } from './samples.ts';
