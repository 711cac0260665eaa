import { indicesWhere, pick, range } from '@twinfold/core';
import type { FitContext, LabelledRows } from '@twinfold/estimator';
import { degrees, edgeLengths, type Neighbors, nearestNeighbors, queryNeighbors } from '@twinfold/graphs';
import { filterEdges } from '@twinfold/graphs/internal';
import { CsrMatrix, cholesky, DenseMatrix, solveCholeskyRows } from '@twinfold/linalg';
import { oneHot, reachedRows } from '../../core/classes.ts';
import { scaleEdges } from '../core/graph.ts';
import { type Propagation, solveInPasses } from '../core/passes.ts';
import type { Stopping } from '../core/solve.ts';

export interface SubsetSettings extends Stopping {
  readonly neighbors: number;
  readonly sigma: number;
  readonly gammaI: number;
  readonly ridge: number;
}

export interface SubsetSolution {
  /** The rows outside the subset. */
  readonly rest: Int32Array;
  /** Their nearest rows of the subset. */
  readonly links: Neighbors;
  readonly subsetScores: DenseMatrix;
  readonly restScores: DenseMatrix;
}

/** Up to here a direct solve is quick, and it copes best with weights that have no floor. */
const MOST_FOR_CHOLESKY = 1500;

export const heat = (distance: number, sigma: number): number =>
  sigma > 0 ? Math.exp(-((distance / sigma) ** 2) / 2) : Number(distance === 0);

/** The raw scores of the quadratic criterion, with the rest eliminated exactly or, if `alone`, left out of the solve. */
export async function solveOnSubset(
  { X, codes, classes }: LabelledRows,
  subset: Int32Array,
  settings: SubsetSettings & { alone?: boolean },
  context: FitContext,
): Promise<SubsetSolution> {
  const { neighbors, sigma, gammaI, ridge, alone } = settings;
  const { monitor } = context;
  const members = new Set(subset);
  const rest = indicesWhere(codes, (_, row) => !members.has(row));
  const nodes = X.selectRows(subset);
  const lengths = edgeLengths(await monitor.part(0, 0.1).run(nearestNeighbors, nodes, neighbors));
  const within = lengths.withValues(lengths.values.map((length) => heat(length, sigma)));
  const links = await monitor.part(0.1, 0.8).run(queryNeighbors, nodes, X.selectRows(rest), neighbors);
  const linkRows = range(links.indices.length).map((at) => Math.floor(at / links.k));
  const linkWeights = links.distances.map((distance) => heat(distance, sigma));
  const W = CsrMatrix.fromEntries(rest.length, subset.length, linkRows, links.indices, linkWeights);
  const inverses = degrees(W).map((total) => (total + ridge > 1e-300 ? 1 / (total + ridge) : 0));
  const Z = W.scaleRows(inverses);

  const edges = filterEdges(
    alone ? within : await addDetours(within, W, Z, context),
    (_, __, weight) => weight > 1e-300,
  );
  // The diagonal is the degree plus what the ridge of the rest drains: a sum, so nothing cancels.
  const drains = W.combineRows(inverses.map((inverse) => (alone ? 0 : ridge * inverse)));
  const own = pick(codes, subset);
  const subsetScores = await solve(
    {
      diagonal: degrees(edges).map((degree, i) => Number(own[i] >= 0) + gammaI * (degree + drains[i] + ridge)),
      coupling: scaleEdges(edges, gammaI),
      sources: oneHot({ codes: own, classes }),
      rows: reachedRows(edges, own),
      start: 'sources',
    },
    settings,
    context,
  );
  const restScores = new DenseMatrix(rest.length, classes.length);
  Z.multiplyInto(subsetScores, restScores.data);
  return { rest, links, subsetScores, restScores };
}

/** within + WᵀZ, off the diagonal: the paths between two rows of the subset through one of the rest. */
async function addDetours(within: CsrMatrix, W: CsrMatrix, Z: CsrMatrix, { monitor }: FitContext): Promise<CsrMatrix> {
  const incoming = W.transpose();
  const [from, to, weights]: number[][] = [[], [], []];
  const row = new Float64Array(within.rows);
  const addRow = ({ rowStarts, columnIndices, values }: CsrMatrix, i: number, factor: number): void => {
    for (let at = rowStarts[i]; at < rowStarts[i + 1]; at++) row[columnIndices[at]] += factor * values[at];
  };
  for (let i = 0; i < within.rows; i++) {
    addRow(within, i, 1);
    for (let at = incoming.rowStarts[i]; at < incoming.rowStarts[i + 1]; at++)
      addRow(Z, incoming.columnIndices[at], incoming.values[at]);
    for (let j = 0; j < i; j++) {
      if (row[j] === 0) continue;
      from.push(i, j);
      to.push(j, i);
      weights.push(row[j], row[j]);
    }
    row.fill(0);
    await monitor.checkpoint();
  }
  return CsrMatrix.fromEntries(within.rows, within.rows, from, to, weights);
}

async function solve(problem: Propagation, stopping: Stopping, context: FitContext): Promise<DenseMatrix> {
  const { coupling, diagonal, sources, rows } = problem;
  if (rows.length > MOST_FOR_CHOLESKY) return solveInPasses(problem, stopping, context);
  const negated = scaleEdges(coupling, -1).selectRows(rows).toDense().selectColumns(rows);
  const factor = await context.monitor.run(cholesky, negated, pick(diagonal, rows));
  if (!factor) return solveInPasses(problem, stopping, context);
  const solved = await context.monitor.run(solveCholeskyRows, factor, sources.selectRows(rows).transpose());
  const F = new DenseMatrix(sources.rows, sources.columns);
  for (const [i, row] of rows.entries()) F.row(row).set(solved.column(i));
  return F;
}
