import { pick, TwinfoldError } from '@twinfold/core';
import {
  type BinaryProblem,
  type BinaryShape,
  type Expansion,
  evaluateExpansion,
  expansionSchema,
  type KernelFunction,
  type Label,
  type Side,
} from '@twinfold/estimator';
import { joinFunctions } from '@twinfold/estimator/internal';
import { DenseMatrix } from '@twinfold/linalg';
import * as v from 'valibot';

/** For each plane in turn, its shared part and then each task's offset from it. */
export interface TaskPlanes {
  /** The ids seen in training; empty if none were given, which counts as one task. */
  tasks: Label[];
  functions: Expansion;
}

const distinctTasks = ({ tasks = [] }: Side): Label[] => [...new Set(tasks)];

/** The task of each of the problem's rows, numbered over the whole training set. */
export function numberTasks({ whole, rows }: BinaryProblem): { taskOf: Int32Array; count: number } {
  const numbers = new Map(distinctTasks(whole.side).map((task, number) => [task, number]));
  const taskOf = Int32Array.from(
    whole.side.tasks ? pick(whole.side.tasks, rows) : rows.map(() => 0),
    (task) => numbers.get(task) ?? 0,
  );
  return { taskOf, count: Math.max(1, numbers.size) };
}

/** A part lists the functions of class −1's plane, then those of class +1's. A task not seen in training gets the shared part alone. */
export const taskPlanesShape: BinaryShape<KernelFunction[], TaskPlanes> = {
  rule: 'nearest',
  schema: v.object({ tasks: v.array(v.union([v.string(), v.number()])), functions: expansionSchema }),
  join: (parts, { kernel, X, side }) => ({
    tasks: distinctTasks(side),
    functions: joinFunctions(kernel, X, parts.flat()),
  }),
  evaluate({ tasks, functions }, query, side) {
    if (!side.tasks && tasks.length > 1) {
      throw new TwinfoldError(
        'invalid-input',
        `The model has ${tasks.length} tasks, so it needs a task id for each row: call predict(X, { tasks }).`,
      );
    }
    const places = new Map(tasks.map((task, number) => [task, 1 + number]));
    const stride = 1 + Math.max(1, tasks.length);
    const values = evaluateExpansion(functions, query);
    return DenseMatrix.fromFunction(query.rows, values.columns / stride, (i, plane) => {
      const place = side.tasks ? places.get(side.tasks[i]) : 1;
      return Math.abs(values.get(i, plane * stride) + (place ? values.get(i, plane * stride + place) : 0));
    });
  },
};
