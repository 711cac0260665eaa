import { groupIndices, pick, range, sum } from '@twinfold/core';
import { defineBinaryClassifier, type KernelFunction, option } from '@twinfold/estimator';
import { tubeDuals, tubeOptions } from '../core/tube-planes.ts';
import { numberTasks, taskPlanesShape } from './task-shape.ts';

/** The multi-task nonparallel SVM of Liu and Xu (2022). */
export class MultiTaskNonparallelSvm extends defineBinaryClassifier({
  id: 'mtnpsvm',
  name: 'Multi-task nonparallel support vector machine',
  summary:
    'npsvm for several small related tasks, such as sites or batches: each task’s plane is a shared plane plus an offset of its own.',
  problem:
    'For each class, with g = u + uₜ in task t of T: min (sharedPenalty/2)‖u‖² + (1/2T) Σ ‖uₜ‖² + the loss of npsvm.',
  cost: 'As npsvm, whatever the number of tasks.',
  citation: 'Liu and Xu, "Multi-task nonparallel support vector machine for classification", 2022',
  departures: [
    'Two signs in the plane of class −1 are corrected.',
    'The kernel is K + 1: appending a 1 to the rows, as printed, loses the bias under rbf.',
    'The dual has one signed variable per row, in place of the paper’s larger, singular QP.',
  ],
  side: { tasks: 'optional' },
  options: {
    ...tubeOptions,
    sharedPenalty: option.positive('Regulariser of the shared planes; larger makes the tasks more independent.', {
      default: 1,
      grid: [0.01, 0.1, 1, 8],
    }),
  },
  shape: taskPlanesShape,
  async fit(problem, options, context) {
    const tasks = numberTasks(problem);
    const [shared, within] = [1 / options.sharedPenalty, new Set(tasks.taskOf).size];
    const { duals, objective } = await tubeDuals(problem, options, context, { ...tasks, shared, within });
    const part = duals.flatMap((dual) => {
      const share = (members: Int32Array, factor: number): KernelFunction => {
        const weights = pick(dual, members).map((weight) => factor * weight);
        return { rows: pick(problem.rows, members), weights, offset: sum(weights) };
      };
      return [
        share(range(dual.length), shared),
        ...groupIndices(tasks.taskOf, tasks.count).map((members) => share(members, within)),
      ];
    });
    return { part, details: { objective } };
  },
}) {}
