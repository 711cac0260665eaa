// For Twinfold's own packages. These names are not part of the stable interface, and may change in any release.
export { findMetric, type Metric, measureAll, metrics } from './metrics/named.ts';
export { tryCandidates } from './search/evaluate.ts';
export { poolPredictions, predictionsOf } from './search/predictions.ts';
export { expandGrid, sampleCandidates } from './search/space.ts';
export { runSearch, STRATEGIES } from './search/strategies.ts';
export type { FoldOutcome, TrialPlan } from './search/trials.ts';
