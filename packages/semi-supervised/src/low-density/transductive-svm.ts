import { indicesWhere, pick, range, sum } from '@twinfold/core';
import {
  defineSemiSupervised,
  evaluateExpansion,
  expansionShape,
  type FitContext,
  type KernelFunction,
  kernelOptions,
  type OptionsOf,
  option,
} from '@twinfold/estimator';
import { bestColumns, joinFunctions, signedScores } from '@twinfold/estimator/internal';
import { type Kernel, kernelRowSource, resolveKernel } from '@twinfold/kernels';
import { sharedRowSource } from '@twinfold/kernels/internal';
import { type AnyMatrix, dot } from '@twinfold/linalg';
import { solveSmo } from '@twinfold/solvers';
import { classPriorOption, classShares } from '../core/classes.ts';
import { signedProblems } from '../core/signs.ts';

const transductiveOptions = {
  c1: option.positive('Slack penalty of the labelled rows.', { default: 1, grid: [0.1, 1, 10, 100] }),
  c2: option.positive('Slack penalty of the unlabelled rows.', { default: 1, grid: [0.01, 0.1, 1] }),
  classPrior: {
    ...classPriorOption,
    description: 'The share of the unlabelled rows that goes to each class. It matters most.',
  },
  ...kernelOptions,
  kernel: { ...kernelOptions.kernel, default: 'linear' as const },
  annealSteps: option.integer('How many times the unlabelled rows’ penalty is doubled on its way to c2.', {
    atLeast: 0,
    atMost: 60,
    default: 10,
  }),
  tolerance: option.positive('Gap at which each SVM solve stops, and half the least lead for a swap.', {
    default: 1e-3,
  }),
  maxIterations: option.integer('Cap on the solves at one penalty.', { atLeast: 1, default: 100 }),
};

/** The transductive SVM of Joachims (1999): an SVM that also chooses the unlabelled rows' labels. */
export class TransductiveSvm extends defineSemiSupervised({
  id: 'transductive-svm',
  name: 'Transductive support vector machine',
  summary:
    'An SVM that also labels the unlabelled rows, so that the boundary runs through a gap. Pick it for text and other wide data when the class shares are known: with wrong ones it is usually worse than a plain SVM.',
  problem:
    'min ½‖w‖² + c1 Σ hinge over the labelled rows + c2 Σ hinge over the others, whose labels are free but for the count in each class.',
  cost: 'Some twenty SVM solves on all rows, per class against the rest.',
  citation: 'Joachims, "Transductive support vector machines", 2006',
  departures: [
    'The problem as printed has no balance constraint, without which one class for all rows is often best.',
    'Every profitable pair is swapped at once, not one per solve, so the local minimum may differ from SVMlight’s.',
  ],
  options: transductiveOptions,
  shape: expansionShape,
  async fit(data, options, context) {
    const { X, codes, classes } = data;
    const kernel = resolveKernel(options, X);
    const shares = classShares(data, options.classPrior);
    const problems = signedProblems(data);
    const fits: Transduction[] = [];
    for (const [k, signs] of problems.entries()) {
      const monitor = context.monitor.part(k / problems.length, (k + 1) / problems.length);
      fits.push(
        await transduce(kernel, X, signs, shares[classes.length === 2 ? 1 : k], options, { ...context, monitor }),
      );
    }
    const state = joinFunctions(kernel, X, fits);
    const trainingScores = signedScores(evaluateExpansion(state, X));
    const chosen =
      fits.length === 1 ? Int32Array.from(fits[0].signs, (sign) => Number(sign > 0)) : bestColumns(trainingScores);
    return {
      state,
      trainingScores,
      labels: chosen.map((label, row) => (codes[row] < 0 ? label : codes[row])),
      details: { objective: sum(fits.map(({ objective }) => objective)) },
    };
  },
}) {}

interface Transduction extends KernelFunction {
  signs: Float64Array;
  objective: number;
}

/** One class against another. `signs` is 0 on the unlabelled rows, and is filled in. */
async function transduce(
  kernel: Kernel,
  X: AnyMatrix,
  signs: Float64Array,
  share: number,
  options: OptionsOf<typeof transductiveOptions>,
  { monitor, report, cache }: FitContext,
): Promise<Transduction> {
  const { c1, c2, annealSteps, tolerance, maxIterations } = options;
  // There are many solves, so each gets a lower cap than a lone SVM's.
  const solving = { tolerance, monitor, maxIterations: 500 * X.rows };
  const [labelled, free] = [indicesWhere(signs, (sign) => sign !== 0), indicesWhere(signs, (sign) => sign === 0)];
  const first = await solveSmo(
    { matrix: kernelRowSource(kernel, X.selectRows(labelled)), linear: -1, upper: c1, signs: pick(signs, labelled) },
    solving,
  );
  const supervised = {
    rows: labelled,
    weights: report.record(first, 'SMO', null).x.map((alpha, k) => alpha * signs[labelled[k]]),
    offset: 0,
  };
  let f = evaluateExpansion(joinFunctions(kernel, X, [supervised]), X).data;
  const byFallingValue = (rows: Int32Array): Int32Array => rows.toSorted((a, b) => f[b] - f[a] || a - b);
  for (const [rank, row] of byFallingValue(free).entries())
    signs[row] = rank < Math.floor(share * free.length + 0.5) ? 1 : -1;

  const matrix = sharedRowSource(kernel, X, { cache, searching: true });
  const upper = new Float64Array(X.rows).fill(c1);
  let alpha: Float64Array = new Float64Array(X.rows);
  let offset = 0;
  for (let step = free.length > 0 ? annealSteps : 0; step >= 0; step--) {
    for (const row of free) upper[row] = c2 / 2 ** step;
    for (let solves = 1; ; solves++) {
      await monitor.checkpoint(1 - (step + 1) / (annealSteps + 1));
      const { x, gradient, offsets } = report.record(
        await solveSmo({ matrix, linear: -1, upper, signs }, { ...solving, start: alpha }),
        'SMO',
        null,
      );
      [alpha, offset] = [x, offsets[0]];
      f = gradient.map((entry, row) => signs[row] * (entry + 1) + offset);
      const weakest = byFallingValue(free.filter((row) => signs[row] > 0)).reverse();
      const rivals = byFallingValue(free.filter((row) => signs[row] < 0)).filter(
        (rival, k) => f[rival] - f[weakest[k]] > 2 * tolerance,
      );
      if (rivals.length === 0 || solves === maxIterations) {
        if (step === 0) report.record({ converged: rivals.length === 0, iterations: solves }, 'The swapping of labels');
        break;
      }
      // The multipliers change places with the labels, which keeps Σ zα = 0 for the warm start.
      for (const [k, rival] of rivals.entries())
        [signs[rival], signs[weakest[k]], alpha[rival], alpha[weakest[k]]] = [1, -1, alpha[weakest[k]], alpha[rival]];
    }
  }
  const weights = alpha.map((entry, row) => entry * signs[row]);
  const objective =
    dot(
      weights,
      f.map((value) => value - offset),
    ) /
      2 +
    dot(
      upper,
      f.map((value, row) => Math.max(0, 1 - signs[row] * value)),
    );
  return { rows: range(X.rows), weights, offset, signs, objective };
}
