// For Twinfold's own packages. These names are not part of the stable interface, and may change in any release.
export { findEstimator } from './catalog.ts';
export { type EncodedLabels, encodeLabels, readTargets } from './input/labels.ts';
export { readSide, selectSide } from './input/side.ts';
export { bestColumns, requireFinite, trainingScoresOf } from './model/build.ts';
export { decode as fromJson, encode as toJson } from './model-file/codec.ts';
export { readHeader, readModelFile, writeModelFile } from './model-file/file.ts';
export { boxQpOptions, distanceOption, lpOptions, multiclassOption, smoOptions } from './options/common.ts';
export { graphOptions, laplacianOptions, neighborSearchOption } from './options/graph.ts';
export { declaredGrid } from './options/resolve.ts';
export { joinFunctions } from './shapes/expansion.ts';
export { planePairShape, signedScores } from './shapes/expansion-shapes.ts';
