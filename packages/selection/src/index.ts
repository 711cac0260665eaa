export { adjustedRandIndex, normalizedMutualInformation, randIndex } from './metrics/agreement.ts';
export {
  accuracy,
  balancedAccuracy,
  type ConfusionMatrix,
  confusionMatrix,
  f1,
  gMean,
} from './metrics/classification.ts';
export { gaussianScore, silhouette } from './metrics/cluster-quality.ts';
export { auc, type RocCurve, rocCurves } from './metrics/ranking.ts';
export { mae, r2, rmse } from './metrics/regression.ts';
export { type FoldOptions, kFold, type Split, stratifiedKFold, stratifiedSplit } from './splits.ts';
