import { basisOption, defineBinaryClassifier, type KernelFunction, kernelOptions, option } from '@twinfold/estimator';
import { boxQpOptions } from '@twinfold/estimator/internal';
import { sidesToFit } from '../core/classes.ts';
import { TwinDesign } from '../core/design.ts';
import { penaltyOption, strongRidgeOption } from '../core/options.ts';
import { scaledPlane } from '../core/planes.ts';
import { coupledPlanes } from './coupled-planes.ts';
import { numberTasks, taskPlanesShape } from './task-shape.ts';

/** The direct multi-task twin SVM of Xie and Sun (2012). */
export class MultiTaskTwinSvm extends defineBinaryClassifier({
  id: 'dmtsvm',
  name: 'Direct multi-task twin support vector machine',
  summary:
    'tsvm for several related tasks: each task’s plane is a shared plane plus an offset of its own. Best linear, or with a reduced basis.',
  problem:
    'For each class, with g = u + uₜ in task t: min ½uᵀ(PᵀP + ridge·I)u + (taskPenalty/2) Σ uₜᵀ(PₜᵀPₜ + ridge·I)uₜ + c Σ_other max(0, 1 + g).',
  cost: 'For each plane: a factorisation for all rows, a smaller one for each task, and one box QP.',
  citation: 'Xie and Sun, "Multitask twin support vector machines", 2012',
  departures: [
    'The ridge, the dual and the kernel form are derived here, from the problem as Liu and Xu (2022) state it.',
  ],
  side: { tasks: 'optional' },
  options: {
    c: { ...penaltyOption, grid: [0.125, 1, 8] },
    c1: option.positive('Slack penalty of the plane of class +1.', { sameAs: 'c' }),
    c2: option.positive('Slack penalty of the plane of class −1.', { sameAs: 'c' }),
    taskPenalty: option.positive('Price of a task’s offset; larger makes the tasks more alike.', {
      default: 1,
      grid: [0.125, 1, 8],
    }),
    ridge: strongRidgeOption,
    ...kernelOptions,
    basis: basisOption,
    ...boxQpOptions,
  },
  shape: taskPlanesShape,
  async fit(problem, options, context) {
    const design = new TwinDesign(problem, context);
    const part: KernelFunction[] = [];
    let objective = 0;
    for (const own of [problem.negative, problem.positive]) {
      const fitted = sidesToFit(problem).includes(own)
        ? await coupledPlanes(design, own, { ...options, penalty: own.sign > 0 ? options.c1 : options.c2 }, options)
        : { planes: Array(1 + numberTasks(problem).count).fill(new Float64Array(design.width)), objective: 0 };
      for (const plane of fitted.planes) part.push(await scaledPlane(design, plane, 'residual'));
      objective += fitted.objective;
      await context.monitor.checkpoint(0.5);
    }
    return { part, details: { objective } };
  },
}) {}
