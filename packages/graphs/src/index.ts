export { type Components, connectedComponents } from './components.ts';
export {
  type EdgeWeighting,
  edgeLengths,
  filterEdges,
  graphFromEdges,
  neighborGraph,
  splitByClass,
  type WeightedGraph,
  weighEdges,
} from './graph.ts';
export { applyPower, degrees, laplacian } from './laplacian.ts';
export { type ApproximateNeighbors, approximateNeighbors } from './neighbors/approximate.ts';
export { cachedNeighbors, type SearchContext } from './neighbors/cached.ts';
export { nearestNeighbors, queryNeighbors } from './neighbors/exact.ts';
export { ldmdbaNeighbors } from './neighbors/ldmdba.ts';
export { firstNeighbors, type Neighbors } from './neighbors/lists.ts';
export { shortestPaths } from './shortest-paths.ts';
