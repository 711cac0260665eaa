import type { DenseMatrix, MatrixInput } from '@twinfold/linalg';
import type { Matrix } from 'ml-matrix';
import type { Label } from '../input/labels.ts';
import type { Side } from '../input/side.ts';
import type { ModelFile } from '../model-file/file.ts';
import type { AnyOptions } from '../options/resolve.ts';
import type { Report } from './report.ts';

/** Details as users get them: typed arrays and matrices have become plain lists. */
export type Plain<Value> = Value extends Float64Array | Int32Array
  ? number[]
  : Value extends DenseMatrix
    ? number[][]
    : Value extends object
      ? { [Key in keyof Value]: Plain<Value[Key]> }
      : Value;

export type AnyDetails = Readonly<Record<string, unknown>>;

export interface Model<Details = AnyDetails> {
  /** The method's id. */
  readonly method: string;
  readonly options: AnyOptions;
  /** How many columns a query must have. */
  readonly columns: number;
  readonly report: Report;
  /** What is particular to the method. */
  readonly details: object extends Required<Details> ? AnyDetails : Plain<Details>;
  toJSON(): ModelFile;
}

export interface ClassifierModel<Class extends Label = Label, Details = AnyDetails> extends Model<Details> {
  readonly classes: readonly Class[];
  predict(query: MatrixInput, side?: Side): Class[];
  /** Rows × classes; larger is likelier. */
  scores(query: MatrixInput, side?: Side): Matrix;
}

export interface RegressorModel<Details = AnyDetails> extends Model<Details> {
  predict(query: MatrixInput, side?: Side): number[];
}

export interface ClusterModel<Details = AnyDetails> extends Model<Details> {
  /** The cluster of each training row. */
  readonly labels: readonly number[];
  predict(query: MatrixInput, side?: Side): number[];
  /** Rows × clusters; larger is nearer. */
  scores(query: MatrixInput, side?: Side): Matrix;
}

export interface EmbeddingModel<Details = AnyDetails> extends Model<Details> {
  /** Training rows × components. */
  readonly embedding: Matrix;
  transform(query: MatrixInput): Matrix;
}

/** After a regression, `labels` and `predict` give values, and `classes` and the scores are absent. */
export interface SemiSupervisedModel<Class extends Label = Label, Details = AnyDetails>
  extends ClassifierModel<Class, Details> {
  /** The label that the model gives to each training row, the labelled ones included. */
  readonly labels: readonly Class[];
  readonly trainingScores: Matrix;
}

/** A model whose method is known only at run time. An output that the method lacks is absent. */
export interface AnyModel extends Model {
  readonly classes?: readonly Label[];
  readonly labels?: readonly Label[];
  readonly trainingScores?: Matrix;
  readonly embedding?: Matrix;
  predict?(query: MatrixInput, side?: Side): Label[];
  scores?(query: MatrixInput, side?: Side): Matrix;
  transform?(query: MatrixInput): Matrix;
  /** Rows × 2: a lower and an upper function. */
  bounds?(query: MatrixInput): Matrix;
}
