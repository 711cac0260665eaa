export { type Calibration, calibratedProbabilities, fitCalibration } from './calibration.ts';
export {
  type CandidatePredictions,
  chooseByAdj,
  chooseByTri,
  type MetricChoice,
  type MetricRuleOptions,
} from './metric-rules.ts';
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
export type { MetricName, Predictions } from './metrics/named.ts';
export { auc, type RocCurve, rocCurves } from './metrics/ranking.ts';
export { mae, r2, rmse } from './metrics/regression.ts';
export { nestedCrossValidate } from './search/nested.ts';
export { type SearchOptions, type SearchResult, search } from './search/search.ts';
export type { Candidate, Grid } from './search/space.ts';
export type { Strategy, StrategyOptions } from './search/strategies.ts';
export type { Failure, Trial } from './search/trials.ts';
export { compareScores, type PairedTest, type Significance } from './significance/compare-scores.ts';
export { holm, wilcoxon } from './significance/wilcoxon.ts';
export {
  type FoldOptions,
  fewLabelSplits,
  groupKFold,
  kFold,
  type Split,
  stratifiedKFold,
  stratifiedSplit,
} from './splits.ts';
