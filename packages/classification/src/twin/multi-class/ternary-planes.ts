// One versus one versus rest: the fit that twin-ksvc, kwmtsvm and rkwmtsvm share.
import { pick, range, requireMemory } from '@twinfold/core';
import {
  BinaryProblem,
  basisOption,
  type Expansion,
  type FitContext,
  type KernelFunction,
  kernelOptions,
  type LabelledRows,
  type OptionsOf,
  option,
} from '@twinfold/estimator';
import { boxQpOptions, graphOptions, joinFunctions } from '@twinfold/estimator/internal';
import { chooseBasis, resolveKernel } from '@twinfold/kernels';
import { concatenate } from '@twinfold/linalg';
import { TwinDesign } from '../core/design.ts';
import { planeDual } from '../core/dual.ts';
import { classDegrees, facingRows } from '../core/neighbors.ts';
import { penaltyOption, strongRidgeOption } from '../core/options.ts';
import { scaledPlane } from '../core/planes.ts';
import { rampDual } from './ramp-dual.ts';

export const ternaryOptions = {
  c: penaltyOption,
  c1: option.positive('Plane of a pair’s earlier class: penalty on the rival class.', { sameAs: 'c' }),
  c2: option.positive('Plane of a pair’s earlier class: penalty on the rest.', { sameAs: 'c' }),
  c3: option.positive('As c1, for the plane of the later class.', { sameAs: 'c1' }),
  c4: option.positive('As c2, for the plane of the later class.', { sameAs: 'c2' }),
  epsilon: option.number('The rest needs a margin of 1 − epsilon.', {
    atLeast: 0,
    below: 1,
    default: 0.2,
    grid: [0.1, 0.3],
  }),
  ridge: strongRidgeOption,
  ...kernelOptions,
  basis: basisOption,
  ...boxQpOptions,
};

export const ternaryNeighborsOption = { ...graphOptions.neighbors, default: 5, grid: [3, 5, 10] };

export const VOTING_DEPARTURE =
  'A pair votes for the class with the larger value, if either claims the row: the printed rule depends on the order of the classes.';
export const SEARCH_DEPARTURE =
  'Margin rows are sought in each other class separately: one pooled search leaves far classes unconstrained.';

/** With `neighbors`, rows are weighted and thinned out; with the cuts s1 … s4, the loss is a ramp. */
type TernaryOptions = OptionsOf<typeof ternaryOptions> &
  Partial<Record<'neighbors' | 's1' | 's2' | 's3' | 's4' | 'maxRounds', number>>;

/** The positions, among the rest, of the rows of each other class that face the problem's own. */
async function marginRowsOf(design: TwinDesign, neighbors: number): Promise<Int32Array> {
  const { problem, context } = design;
  const { codes, classes } = problem.whole;
  const rest = problem.negative;
  const found: Int32Array[] = [];
  for (const code of range(classes.length)) {
    const positions = range(rest.members.length).filter((position) => codes[rest.members[position]] === code);
    const rival = { ...rest, key: String(code), members: pick(rest.members, positions) };
    if (positions.length > 0)
      found.push(pick(positions, await facingRows(problem, problem.positive, rival, neighbors, context)));
  }
  return concatenate(Int32Array, found).sort();
}

export async function ternaryPlanes(
  data: LabelledRows,
  options: TernaryOptions,
  context: FitContext,
): Promise<{ state: Expansion; objective: number; outliers: Int32Array }> {
  const { X, codes, classes } = data;
  const { c1, c2, c3, c4, s1, s2, s3, s4, epsilon, ridge, neighbors } = options;
  const kernel = resolveKernel(options, X);
  const basis = kernel.name === 'linear' ? undefined : chooseBasis(options.basis, X.rows, options.seed);
  const width = kernel.name === 'linear' ? X.columns : (basis?.length ?? X.rows);
  requireMemory(
    classes.length ** 2 * (48 * width + 500),
    `A plane for each pair of ${classes.length} classes`,
    'Use fewer classes or a smaller basis.',
  );
  const whole = { ...data, kernel, basis, cache: context.cache };
  const planes: KernelFunction[] = [];
  const outliers = new Set<number>();
  let objective = 0;

  for (const own of range(classes.length)) {
    const problem = new BinaryProblem(whole, own);
    const design = new TwinDesign(problem, context);
    const weights = neighbors ? await classDegrees(problem, problem.positive, neighbors, context) : undefined;
    const marginRows = neighbors ? await marginRowsOf(design, neighbors) : undefined;
    const rows = marginRows ? pick(problem.negative.members, marginRows) : problem.negative.members;
    // One dual matrix serves all of this class's planes, and each starts from the one before.
    const dual = await planeDual(design, problem.positive, { ridge, weights }, marginRows);
    let start: Float64Array | undefined;
    for (const rival of range(classes.length).filter((code) => code !== own)) {
      const perRow = (onRival = -Infinity, onRest = -Infinity): Float64Array =>
        Float64Array.from(rows, (row) => (codes[row] === rival ? onRival : onRest));
      const loss = {
        targets: perRow(1, 1 - epsilon),
        penalties: own < rival ? perRow(c1, c2) : perRow(c3, c4),
        cuts: own < rival ? perRow(s1, s2) : perRow(s3, s4),
      };
      const solved = await rampDual(
        dual.hessian,
        loss,
        { ...options, start },
        context,
        `A plane of ${problem.positive.name}`,
      );
      start = solved.alpha;
      objective += solved.objective;
      for (const position of solved.ignored) outliers.add(rows[position]);
      planes.push(await scaledPlane(design, dual.plane(solved.alpha), 'residual'));
      await context.monitor.checkpoint(planes.length / (classes.length * (classes.length - 1)));
    }
  }
  return { state: joinFunctions(kernel, X, planes), objective, outliers: Int32Array.from(outliers).sort() };
}
