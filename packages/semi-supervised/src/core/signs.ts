import { UNLABELLED } from '@twinfold/estimator';
import type { EncodedLabels } from '@twinfold/estimator/internal';

export const functionCount = (classes: number): number => (classes === 2 ? 1 : classes);

/** The target of function k, of `count`, on a row of this class. */
export const signOf = (code: number, k: number, count: number): number => (code === (count === 1 ? 1 : k) ? 1 : -1);

/** The two-class problems: one for two classes, else each class against the rest. Rows are ±1, or 0 if unlabelled. */
export function signedProblems({ codes, classes }: EncodedLabels): Float64Array[] {
  const count = functionCount(classes.length);
  return Array.from({ length: count }, (_, k) =>
    Float64Array.from(codes, (code) => (code === UNLABELLED ? 0 : signOf(code, k, count))),
  );
}

/** A detail of the only two-class problem, or a list with one for each class. */
export const perProblem = <Value>(values: Value[]): Value | Value[] => (values.length === 1 ? values[0] : values);
