export { defineBinaryClassifier, type MulticlassDetails } from './binary/define.ts';
export { type BinaryClass, BinaryProblem, type WholeProblem } from './binary/problem.ts';
export type { BinaryShape } from './binary/shape.ts';
export { loadModelWith } from './catalog.ts';
export { type Label, UNLABELLED } from './input/labels.ts';
export type { Side } from './input/side.ts';
export type {
  AnyEstimator,
  AnyEstimatorClass,
  Description,
  EstimatorClass,
  FitContext,
  FitSettings,
  Method,
  Task,
} from './method.ts';
export { type Report, ReportBuilder } from './model/report.ts';
export type { Contents, Fit, ModelHandle, QueryContext, Shape } from './model/shape.ts';
export type {
  AnyModel,
  ClassifierModel,
  ClusterModel,
  EmbeddingModel,
  Model,
  Plain,
  RegressorModel,
  SemiSupervisedModel,
} from './model/types.ts';
export { stored } from './model-file/codec.ts';
export type { ModelFile } from './model-file/file.ts';
export { basisOption, kernelOptions } from './options/common.ts';
export { type GridUnit, type Option, option } from './options/option.ts';
export type { AnyOptions, OptionSchema } from './options/resolve.ts';
export {
  type Expansion,
  evaluateExpansion,
  expansionSchema,
  type KernelFunction,
  kernelSchema,
} from './shapes/expansion.ts';
export { expansionShape, signedShape } from './shapes/expansion-shapes.ts';
export { type Classifier, type ClassifierClass, defineClassifier, type LabelledRows } from './tasks/classifier.ts';
export { type Clusterer, type ClustererClass, defineClusterer } from './tasks/clusterer.ts';
export type { OptionsFor, OptionsOf, Rows } from './tasks/define.ts';
export { defineEmbedder, type Embedder, type EmbedderClass } from './tasks/embedder.ts';
export { defineRegressor, type Regressor, type RegressorClass, type ValuedRows } from './tasks/regressor.ts';
export { defineSemiSupervised, type SemiSupervised, type SemiSupervisedClass } from './tasks/semi-supervised.ts';
