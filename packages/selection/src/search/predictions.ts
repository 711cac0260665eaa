import { argMax, range } from '@twinfold/core';
import type { AnyModel, Label, Side } from '@twinfold/estimator';
import { type AnyMatrix, asMatrix, DenseMatrix, stackRows } from '@twinfold/linalg';
import type { Predictions } from '../metrics/named.ts';

/** A model's predictions, and its scores if it is a classifier, from one pass over the rows. */
export function predictionsOf(model: AnyModel, query: AnyMatrix, side?: Side): Omit<Predictions, 'truth'> {
  const { classes } = model;
  if (!classes || !model.scores) return { predicted: model.predict?.(query, side) ?? [] };
  const scores = asMatrix(model.scores(query, side)).toDense();
  return { classes, scores, predicted: Array.from(range(scores.rows), (i) => classes[argMax(scores.row(i))]) };
}

/** The folds' predictions as one. A class that a fold's training rows lacked gets each row's lowest score. */
export function poolPredictions(folds: readonly Predictions[], classes?: readonly Label[]): Predictions {
  const widened = folds.flatMap(({ scores, classes: own }) => {
    if (!scores || !own || !classes) return [];
    const columns = classes.map((label) => own.indexOf(label));
    return [
      DenseMatrix.fromFunction(scores.rows, classes.length, (i, k) =>
        columns[k] < 0 ? Math.min(...scores.row(i)) : scores.get(i, columns[k]),
      ),
    ];
  });
  const scores = widened.length > 0 ? stackRows(widened) : undefined;
  return {
    truth: folds.flatMap(({ truth }) => truth),
    predicted: folds.flatMap(({ predicted }) => predicted),
    scores,
    classes,
  };
}
