import { range, requireMemory } from '@twinfold/core';
import {
  basisOption,
  defineSemiSupervised,
  type Expansion,
  evaluateExpansion,
  expansionSchema,
  type FitContext,
  kernelOptions,
  option,
  UNLABELLED,
} from '@twinfold/estimator';
import { joinFunctions } from '@twinfold/estimator/internal';
import { chooseBasis, type Kernel, kernelMatrix, resolveKernel } from '@twinfold/kernels';
import { kernelKey } from '@twinfold/kernels/internal';
import {
  type AnyMatrix,
  type DenseMatrix,
  dot,
  ridgedCholesky,
  solveLowerRows,
  solveLowerTransposed,
} from '@twinfold/linalg';
import { type SmoothProblem, solveLbfgs } from '@twinfold/solvers';
import { probabilitiesFromOdds, softmaxRows } from '../core/probabilities.ts';
import { functionCount } from '../core/signs.ts';
import { transduce, warnOfCollapse } from '../core/transduce.ts';
import { CentredRows } from './centred.ts';

/** A stage before the last only has to bring the next one near its minimum. */
const EARLY_TOLERANCE = 1e-3;

function scores(expansion: Expansion, query: AnyMatrix): DenseMatrix {
  const values = evaluateExpansion(expansion, query);
  return values.columns === 1 ? probabilitiesFromOdds(values) : softmaxRows(values);
}

/** Entropy regularisation, of Grandvalet and Bengio (2006). */
export class EntropyRegularization extends defineSemiSupervised({
  id: 'entropy-regularization',
  name: 'Entropy regularisation',
  summary:
    'Logistic regression that is also rewarded for being sure about the unlabelled rows. For probabilities on many rows, when the classes are well apart.',
  problem:
    'min −Σ_labelled log P(yᵢ|xᵢ) + unlabeledWeight·Σ_unlabelled entropy(P(·|xᵢ)) + ‖w‖²/(2c), with P the softmax of w·φ(x) + b.',
  cost: 'O(non-zeros) per class and L-BFGS step. A kernel on m basis rows adds O(nm²) time and O(nm) memory: set basis past a few thousand rows.',
  citation: 'Grandvalet and Bengio, "Entropy regularization", 2006',
  departures: [
    'The criterion is minimised directly, its weight rising in equal stages: the chapter’s annealing EM optimises a Rényi entropy instead.',
    'The weight decay, which the chapter mentions but never writes, is part of the problem; without it separable rows have no minimiser.',
  ],
  options: {
    ...kernelOptions,
    kernel: { ...kernelOptions.kernel, default: 'linear' },
    basis: basisOption,
    c: option.positive('Inverse of the weight decay.', { default: 1, grid: [0.1, 1, 10, 100] }),
    unlabeledWeight: option.number('Weight of each unlabelled row’s entropy; 0 is logistic regression.', {
      atLeast: 0,
      default: 0.1,
      grid: [0, 0.03, 0.1, 0.3, 1],
    }),
    annealSteps: option.integer('Stages in which unlabeledWeight is raised from 0.', { atLeast: 1, default: 10 }),
    tolerance: option.positive('Largest gradient entry at which L-BFGS stops.', { default: 1e-5 }),
    maxIterations: option.integer('Cap on the L-BFGS steps of each stage.', { atLeast: 1, default: 500 }),
  },
  shape: { schema: expansionSchema, scores },
  async fit(data, options, context) {
    const { X, codes, classes } = data;
    const { c, unlabeledWeight, annealSteps, tolerance, maxIterations } = options;
    const { monitor, report } = context;
    const kernel = resolveKernel(options, X);
    const basis =
      kernel.name === 'linear' ? undefined : (chooseBasis(options.basis, X.rows, options.seed) ?? range(X.rows));
    const whitened = basis && (await kernelFeatures(kernel, X, basis, context));
    const rows = new CentredRows(whitened?.features ?? X);
    const count = functionCount(classes.length);
    const stages = unlabeledWeight > 0 && codes.includes(UNLABELLED) ? annealSteps : 0;
    let x: Float64Array = new Float64Array(count * rows.size);
    let objective = 0;
    for (let stage = 0; stage <= stages; stage++) {
      const last = stage === stages;
      const evaluate = criterion(rows, codes, classes.length, c, (unlabeledWeight * stage) / annealSteps);
      const solution = await solveLbfgs(
        { start: x, evaluate },
        { tolerance: last ? tolerance : Math.max(tolerance, EARLY_TOLERANCE), maxIterations, monitor },
      );
      ({ x, objective } = report.record({ ...solution, converged: solution.converged || !last }, 'L-BFGS'));
      await monitor.checkpoint((0.95 * (stage + 1)) / (stages + 1));
    }
    const functions = split(x, rows.size).map((parameters) => {
      const { weights, offset } = rows.plane(parameters);
      return { rows: basis, weights: whitened ? solveLowerTransposed(whitened.factor, weights) : weights, offset };
    });
    const state = joinFunctions(kernel, X, functions);
    const outputs = await transduce(data, (band) => scores(state, band), context);
    warnOfCollapse(data, outputs.labels, 'Lower unlabeledWeight or raise c.', context);
    return { state, details: { objective }, ...outputs };
  },
}) {}

const split = (x: Float64Array, size: number): Float64Array[] =>
  Array.from({ length: x.length / size }, (_, k) => x.subarray(k * size, (k + 1) * size));

/** φ(x) = L⁻¹K(C, x) with LLᵀ = K(C, C), in which the kernel norm is the plain one and L-BFGS is well conditioned. */
function kernelFeatures(
  kernel: Kernel,
  X: AnyMatrix,
  basis: Int32Array,
  { monitor, cache }: FitContext,
): Promise<{ features: DenseMatrix; factor: DenseMatrix }> {
  requireMemory(
    16 * basis.length * (X.rows + basis.length),
    `A kernel basis of ${basis.length} rows`,
    'Set basis to some hundreds, or use the linear kernel.',
  );
  return cache.remember(`whitened features ${kernelKey(kernel)} ${basis}`, async () => {
    const columns = await monitor.run(kernelMatrix, kernel, X, X.selectRows(basis));
    const gram = columns.selectRows(basis);
    const largest = gram.diagonal().reduce((a, b) => Math.max(a, b));
    const { factor } = await monitor.run(ridgedCholesky, gram, 1e-10 * largest);
    return { features: await monitor.run(solveLowerRows, factor, columns), factor };
  });
}

/** With two classes the first one's function is fixed at 0. */
function criterion(
  rows: CentredRows,
  codes: Int32Array,
  classCount: number,
  c: number,
  weight: number,
): SmoothProblem['evaluate'] {
  const fixed = classCount - functionCount(classCount);
  const logs = new Float64Array(classCount);
  const shares = new Float64Array(classCount);
  return (x, gradient) => {
    const functions = split(x, rows.size);
    // Each value is overwritten by the criterion's slope in it.
    const values = functions.map((parameters) => rows.values(parameters));
    let total = 0;
    for (let i = 0; i < codes.length; i++) {
      for (let k = 0; k < classCount; k++) logs[k] = k < fixed ? 0 : values[k - fixed][i];
      const entropy = logSoftmax(logs, shares);
      const code = codes[i];
      total += code === UNLABELLED ? weight * entropy : -logs[code];
      for (let k = fixed; k < classCount; k++)
        values[k - fixed][i] =
          code === UNLABELLED ? -weight * shares[k] * (logs[k] + entropy) : shares[k] - Number(k === code);
    }
    for (const [k, out] of split(gradient, rows.size).entries()) {
      const weights = functions[k].subarray(0, -1);
      total += dot(weights, weights) / (2 * c);
      rows.writeGradient(functions[k], values[k], 1 / c, out);
    }
    return total;
  };
}

/** Turns `logits` into log probabilities, writes the probabilities into `shares`, and returns their entropy. */
function logSoftmax(logits: Float64Array, shares: Float64Array): number {
  let top = -Infinity;
  let total = 0;
  let entropy = 0;
  for (let k = 0; k < logits.length; k++) top = Math.max(top, logits[k]);
  for (let k = 0; k < logits.length; k++) {
    logits[k] -= top;
    shares[k] = logits[k] === 0 ? 1 : Math.exp(logits[k]);
    total += shares[k];
  }
  const logTotal = Math.log(total);
  for (let k = 0; k < logits.length; k++) {
    logits[k] -= logTotal;
    shares[k] /= total;
    entropy -= shares[k] * logits[k];
  }
  return entropy;
}
