import { range, sum } from '@twinfold/core';
import { defineSemiSupervised, type Expansion, option } from '@twinfold/estimator';
import { boxQpOptions, joinFunctions } from '@twinfold/estimator/internal';
import { laplacian } from '@twinfold/graphs';
import { type Kernel, resolveKernel } from '@twinfold/kernels';
import { kernelKey } from '@twinfold/kernels/internal';
import { type AnyMatrix, DenseMatrix, dot, filled } from '@twinfold/linalg';
import * as v from 'valibot';
import { copyOf, rowsOf } from '../core/rows.ts';
import { graphOf, rememberOnGraph } from './core/graph.ts';
import { type JointSpectrum, jointSpectrum, requireSpectrumRoom } from './core/joint-spectrum.ts';
import { pathAccess, pathShape } from './core/path-shape.ts';
import { penaltyOptions } from './core/regularise.ts';
import { type DualPoint, primalOf, screen, solveOpenRows } from './core/screening.ts';
import { withTargets } from './core/targets.ts';

const weight = v.pipe(v.number(), v.finite(), v.minValue(0));
const pathSchema: v.GenericSchema<number[][]> = v.pipe(
  v.array(
    v.pipe(
      v.array(weight),
      v.length(2),
      v.check(([gammaA]) => gammaA > 0),
    ),
  ),
  v.nonEmpty(),
);

/** The Laplacian SVM along a path of parameters, with the safe screening of Yang and Xu (2017). */
export class ScreenedLaplacianSvm extends defineSemiSupervised({
  id: 'ssr-lapsvm',
  name: 'Laplacian SVM with safe screening',
  summary:
    'Solves the hinge Laplacian SVM at a list of [gammaA, gammaI] pairs for little more than the price of one; model.at(k) reads any of them.',
  problem: 'That of lapsvm with b = 0, on the kernel k + 1 if there is an intercept. The dual is a box QP.',
  cost: 'Two eigendecompositions, O(n³) time and O(n²) memory (O(nd²) with a linear kernel); then O(n²) a pair and a QP on the unscreened rows.',
  citation: 'Yang and Xu, "A safe screening rule for Laplacian support vector machine", 2017',
  departures: [
    'The radius is multiplied by √Qᵢᵢ, as the proof requires; with the printed Qᵢᵢ the rule fixes wrong values.',
    'The ball comes from strong convexity and the duality gap, so it needs neither an inverse of Q nor an exact previous solution.',
    'The intercept adds 1 to the kernel: appending 1 to x gives no bias under an RBF kernel.',
  ],
  side: { graphs: 'optional' },
  options: {
    ...penaltyOptions,
    path: option.other('The [gammaA, gammaI] pairs to solve, in order; small steps screen best.', pathSchema, {
      expects: 'a list of [gammaA, gammaI] pairs, with gammaA above 0 and gammaI at least 0',
      derived: 'the one pair gammaA, gammaI',
    }),
    intercept: option.boolean('Whether to add 1 to every kernel value, which gives a penalised constant.', {
      default: true,
    }),
    ...boxQpOptions,
    tolerance: { ...boxQpOptions.tolerance, default: 1e-6 },
  },
  shape: pathShape,
  extras: pathAccess,
  async fit(data, options, context) {
    const { X, labelled, targets } = withTargets(data);
    const { gammaA, gammaI = X.rows, path = [[gammaA, gammaI]], intercept, normalized, laplacianPower } = options;
    const { monitor } = context;
    const kernel = resolveKernel(options, X);
    requireSpectrumRoom(kernel, X);
    const name = `joint spectrum ${kernelKey(kernel)} ${intercept} ${laplacianPower}`;
    const spectrum = await rememberOnGraph(name, data, options, context, async () => {
      const graph = await graphOf(data, options, { ...context, monitor: monitor.part(0, 0.1) });
      return monitor
        .part(0.1, 0.5)
        .finish(jointSpectrum(kernel, X, intercept, laplacian(graph, normalized), laplacianPower));
    });
    const features = spectrum.values.selectColumns(labelled).transpose();
    const pathObjectives = path.map(() => 0);
    const screened = path.map(() => [0, 0]);
    const solutions: Float64Array[][] = path.map(() => []);
    for (const [k, signs] of rowsOf(targets).entries()) {
      const Z = features.scaleRows(signs);
      // Any feasible point screens safely, so the trials of a search go on from each other's.
      const pointKey = `screening ${k} ${Z.rows} ${Z.columns}`;
      let point = context.cache.get<DualPoint>(pointKey);
      for (const [step, [ambient, intrinsic]] of path.entries()) {
        await monitor.checkpoint(0.5 + (k + step / path.length) / (2 * targets.rows));
        const h = spectrum.roughness.map((value) => 2 * Z.rows * (ambient + (intrinsic * value) / X.rows ** 2));
        const fixed = point ? screen(Z, point, h) : filled(Z.rows, NaN);
        for (const value of fixed) if (!Number.isNaN(value)) screened[step][value]++;
        point = { h, beta: await solveOpenRows(Z, h, fixed, point?.beta, options, context) };
        if (context.searching) context.cache.set(pointKey, point);
        const w = primalOf(Z, point);
        const loss = sum(Z.multiplyVector(w).map((margin) => Math.max(0, 1 - margin)));
        pathObjectives[step] +=
          (loss +
            dot(
              h,
              w.map((entry) => entry * entry),
            ) /
              2) /
          Z.rows;
        solutions[step].push(spectrum.coefficients.combineRows(w));
      }
    }
    const expansion = expand(kernel, X, spectrum, intercept, solutions.flat());
    const current = path.length - 1;
    return {
      state: { expansion, rows: expansion.support ? undefined : copyOf(X), points: path.length, current },
      details: { objective: pathObjectives[current], pathObjectives, screened },
    };
  },
}) {}

function expand(
  kernel: Kernel,
  X: AnyMatrix,
  { onColumns }: JointSpectrum,
  intercept: boolean,
  solutions: Float64Array[],
): Expansion {
  const offsets = Float64Array.from(solutions, (weights) =>
    !intercept ? 0 : onColumns ? weights[X.columns] : sum(weights),
  );
  if (kernel.name !== 'linear')
    return { kernel, support: copyOf(X), weights: DenseMatrix.fromRows(solutions), offsets };
  const rows = onColumns ? undefined : range(X.rows);
  return joinFunctions(
    kernel,
    X,
    solutions.map((weights, k) => ({
      rows,
      weights: rows ? weights : weights.subarray(0, X.columns),
      offset: offsets[k],
    })),
  );
}
