import { indicesWhere } from '@twinfold/core';
import { defineSemiSupervised } from '@twinfold/estimator';
import { connectedComponents, degrees } from '@twinfold/graphs';
import { DenseMatrix, filled } from '@twinfold/linalg';
import { classShares, oneHot } from '../core/classes.ts';
import { graphOnRows, PROPAGATION_COST, propagationOptions, scoresOnGraph } from './core/graph.ts';
import { graphScoresShape } from './core/shape.ts';
import { solveOnRows } from './core/solve.ts';

/** Poisson learning, of Calder, Cook, Thorpe and Slepčev (2020). */
export class PoissonLearning extends defineSemiSupervised({
  id: 'poisson-learning',
  name: 'Poisson learning',
  summary:
    'Treats the labelled rows as sources and sinks on the neighbour graph. For a handful of labels, classes of similar size and a well-connected graph.',
  problem: 'Solve L·U = Y − ȳ on the labelled rows and 0 elsewhere, with Σ dᵢUᵢ = 0.',
  cost: PROPAGATION_COST,
  citation:
    'Calder, Cook, Thorpe and Slepčev, "Poisson learning: graph based semi-supervised learning at very low label rates", 2020',
  departures: [
    'The paper assumes a connected graph; here each component is solved by itself.',
    'The equation is solved to the tolerance, where the paper iterates until a random walk has mixed.',
  ],
  side: { graphs: 'optional' },
  options: propagationOptions,
  shape: graphScoresShape,
  async fit(data, options, context) {
    const { codes } = data;
    const [prior, shares] = [classShares(data, options.classPrior), classShares(data)];
    const { weights, sigma } = await graphOnRows(data, options, context);
    const { count, labels: componentOf, order } = connectedComponents(weights);
    const U = oneHot(data);
    const meanLabels = groupMeans(
      U,
      componentOf,
      Float64Array.from(codes, (code) => Number(code >= 0)),
      count,
    );
    const present = new DenseMatrix(count, U.columns, meanLabels.data.map(Math.sign)).multiplyVector(
      filled(U.columns, 1),
    );

    const rows = order.filter((row) => present[componentOf[row]] > 1);
    const groups = rows.map((row) => componentOf[row]);
    const solved = DenseMatrix.fromFunction(rows.length, U.columns, (i, k) =>
      codes[rows[i]] < 0 ? 0 : U.get(rows[i], k) - meanLabels.get(groups[i], k),
    );
    const diagonal = degrees(weights);
    const steps = solveOnRows({ diagonal, coupling: weights }, rows, solved, options);
    context.report.record(await context.monitor.finish(steps), 'The propagation');
    const levels = groupMeans(
      solved,
      groups,
      Float64Array.from(rows, (row) => diagonal[row]),
      count,
    );

    for (const [row, component] of componentOf.entries()) {
      for (let k = 0; k < U.columns; k++)
        U.set(row, k, (present[component] > 0 ? meanLabels.get(component, k) : prior[k]) - 1 / U.columns);
    }
    for (const [i, row] of rows.entries()) {
      for (let k = 0; k < U.columns; k++)
        U.set(row, k, (solved.get(i, k) - levels.get(groups[i], k)) * (prior[k] / shares[k]));
    }
    const unreached = indicesWhere(componentOf, (component) => present[component] === 0);
    return scoresOnGraph(data, U, { ...options, sigma }, unreached, context);
  },
}) {}

/** The weighted mean of each group's rows; 0 for a group without weight. */
function groupMeans(F: DenseMatrix, groups: Int32Array, weights: Float64Array, count: number): DenseMatrix {
  const sums = new DenseMatrix(count, F.columns);
  const totals = new Float64Array(count);
  for (let i = 0; i < F.rows; i++) {
    totals[groups[i]] += weights[i];
    for (let k = 0; k < F.columns; k++) sums.data[groups[i] * F.columns + k] += weights[i] * F.get(i, k);
  }
  return sums.scaleRows(totals.map((total) => (total > 0 ? 1 / total : 0)));
}
