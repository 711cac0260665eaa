import { UNLABELLED } from '@twinfold/estimator';
import type { EncodedLabels } from '@twinfold/estimator/internal';
import { functionCount, signOf } from '../../manifold/core/targets.ts';

/** The two-class problems: one for two classes, else each class against the rest. Rows are ±1, or 0 if unlabelled. */
export function signedProblems({ codes, classes }: EncodedLabels): Float64Array[] {
  const count = functionCount(classes.length);
  return Array.from({ length: count }, (_, k) =>
    Float64Array.from(codes, (code) => (code === UNLABELLED ? 0 : signOf(code, k, count))),
  );
}

/** A detail of the only two-class problem, or a list with one for each class. */
export const perProblem = <Value>(values: Value[]): Value | Value[] => (values.length === 1 ? values[0] : values);
