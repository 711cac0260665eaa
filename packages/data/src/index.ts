export {
  chooseFeatures,
  type Feature,
  type FeatureOptions,
  type FeatureValues,
  readFeatures,
} from './columns/features.ts';
export { readTarget, type Target } from './columns/target.ts';
export { encode } from './encode/encode.ts';
export { type EncodingOptions, type FeatureEncoding, fitEncoding } from './encode/encoding.ts';
export { type CurveOptions, type GeneratedCurve, heteroscedasticWave, sinc } from './generators/curves.ts';
export type { Generated, GeneratorOptions } from './generators/generated.ts';
export { crossingManifolds } from './generators/manifolds.ts';
export { type CrossingPlanesOptions, checkerboard, crossingPlanes, moons, swissRoll } from './generators/shapes.ts';
export type { ReadOptions } from './read/options.ts';
export { readTable } from './read/read-table.ts';
export { tableOf } from './table/records.ts';
export { type Cell, type Column, cellText, type Dialect, findColumn, type Table } from './table/table.ts';
export { type OutputColumn, writeTable } from './table/write.ts';
