import { range } from '@twinfold/core';
import { type AnyMatrix, DenseMatrix } from '@twinfold/linalg';
import { type Side, selectSide } from '../input/side.ts';
import type { Shape } from '../model/shape.ts';
import type { WholeProblem } from './problem.ts';
import { combineOutputs, type Rule, type Strategy } from './strategies.ts';

/** A kind of two-class model. The parts of a multi-class fit are stored together, so that they can share kernel values. */
export interface BinaryShape<Part, State> extends Pick<Shape<State>, 'schema' | 'readQuery' | 'transform'> {
  readonly rule: Rule;
  join(parts: Part[], whole: WholeProblem): State;
  /** For each part in turn, one column (`signed`) or two (`nearest`). */
  evaluate(state: State, query: AnyMatrix, side: Side): DenseMatrix;
}

/** Bounds the memory of rows × pairs outputs. */
const OUTPUTS_AT_ONCE = 2 ** 22;

export function multiclassShape<Part, State>({
  schema,
  readQuery,
  transform,
  rule,
  evaluate,
}: BinaryShape<Part, State>): Shape<State> {
  return {
    schema,
    readQuery,
    transform,
    scores(state, query, { side, options, classCount }) {
      const scores = new DenseMatrix(query.rows, classCount);
      const height = Math.ceil(OUTPUTS_AT_ONCE / classCount ** 2);
      for (let top = 0; top < query.rows; top += height) {
        const band = query.sliceRows(top, top + height);
        const outputs = evaluate(
          state,
          band,
          selectSide(
            side,
            range(band.rows).map((i) => top + i),
          ),
        );
        scores.data.set(
          combineOutputs(outputs, rule, classCount, (options.multiclass ?? 'ovo') as Strategy).data,
          top * classCount,
        );
      }
      return scores;
    },
  };
}
