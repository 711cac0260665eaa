import { TwinfoldError } from '@twinfold/core';
import {
  defineSemiSupervised,
  type Expansion,
  expansionShape,
  type FitContext,
  kernelOptions,
  type LabelledRows,
  type OptionsOf,
  option,
  type ValuedRows,
} from '@twinfold/estimator';
import { joinFunctions } from '@twinfold/estimator/internal';
import { resolveKernel } from '@twinfold/kernels';
import { graphOf, neighborOptions } from './core/graph.ts';
import { withTargets } from './core/targets.ts';
import { drawer } from './gkm/draws.ts';
import { CLASS_LOSSES, lossOf, NUMBER_LOSSES } from './gkm/losses.ts';
import { train } from './gkm/train.ts';

const options = {
  ...kernelOptions,
  task: option.choice('Whether y holds classes or numbers.', ['classification', 'regression'], {
    derived: 'that of the loss',
  }),
  loss: option.choice(
    'The loss on labelled rows; the last two are for regression.',
    [...CLASS_LOSSES, ...NUMBER_LOSSES],
    {
      derived: 'hinge, or epsilon-insensitive for regression',
    },
  ),
  smoothing: option.positive('Width over which the smooth hinge is rounded.', { default: 0.5 }),
  epsilon: option.number('Half-width of the tube of the epsilon-insensitive loss.', { atLeast: 0, default: 0.1 }),
  smoothnessPower: option.number('The power of the differences along edges.', { atLeast: 1, default: 1, grid: [1, 2] }),
  c: option.positive('Weight of the mean loss.', { default: 32, grid: [8, 32, 128, 512] }),
  gammaI: option.number('Weight of the mean difference along edges.', {
    atLeast: 0,
    derived: 'c/4',
    grid: [0, 2, 8, 32],
  }),
  ...neighborOptions,
  neighbors: option.integer(
    'Nearest rows that each row is joined to; "all" is the complete graph, which is never stored.',
    {
      atLeast: 1,
      choices: ['all'],
      default: 'all',
      grid: ['all', 7],
    },
  ),
  sigma: option.positive('Width of the heat weights.', {
    derived: '1/√(2·gamma) on the complete graph, else the mean edge length',
  }),
  intercept: option.boolean(
    'Whether to add 1 to every kernel value; advisable for a linear kernel and for regression.',
    { default: false },
  ),
  maxIterations: option.integer('The exact number of steps.', {
    atLeast: 1,
    derived: '10000, or the number of rows if that is more',
  }),
};

type Options = OptionsOf<typeof options>;

const regresses = ({ task, loss }: Options): boolean =>
  loss ? NUMBER_LOSSES.some((name) => name === loss) : task === 'regression';

/** The graph-based kernel machine of Le, Nguyen, Nguyen, Nguyen and Phung. */
export class GraphKernelMachine extends defineSemiSupervised({
  id: 'gkm',
  name: 'Graph-based kernel machine',
  summary:
    'Manifold regularisation by stochastic steps, each on one labelled row and one edge. Pick it when neither a Gram matrix nor a graph can be stored and a rough answer will do.',
  problem:
    'min ½‖f‖² + (c/l) Σ_labelled V(f(xᵢ), tᵢ) + (gammaI/|E|) Σ_edges w·|f(u) − f(v)|ᵖ, without the edges that join two labelled rows.',
  cost: 'O(T·min(T, n)·d) time for T steps, or O(Td) with a linear kernel; O(n) memory beside the rows.',
  citation:
    'Le, Nguyen, Nguyen, Nguyen and Phung, "Scalable semi-supervised learning with graph-based kernel machine", 2016',
  departures: [
    'Each step is projected on a ball that holds the minimiser; without that the iterates overflow inside the paper’s own grid.',
  ],
  side: { graphs: 'optional' },
  options,
  checkOptions(given) {
    if (!given.task || (given.task === 'regression') === regresses(given)) return;
    const fitting = given.task === 'regression' ? NUMBER_LOSSES : CLASS_LOSSES;
    throw new TwinfoldError(
      'invalid-option',
      `loss "${given.loss}" does not suit task "${given.task}". Use one of ${fitting.join(', ')}.`,
    );
  },
  shape: expansionShape,
  regresses,
  fit,
  fitValues: fit,
}) {}

async function fit(
  rows: LabelledRows | ValuedRows,
  given: Options,
  context: FitContext,
): Promise<{ state: Expansion }> {
  const data = withTargets(rows);
  const { X, side } = data;
  const { c, gammaI = c / 4, neighbors, sigma, maxIterations: steps = Math.max(10000, X.rows) } = given;
  const { monitor, report } = context;
  const kernel = resolveKernel(given, X);
  const complete = neighbors === 'all' && !side.graphs?.length;
  const graph = complete
    ? undefined
    : await graphOf(data, { ...given, neighbors: Number(neighbors) }, { ...context, monitor: monitor.part(0, 0.2) });
  const gamma = sigma ? 1 / (2 * sigma ** 2) : kernel.name === 'rbf' ? kernel.gamma : 'scale';
  const training = {
    ...given,
    kernel,
    gammaI,
    steps,
    loss: lossOf(given.loss ?? (data.numeric ? 'epsilon-insensitive' : 'hinge'), given.smoothing, given.epsilon),
    draw: drawer(X.rows, data.labelled, graph, given.seed),
    heat: complete && given.edgeWeight === 'heat' ? resolveKernel({ kernel: 'rbf', gamma }, X) : undefined,
  };
  const functions = await train(data, training, monitor.part(0.2, 1));
  report.record({ converged: true, iterations: steps });
  return { state: joinFunctions(kernel, X, functions) };
}
