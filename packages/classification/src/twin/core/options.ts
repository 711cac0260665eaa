import { option } from '@twinfold/estimator';
import { boxQpOptions, graphOptions } from '@twinfold/estimator/internal';

export const slackOptions = {
  c1: option.positive('Slack penalty of the plane of class +1.', { default: 1, grid: [0.1, 0.3, 1, 3] }),
  c2: option.positive('Slack penalty of the plane of class −1.', { sameAs: 'c1' }),
};

export const ridgeOption = option.positive('Weight of ½‖z‖², which keeps the planes unique.', {
  default: 0.01,
  grid: [0.01, 0.1, 1, 10],
});

export const regularizerOptions = {
  c3: option.positive('Regulariser of the plane of class +1.', { default: 0.1, grid: [0.01, 0.1, 1, 10] }),
  c4: option.positive('Regulariser of the plane of class −1.', { sameAs: 'c3' }),
};

/** For the methods in which the ridge is the only regulariser. */
export const strongRidgeOption = { ...ridgeOption, default: 1, grid: [0.01, 0.1, 1] };

export const penaltyOption = option.positive('Stands in for every slack penalty that is not given.', {
  default: 1,
  grid: [0.25, 1, 4],
});

export const neighborOptions = {
  neighbors: { ...graphOptions.neighbors, grid: [5, 10, 15] },
  neighborSearch: option.choice('Exact neighbours, or the faster and rougher LDMDBA.', ['exact', 'ldmdba'], {
    default: 'exact',
  }),
};

const idle = <Declared extends object>(declared: Declared): Declared => ({
  ...declared,
  description: 'Idle, since the solve is direct; accepted so that one set of options serves all twins.',
});

export const idleSolverOptions = {
  solver: idle(boxQpOptions.solver),
  tolerance: idle(boxQpOptions.tolerance),
  maxIterations: idle(boxQpOptions.maxIterations),
};
