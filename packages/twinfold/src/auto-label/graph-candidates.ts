import { indicesWhere, pick, Random, range } from '@twinfold/core';
import { neighborGraph } from '@twinfold/graphs';
import { type AnyMatrix, addScaled, type CsrMatrix, DenseMatrix } from '@twinfold/linalg';
import {
  finishScores,
  inBands,
  reachedRows,
  solveInPasses,
  solveOnRows,
  spreadingSystem,
} from '@twinfold/semi-supervised/internal';
import type { Candidate, Lesson } from './candidate.ts';
import { leadingScales, project, rescale } from './views.ts';

const maxIterations = 10_000;
/** A diagonal entry of an inverse converges as the square of the residual, so a loose solve gives it well. */
const DIAGONAL_TOLERANCE = 1e-5;
/** How many rows of a whole graph the model keeps, to answer for new rows. */
const MOST_KEPT_NODES = 20_000;

/** The rows that no label reaches in `graph`, and a function that spreads targets from some rows over it. */
function spreader(graph: CsrMatrix, alpha: number, sources: Int32Array, tolerance: number, lesson: Lesson) {
  const system = spreadingSystem(graph, alpha);
  const codes = new Int32Array(graph.rows).fill(-1);
  for (const row of sources) codes[row] = 0;
  const rows = reachedRows(graph, codes);
  const spread = (from: Int32Array, Y: DenseMatrix, monitor = lesson.monitor): Promise<DenseMatrix> => {
    const placed = new DenseMatrix(graph.rows, Y.columns);
    for (const [i, row] of from.entries()) placed.row(row).set(Y.row(i));
    return solveInPasses({ ...system, sources: placed, rows }, { tolerance, maxIterations }, { ...lesson, monitor });
  };
  return { system, rows, spread };
}

/** Label spreading on the pool. With G = (I − alpha·S)⁻¹ and F = GY, leaving row i out changes its scores to Fᵢ − GᵢᵢYᵢ. */
export async function* spreadingCandidates(lesson: Lesson): AsyncGenerator<Candidate> {
  const { view, labelled, Y, monitor, report } = lesson;
  const scales = leadingScales(view);
  const nodes = rescale(view.coordinates, scales);
  const shares = Y.columnMeans();
  for (const neighbors of [10, 5]) {
    const usual = await neighborGraph(nodes, { neighbors, edgeWeight: 'heat' }, lesson);
    const narrow = await neighborGraph(nodes, { neighbors, edgeWeight: 'heat', sigma: 0.33 * usual.sigma }, lesson);
    for (const { weights: graph, sigma } of [usual, narrow]) {
      for (const alpha of [0.9, 0.99]) {
        const { system, rows, spread } = spreader(graph, alpha, labelled, 1e-11, lesson);
        const F = await spread(labelled, Y);
        const places = labelled.map((row) => rows.indexOf(row));
        const G = new DenseMatrix(rows.length, labelled.length);
        for (const [i, place] of places.entries()) G.set(place, i, 1);
        report.record(
          await monitor.finish(solveOnRows(system, rows, G, { tolerance: DIAGONAL_TOLERANCE, maxIterations })),
        );
        // Taking away the most that Gᵢᵢ can be, no trace of the row's own label is left.
        const slack = DIAGONAL_TOLERANCE ** 2 / (1 - alpha);
        const heldOut = DenseMatrix.fromFunction(
          Y.rows,
          Y.columns,
          (i, k) =>
            Math.max(0, F.get(labelled[i], k) - (G.get(places[i], i) + slack) * Y.get(i, k)) + slack * shares[k],
        );
        finishScores(heldOut, shares);
        finishScores(F, shares);
        const term = { kind: 'graph', scales, nodes, neighbors, sigma, weights: F } as const;
        const terms = [{ name: `graph ${neighbors} ${sigma}`, term, known: { on: 'pool', scores: F } as const }];
        yield {
          family: 'spreading',
          view,
          prior: view.prior,
          heldOut,
          fit: async () => ({ terms, offsets: new Float64Array(Y.columns) }),
        };
      }
    }
  }
}

export interface WholeTable {
  readonly X: AnyMatrix;
  /** The rows of the lesson's labels. */
  readonly judged: Int32Array;
  /** The labels that the pool had no room for. */
  readonly others: { readonly rows: Int32Array; readonly Y: DenseMatrix };
}

/** Label spreading on the graph of all rows. Scores are linear in the labels, so one solve per fold gives both the fit and its test. */
export async function wholeGraphCandidate({ X, judged, others }: WholeTable, lesson: Lesson): Promise<Candidate> {
  const { view, Y, seed, monitor } = lesson;
  const scales = leadingScales(view);
  const projection = { ...view.projection, axes: view.projection.axes.sliceRows(0, scales.length).scaleRows(scales) };
  const nodes = await monitor
    .part(0, 0.05)
    .finish(inBands(X, projection.center.length, (band) => project(projection, band)));
  const searching = { ...lesson, monitor: monitor.part(0.05, 0.6) };
  const neighbors = 10;
  const usual = await neighborGraph(nodes, { neighbors, edgeWeight: 'binary' }, searching);
  const { weights: graph, sigma } = await neighborGraph(
    nodes,
    { neighbors, edgeWeight: 'heat', sigma: usual.sigma / 2 },
    searching,
  );
  // The sparser the labels, the farther each must carry.
  const alpha = 1 - Math.min(0.1, Math.max(0.01, (5 * (judged.length + others.rows.length)) / X.rows));
  const { spread } = spreader(graph, alpha, Int32Array.from([...judged, ...others.rows]), 1e-6, lesson);

  const folds = Math.min(judged.length, X.rows * Y.columns > 1e6 ? 5 : 10);
  const random = new Random(seed);
  // Dealt in the order of their targets, every class is spread evenly over the folds.
  const keys = Y.multiplyVector(Float64Array.from(range(Y.columns)));
  const order = Array.from(random.shuffle(range(Y.rows))).sort((a, b) => keys[a] - keys[b]);
  const F = new DenseMatrix(X.rows, Y.columns);
  const heldOut = new DenseMatrix(Y.rows, Y.columns);
  for (let fold = 0; fold < folds; fold++) {
    const members = order.filter((_, place) => place % folds === fold);
    const part = await spread(
      pick(judged, members),
      Y.selectRows(members),
      monitor.part(0.6 + (0.4 * fold) / folds, 0.6 + (0.4 * (fold + 1)) / folds),
    );
    addScaled(F.data, part.data, 1);
    for (const i of indicesWhere(judged, (_, i) => !members.includes(i)))
      addScaled(heldOut.row(i), part.row(judged[i]), 1);
  }
  if (others.rows.length > 0) addScaled(F.data, (await spread(others.rows, others.Y)).data, 1);
  finishScores(heldOut, Y.columnMeans());
  finishScores(F, Y.columnMeans());

  const kept = random.sample(X.rows, MOST_KEPT_NODES);
  const term = {
    kind: 'graph',
    scales,
    nodes: nodes.selectRows(kept),
    neighbors,
    sigma,
    weights: F.selectRows(kept),
  } as const;
  const terms = [{ name: 'whole graph', term, known: { on: 'table', scores: F } as const }];
  // It stands for as many as the spreading family has.
  return {
    family: 'whole-graph',
    view,
    prior: 8 * view.prior,
    heldOut,
    fit: async () => ({ terms, offsets: new Float64Array(Y.columns) }),
  };
}
