import { type Monitor, mean, range, sum } from '@twinfold/core';
import { laplacian, neighborGraph } from '@twinfold/graphs';
import { kernelMatrix } from '@twinfold/kernels';
import {
  addScaled,
  DenseMatrix,
  filled,
  multiply,
  multiplyTransposed,
  ridgedCholesky,
  solveCholesky,
  solveCholeskyRows,
  solveLowerRows,
} from '@twinfold/linalg';
import { agreement, bagClusters, cellsOf } from '@twinfold/semi-supervised/internal';
import type { Candidate, Family, Lesson, NamedTerm } from './candidate.ts';
import { kernelOf } from './terms.ts';
import { leadingScales, rescale, unitScales, type View } from './views.ts';

const BAG = { runs: 20, maxIterations: 30 };
const INTRINSIC_WEIGHT = 1e4;

interface CandidateKernel {
  readonly family: Family;
  /** On the labelled rows. */
  readonly gram: DenseMatrix;
  /** The same on other labelled rows. */
  gramOn?(coordinates: DenseMatrix): Promise<DenseMatrix>;
  /** Σ weightsᵢ·K(·, labelledᵢ) */
  terms(weights: DenseMatrix): NamedTerm[];
}

/** The least-squares SVM. With H = (K + ridge·I)⁻¹ and h = H1: b = hᵀY/Σh, and the weights are HY − hbᵀ. */
async function leastSquares(gram: DenseMatrix, Y: DenseMatrix, ridge: number, monitor: Monitor) {
  const { factor } = await monitor.run(ridgedCholesky, gram, ridge);
  const h = solveCholesky(factor, filled(Y.rows, 1));
  const total = sum(h);
  const offsets = Y.combineRows(h.map((entry) => entry / total));
  const HY = await monitor.run(solveCholeskyRows, factor, Y.transpose());
  const weights = DenseMatrix.fromFunction(Y.rows, Y.columns, (i, k) => HY.get(k, i) - h[i] * offsets[k]);
  return { factor, h, total, weights, offsets };
}

/** A candidate for each ridge. Leaving row i out changes its scores to Yᵢ − weightsᵢ/(Hᵢᵢ − hᵢ²/Σh). */
export async function ridgeCandidates(
  kernel: CandidateKernel,
  { view, Y, ridges, monitor }: Lesson,
): Promise<Candidate[]> {
  const { family, gram, gramOn, terms } = kernel;
  const variance = Math.max(mean(gram.diagonal()) - mean(gram.data), 1e-12);
  const identity = DenseMatrix.fromFunction(Y.rows, Y.rows, (i, j) => Number(i === j));
  const candidates: Candidate[] = [];
  for (const ridge of ridges.map((share) => share * variance)) {
    const { factor, h, total, ...own } = await leastSquares(gram, Y, ridge, monitor);
    const inverseDiagonal = (await monitor.run(solveLowerRows, factor, identity)).squaredRowNorms();
    const heldOut = own.weights.scaleRows(inverseDiagonal.map((entry, i) => -1 / (entry - h[i] ** 2 / total)));
    addScaled(heldOut.data, Y.data, 1);
    candidates.push({
      family,
      view,
      prior: view.prior,
      heldOut,
      async fit(more) {
        const { weights, offsets } =
          more && gramOn ? await leastSquares(await gramOn(more.coordinates), more.Y, ridge, monitor) : own;
        return { terms: terms(weights), offsets };
      },
    });
  }
  return candidates;
}

function plainScalings(view: View): { family: Family; name: string; scales: Float64Array; gammas: number[] }[] {
  const { variances } = view;
  const typical = mean(variances);
  return [
    { family: 'base', name: 'base', scales: filled(variances.length, 1), gammas: [0, 1 / 16, 1 / 4, 1, 4, 16] },
    ...[2, 4, 8, 16].map((count) => ({
      family: 'pca' as const,
      name: `pca ${count}`,
      scales: leadingScales(view, count),
      gammas: [1 / 4],
    })),
    ...[1, 0.1, 0.01, 0.001].map((floor) => ({
      family: 'whitened' as const,
      name: `whitened ${floor}`,
      scales: unitScales(
        view,
        variances.map((variance) => (variance + floor * typical) ** -0.5),
      ),
      gammas: [0, 1 / 4, 1],
    })),
  ];
}

/** Linear and rbf kernels on the coordinates: as they are, the first few, and whitened. */
export async function* plainKernels({ view, labelled, monitor }: Lesson): AsyncGenerator<CandidateKernel> {
  const own = view.coordinates.selectRows(labelled);
  for (const { family, name, scales, gammas } of plainScalings(view)) {
    for (const gamma of gammas) {
      const gramOn = (coordinates: DenseMatrix): Promise<DenseMatrix> => {
        const rows = rescale(coordinates, scales);
        return monitor.run(kernelMatrix, kernelOf(gamma), rows, rows);
      };
      yield {
        family,
        gram: await gramOn(own),
        gramOn,
        terms: (weights) => [{ name: `${name} ${gamma}`, term: { kind: 'kernel', scales, gamma, weights } }],
      };
    }
  }
}

/** The rbf kernel plus the share of k-means runs that put two rows together. */
export async function* baggedKernels({
  view,
  labelled,
  seed,
  monitor,
  cache,
}: Lesson): AsyncGenerator<CandidateKernel> {
  const scales = leadingScales(view);
  const nodes = rescale(view.coordinates, scales);
  const own = view.coordinates.selectRows(labelled);
  const base = await monitor.run(kernelMatrix, kernelOf(1), own, own);
  for (const clusters of [2, 4, 8, 16, 32]) {
    const { centers } = await cache.remember(`bag ${clusters} ${seed}`, () =>
      bagClusters(nodes, { ...BAG, clusters, seed: seed + clusters }, monitor),
    );
    const cells = cellsOf(centers, nodes.selectRows(labelled));
    const gram = agreement(cells, cells, BAG.runs);
    addScaled(gram.data, base.data, 1);
    yield {
      family: 'bagged',
      gram,
      terms: (weights) => [
        { name: `bag ${clusters}`, term: { kind: 'clusters', scales, centers, weights } },
        { name: 'base 1', term: { kind: 'kernel', scales: filled(own.columns, 1), gamma: 1, weights } },
      ],
    };
  }
}

/** The kernel of `laprls`, K(I + w·L²K)⁻¹. By Woodbury's identity the inverse is I − L(I/w + LKL)⁻¹LK. */
export async function* deformedKernels(lesson: Lesson): AsyncGenerator<CandidateKernel> {
  const { view, labelled, monitor, cache } = lesson;
  const scales = leadingScales(view);
  const nodes = rescale(view.coordinates, scales);
  const own = await monitor.run(kernelMatrix, kernelOf(1), nodes.selectRows(labelled), nodes);
  let K: DenseMatrix | undefined;
  for (const neighbors of [10, 5]) {
    const L = laplacian((await neighborGraph(nodes, { neighbors, edgeWeight: 'heat' }, lesson)).weights, true);
    const deformation = async (): Promise<DenseMatrix> => {
      K ??= await monitor.run(kernelMatrix, kernelOf(1), nodes, nodes);
      const LKL = await monitor.run(multiplyTransposed, (await monitor.run(multiplyTransposed, K, L)).transpose(), L);
      return (await monitor.run(ridgedCholesky, LKL, 1 / INTRINSIC_WEIGHT)).factor;
    };
    const factor = await (lesson.searching ? cache.remember(`deformation ${neighbors}`, deformation) : deformation());
    const solved = await monitor.run(solveCholeskyRows, factor, await monitor.run(multiplyTransposed, own, L));
    // Row i holds labelled row i's deformed kernel function, as weights on the pool.
    const functions = (await monitor.run(multiplyTransposed, solved, L)).scaleRows(filled(labelled.length, -1));
    for (const i of range(labelled.length)) functions.row(i)[labelled[i]] += 1;
    yield {
      family: 'laprls',
      gram: await monitor.run(multiplyTransposed, functions, own),
      terms: (weights) => [
        {
          name: 'deformed',
          term: {
            kind: 'kernel',
            scales,
            nodes,
            gamma: 1,
            weights: multiply(weights.transpose(), functions).transpose(),
          },
        },
      ],
    };
  }
}
