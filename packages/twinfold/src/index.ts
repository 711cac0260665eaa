export * from '@twinfold/classification';
export * from '@twinfold/clustering';
export { type ErrorCode, type Progress, TwinfoldError } from '@twinfold/core';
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
export * from '@twinfold/selection';
export { create, describeMethod, methods } from './catalog.ts';
export { loadModel } from './load.ts';
