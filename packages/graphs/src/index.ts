export { type Components, connectedComponents } from './components.ts';
export {
  type EdgeWeighting,
  edgeLengths,
  graphFromEdges,
  neighborGraph,
  splitByClass,
  type WeightedGraph,
  weighEdges,
} from './graph.ts';
export { degrees, laplacian } from './laplacian.ts';
export { type ApproximateNeighbors, approximateNeighbors } from './neighbors/approximate.ts';
export type { SearchContext } from './neighbors/cached.ts';
export { nearestNeighbors, queryNeighbors } from './neighbors/exact.ts';
export { ldmdbaNeighbors } from './neighbors/ldmdba.ts';
export type { Neighbors } from './neighbors/lists.ts';
export { shortestPaths } from './shortest-paths.ts';
