// For Twinfold's own packages. These names are not part of the stable interface, and may change in any release.
export type { Assignment, TrialExecutor } from './compare/compare.ts';
export { type ComparisonTrial, isTrialResult, readTrial, runTrial } from './compare/trial.ts';
export { labelledColumns } from './label/columns.ts';
export { datasetFromJson, datasetToJson } from './pipeline/dataset-json.ts';
export { type JobRunner, runJob } from './train/job.ts';
