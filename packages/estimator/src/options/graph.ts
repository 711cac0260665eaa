// The options of graph methods. Override a default by spreading: { ...graphOptions.neighbors, default: 7 }.
import { option } from './option.ts';

export const graphOptions = {
  neighbors: option.integer('Nearest rows that each row is joined to; capped at the number of other rows.', {
    atLeast: 1,
    default: 10,
    grid: [5, 10, 20],
  }),
  edgeWeight: option.choice('Weight of an edge: 1, or exp(−length²/(2·sigma²)).', ['binary', 'heat'], {
    default: 'heat',
  }),
  sigma: option.positive('Width of the heat weights.', { derived: 'the mean edge length' }),
};

export const laplacianOptions = {
  normalized: option.boolean('Whether the Laplacian is I − D^(−½) W D^(−½) rather than D − W.', { default: true }),
  laplacianPower: option.integer('Power to which the Laplacian is raised.', {
    atLeast: 1,
    atMost: 100,
    default: 1,
    grid: [1, 2],
  }),
};

export const neighborSearchOption = option.choice(
  '"auto" is exact up to 100,000 rows; past that it looks only in nearby cells, finds about 96% of the neighbours, and says so.',
  ['auto', 'exact'],
  { default: 'auto' },
);
