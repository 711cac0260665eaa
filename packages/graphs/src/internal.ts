// For Twinfold's own packages. These names are not part of the stable interface, and may change in any release.
export { filterEdges } from './graph.ts';
export { applyPower } from './laplacian.ts';
export { cachedNeighbors } from './neighbors/cached.ts';
export { firstNeighbors } from './neighbors/lists.ts';
