import type { AnyMatrix, DenseMatrix, MatrixInput } from '@twinfold/linalg';
import type { GenericSchema } from 'valibot';
import type { Label } from '../input/labels.ts';
import type { Side } from '../input/side.ts';
import type { AnyOptions } from '../options/resolve.ts';
import type { Report } from './report.ts';

export interface QueryContext {
  readonly side: Side;
  readonly options: AnyOptions;
  /** 0 if the model has no classes. */
  readonly classCount: number;
}

/**
 * A kind of fitted model: what it stores and how it answers queries. Methods share shapes, so prediction and saving
 * are written once per shape. The state is plain data: JSON values, Float64Array, Int32Array and linalg's matrices.
 */
export interface Shape<State> {
  /** Checks a state read from a model file. */
  readonly schema: GenericSchema<unknown, State>;
  /** Rows × classes or clusters. The largest score is the prediction, ties going to the first. */
  scores?(state: State, query: AnyMatrix, context: QueryContext): DenseMatrix;
  /** The predictions of a regression. */
  values?(state: State, query: AnyMatrix, context: QueryContext): Float64Array;
  transform?(state: State, query: AnyMatrix, context: QueryContext): DenseMatrix;
  /** Replaces the usual checks, for a model whose queries need not look like its training rows. */
  readQuery?(state: State, input: MatrixInput, side: Side, columns: number): AnyMatrix;
}

/** What a method's `fit` returns. */
export interface Fit<State, Details> {
  state: State;
  details?: Details;
  /** Each training row's class code or cluster; by default the arg max of `trainingScores`. */
  labels?: Int32Array;
  /** Semi-supervised; by default the scores of X. */
  trainingScores?: DenseMatrix;
  /** Semi-supervised regression; by default the values of X. */
  trainingValues?: Float64Array;
  embedding?: DenseMatrix;
}

/** All that a model holds, and so all that its file holds. */
export interface Contents<State = unknown, Details = unknown> extends Fit<State, Details> {
  options: AnyOptions;
  columns: number;
  classes?: Label[];
  report: Report;
}

/** A model's inside, for the methods that give it more than the usual outputs. */
export interface ModelHandle<State, Details> {
  readonly contents: Contents<State, Details>;
  readQuery(input: MatrixInput): AnyMatrix;
  /** Another model of the same method, with these changes. */
  derive<Derived>(changes: Partial<Contents<State, Details>>): Derived;
  /** Changes this model. Only online methods may. */
  replace(changes: Partial<Contents<State, Details>>): void;
}
