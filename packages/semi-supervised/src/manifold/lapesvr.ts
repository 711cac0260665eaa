import { range } from '@twinfold/core';
import {
  defineSemiSupervised,
  expansionShape,
  type FitContext,
  type KernelFunction,
  type LabelledRows,
  type OptionsOf,
  option,
  type ValuedRows,
} from '@twinfold/estimator';
import { smoOptions } from '@twinfold/estimator/internal';
import { kernelRowSource, type RowSource } from '@twinfold/kernels';
import { LINEAR_KERNEL } from '@twinfold/kernels/internal';
import { addScaled, solveLowerRows } from '@twinfold/linalg';
import { solveTube } from '@twinfold/solvers';
import { rowsOf } from '../core/rows.ts';
import { embeddedOptions, fitEmbedded } from './core/embedded.ts';
import { withTargets } from './core/targets.ts';

const options = {
  ...embeddedOptions,
  epsilon: option.number('Half-width of the tube within which errors are free.', {
    atLeast: 0,
    default: 0.1,
    grid: [0.01, 0.1],
  }),
  ...smoOptions,
};

/** Laplacian embedded support vector regression, of Chen, Tsang and Xu (2012). */
export class LaplacianEmbeddedSvr extends defineSemiSupervised({
  id: 'lapesvr',
  name: 'Laplacian embedded SVR',
  summary:
    'Manifold regularisation for more rows than lapsvm can take: labels spread through a few graph eigenvectors, and a sparse kernel model follows them. For classes or numbers.',
  problem:
    'min ½‖f‖² + c Σ max(0, |f(xᵢ) + b − gᵢ| − epsilon) + (labelWeight/2) Σ_labelled (gᵢ − tᵢ)² + (gammaI/2) gᵀLᵖg + (ridge/2)‖g‖², with g in the span of the smoothest eigenvectors.',
  cost: 'The neighbour search, a sparse eigenproblem and an SVR on all rows; memory is linear in n.',
  citation: 'Chen, Tsang and Xu, "Laplacian embedded regression for scalable manifold regularization", 2012',
  departures: ['A ridge is added, since the paper’s system is singular when a component of the graph has no label.'],
  side: { graphs: 'optional' },
  options,
  shape: expansionShape,
  fit,
  fitValues: fit,
}) {}

function fit(data: LabelledRows | ValuedRows, given: OptionsOf<typeof options>, context: FitContext) {
  const { monitor, report } = context;
  const { c, epsilon } = given;
  return fitEmbedded(withTargets(data), given, context, async ({ kernel, vectors, factor, virtual }) => {
    const whitened = await monitor.run(solveLowerRows, factor, vectors.transpose());
    // An SVR on the virtual targets, under the kernel K + ΦS⁻¹Φᵀ.
    const matrix = sumOf(kernelRowSource(kernel, data.X), kernelRowSource(LINEAR_KERNEL, whitened));
    const functions: KernelFunction[] = [];
    for (const targets of rowsOf(virtual)) {
      await monitor.checkpoint(0.6 + (0.4 * functions.length) / virtual.rows);
      const solution = await solveTube({ matrix, targets, c, epsilon }, { ...given, monitor });
      const { weights, offset } = report.record(solution, 'SMO');
      if (weights.every((weight) => weight === 0))
        report.warn(
          'The spread labels all fit in one tube, so a fitted function is constant. Lower epsilon or gammaI.',
        );
      functions.push({ rows: range(data.X.rows), weights, offset });
    }
    return functions;
  });
}

function sumOf(first: RowSource, second: RowSource): RowSource {
  const size = first.diagonal.length;
  const { batch = 1 } = first;
  return {
    diagonal: addScaled(first.diagonal.slice(), second.diagonal, 1),
    batch,
    open(scratch) {
      const [writeFirst, writeSecond, spare] = [
        first.open(scratch),
        second.open(scratch),
        scratch.float64(batch * size),
      ];
      return (rows, out) => {
        writeFirst(rows, out);
        writeSecond(rows, spare);
        addScaled(out.subarray(0, rows.length * size), spare, 1);
      };
    },
  };
}
