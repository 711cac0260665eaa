export * from '@twinfold/classification';
export * from '@twinfold/clustering';
export { type ErrorCode, type Progress, TwinfoldError } from '@twinfold/core';
export { type ReadOptions, readTable, type Table } from '@twinfold/data';
export * from '@twinfold/embedding';
export type {
  AnyEstimator,
  AnyModel,
  ClassifierModel,
  ClusterModel,
  EmbeddingModel,
  FitSettings,
  Label,
  Method,
  Model,
  ModelFile,
  Option,
  RegressorModel,
  Report,
  SemiSupervisedModel,
  Side,
  Task,
} from '@twinfold/estimator';
export { CsrMatrix, DenseMatrix, type MatrixInput, setThreads } from '@twinfold/linalg';
export * from '@twinfold/regression';
export * from '@twinfold/selection';
export * from '@twinfold/semi-supervised';
export { type AutoClustering, type AutoClusterSettings, autoCluster } from './auto-cluster/auto-cluster.ts';
export { type AutoLabelSettings, autoLabel } from './auto-label/auto-label.ts';
export { create, describeMethod, methods } from './catalog.ts';
export { type CompareOptions, type Comparison, type ComparisonCell, compare } from './compare/compare.ts';
export type { TrialResult } from './compare/trial.ts';
export { type Labelling, type LabelOptions, label } from './label/label.ts';
export { loadModel, loadPipeline } from './load.ts';
export { type Dataset, type DatasetOptions, datasetOf, type TableInput } from './pipeline/dataset.ts';
export { fitPipeline, type PipelineOptions } from './pipeline/fit.ts';
export type { PipelineModel } from './pipeline/model.ts';
export type { PreprocessingOptions } from './pipeline/prepare.ts';
export { cluster, type EmbedOptions, embed, type TableClustering } from './pipeline/unsupervised.ts';
export { type Picture, type Segmentation, type SegmentSettings, segmentImage } from './segment/segment-image.ts';
export { type Assessment, assess } from './train/assessment.ts';
export { type Training, type TrainOptions, train } from './train/train.ts';
