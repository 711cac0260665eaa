import { indicesWhere, mean, pick, TwinfoldError } from '@twinfold/core';
import {
  type BinaryProblem,
  type BinaryShape,
  defineBinaryClassifier,
  type Expansion,
  evaluateExpansion,
  expansionSchema,
  type KernelFunction,
  kernelOptions,
  option,
  stored,
} from '@twinfold/estimator';
import { joinFunctions, smoOptions } from '@twinfold/estimator/internal';
import { kernelDiagonal, type RowSource } from '@twinfold/kernels';
import { kernelKey, sharedRowSource } from '@twinfold/kernels/internal';
import { dot } from '@twinfold/linalg';
import { solveSmo } from '@twinfold/solvers';
import * as v from 'valibot';

/** `rest`(x) = ‖a‖² − 2a·φ(x) for the centre a, so that the squared distance is K(x, x) + rest(x). */
interface Sphere {
  rest: KernelFunction;
  squaredRadius: number;
}

const spherePairShape: BinaryShape<Sphere[], { centres: Expansion; squaredRadii: Float64Array }> = {
  rule: 'nearest',
  schema: v.pipe(
    v.object({ centres: expansionSchema, squaredRadii: stored.float64 }),
    v.check(({ centres, squaredRadii }) => centres.offsets.length === squaredRadii.length),
  ),
  join: (pairs, { kernel, X }) => ({
    centres: joinFunctions(
      kernel,
      X,
      pairs.flat().map(({ rest }) => rest),
    ),
    squaredRadii: Float64Array.from(pairs.flat(), ({ squaredRadius }) => squaredRadius),
  }),
  evaluate({ centres, squaredRadii }, query) {
    const distances = evaluateExpansion(centres, query);
    for (const [i, own] of kernelDiagonal(centres.kernel, query).entries())
      for (const [k, square] of squaredRadii.entries())
        distances.set(i, k, Math.max(0, own + distances.get(i, k)) / square);
    return distances;
  },
};

const USUAL_NU = 0.2;

/** The maximal margin hyper-sphere SVM of Ke, Liao, Wu, Ge, Huang, Zhang and Li (2023). */
export class HypersphereSvm extends defineBinaryClassifier({
  id: 'mmhs-svm',
  name: 'Maximal margin hyper-sphere SVM',
  summary:
    'A sphere around each class, with the centres pushed apart; a row goes to the nearer one, in radii. Pick it for compact classes of different spread, or to notice rows far from all classes (scores well below −1).',
  problem: 'min −‖a₀ − a₁‖² + c1 (R₀² + R₁²) + c2 Σ ξᵢ, with ‖φ(xᵢ) − aₖ‖² ≤ Rₖ² + ξᵢ for the rows of class k.',
  cost: 'That of svm.',
  citation:
    'Ke, Liao, Wu, Ge, Huang, Zhang and Li, "Maximal margin hyper-sphere SVM for binary pattern classification", 2023',
  departures: [
    'c1 must exceed 2: below that the primal is unbounded. c2 must be at least c1 over the size of the smaller class, or the dual is infeasible.',
    'Pairs are chosen by second-order gain; the paper’s rule stalls on rows at a bound.',
  ],
  options: {
    c1: option.number('Weight of the radii; the nearer to 2, the harder the centres are pushed apart.', {
      above: 2,
      default: 2.5,
      grid: [2.2, 2.5, 3, 4, 16],
    }),
    nu: option.positive('The share of the smaller class that may lie outside its sphere.', {
      atMost: 1,
      derived: '0.2, unless c2 is given',
      grid: [0.1, 0.2, 0.5, 0.9],
      replacedBy: 'c2',
    }),
    c2: option.positive('Slack penalty, in place of nu.', { derived: 'c1/(nu · size of the smaller class)' }),
    ...kernelOptions,
    ...smoOptions,
    tolerance: { ...smoOptions.tolerance, default: 1e-4 },
  },
  checkOptions({ nu, c2 }) {
    if (nu !== undefined && c2 !== undefined)
      throw new TwinfoldError('invalid-option', 'Give nu or c2, not both: each sets the slack penalty.');
  },
  shape: spherePairShape,
  async fit(problem, options, { monitor, report, cache, searching }) {
    const { kernel, X, rows, signs, negative, positive } = problem;
    const { c1 } = options;
    const c2 = slackPenalty(problem, options);
    const [own, other] = [(c1 - 1) / (c1 * (c1 - 2)), -1 / (c1 * (c1 - 2))];
    const source = sharedRowSource(kernel, X, { cache, searching });
    // θ/c2 stays feasible as long as c1/c2 does not change.
    const startKey = `spheres ${kernelKey(kernel)} ${(c1 / c2).toPrecision(13)}`;
    const shares = cache.get<Float64Array>(startKey) ?? firstShares(problem, c1 / c2);
    const solution = await solveSmo(
      {
        matrix: scaledByClass(source, signs, 2 * own, 2 * other),
        linear: source.diagonal.map((entry) => -entry),
        upper: c2,
        groups: signs.map((sign) => (sign + 1) / 2),
      },
      { ...options, start: shares.map((share) => share * c2), monitor },
    );
    const { x, gradient } = report.record(solution, `SMO for ${positive.name} against ${negative.name}`);
    if (searching)
      cache.set(
        startKey,
        x.map((entry) => Math.min(1, entry / c2)),
      );
    // Where c1/c2 is whole, rounding leaves a falsely free θ, which would pin the radius to one end of its interval.
    const theta = x.map((entry) => (entry < 1e-9 * c2 ? 0 : entry > (1 - 1e-9) * c2 ? c2 : entry));
    const support = indicesWhere(theta, (entry) => entry > 0);
    const spheres = [negative, positive].map(({ sign, members }): Sphere => {
      const weights = pick(theta, support).map((entry, k) => entry * (signs[support[k]] === sign ? own : other));
      const centre = { rows: pick(rows, support), weights, offset: 0 };
      const expansion = joinFunctions(kernel, problem.whole.X, [centre]);
      const squaredNorm = dot(weights, evaluateExpansion(expansion, X.selectRows(support)).data);
      const level = boundaryLevel(pick(theta, members), pick(gradient, members), c2);
      return {
        rest: { ...centre, weights: weights.map((weight) => -2 * weight), offset: squaredNorm },
        squaredRadius: Math.max(1e-12, squaredNorm - level),
      };
    });
    return { part: spheres, details: { squaredRadii: spheres.map(({ squaredRadius }) => squaredRadius) } };
  },
}) {}

function slackPenalty(
  { positive, negative }: BinaryProblem,
  { c1, c2, nu = USUAL_NU }: { c1: number; c2?: number; nu?: number },
): number {
  const smaller = positive.members.length < negative.members.length ? positive : negative;
  const least = c1 / smaller.members.length;
  if (c2 === undefined) return least / nu;
  if (c2 >= least * (1 - 1e-12)) return c2;
  throw new TwinfoldError(
    'invalid-option',
    `c2 must be at least c1/${smaller.members.length} = ${least}, by the size of ${smaller.name}, not ${c2}. Raise it, or use nu.`,
  );
}

/** A feasible θ/c2 on few rows: a uniform one would need every kernel row. */
function firstShares({ signs, positive, negative }: BinaryProblem, total: number): Float64Array {
  const shares = new Float64Array(signs.length);
  for (const { members } of [positive, negative])
    for (const [k, i] of members.entries()) shares[i] = Math.min(1, Math.max(0, total - k));
  return shares;
}

/** The gradient on the sphere: its mean over the free rows or, with none, the middle of what the others allow. */
function boundaryLevel(theta: Float64Array, gradient: Float64Array, c2: number): number {
  const free = gradient.filter((_, i) => theta[i] > 0 && theta[i] < c2);
  if (free.length > 0) return mean(free);
  const outer = gradient.reduce((most, entry, i) => (theta[i] > 0 ? Math.max(most, entry) : most), -Infinity);
  const inner = gradient.reduce((least, entry, i) => (theta[i] === 0 ? Math.min(least, entry) : least), Infinity);
  return mean([outer, inner].filter(Number.isFinite));
}

function scaledByClass(source: RowSource, signs: Float64Array, within: number, between: number): RowSource {
  return {
    batch: source.batch,
    diagonal: source.diagonal.map((entry) => within * entry),
    open(scratch) {
      const write = source.open(scratch);
      return (rows, out) => {
        write(rows, out);
        for (const [k, row] of rows.entries())
          for (let j = 0, at = k * signs.length; j < signs.length; j++)
            out[at++] *= signs[j] === signs[row] ? within : between;
      };
    },
  };
}
