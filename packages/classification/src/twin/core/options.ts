import { option } from '@twinfold/estimator';

export const slackOptions = {
  c1: option.positive('Slack penalty of the plane of class +1.', { default: 1, grid: [0.1, 0.3, 1, 3] }),
  c2: option.positive('Slack penalty of the plane of class −1.', { sameAs: 'c1' }),
};

export const ridgeOption = option.positive('Weight of ½‖z‖², which keeps the planes unique.', {
  default: 0.01,
  grid: [0.01, 0.1, 1, 10],
});
