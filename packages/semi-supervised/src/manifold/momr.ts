import { finish } from '@twinfold/core/internal';
import {
  defineSemiSupervised,
  kernelOptions,
  type Label,
  type ModelHandle,
  type OptionsOf,
  option,
} from '@twinfold/estimator';
import { encodeLabels } from '@twinfold/estimator/internal';
import { resolveKernel, scaleGamma } from '@twinfold/kernels';
import { type AnyMatrix, DenseMatrix, type MatrixInput } from '@twinfold/linalg';
import * as v from 'valibot';
import { functionCount } from '../core/signs.ts';
import { advance, type Stream, streamShape } from './momr/stream.ts';

const usualSigma = (X: AnyMatrix): number => 1 / (3 * Math.sqrt(2 * scaleGamma(X)));

const classesSchema: v.GenericSchema<Label[]> = v.pipe(
  v.union([v.array(v.string()), v.array(v.pipe(v.number(), v.finite()))]),
  v.check((classes) => new Set<Label>(classes).size >= 2),
);

const options = {
  ...kernelOptions,
  c: option.positive('The largest step for one label.', { default: 1 }),
  gammaA: option.number('f shrinks by 1/(1 + gammaA) on every row, so memory lasts about 1/gammaA rows.', {
    atLeast: 0,
    default: 1e-3,
    grid: [1e-5, 1e-4, 1e-3],
  }),
  gammaI: option.number('Weight of the pull towards nearby buffered rows.', {
    atLeast: 0,
    default: 1e-3,
    grid: [0, 1e-3, 1e-2, 1e-1],
  }),
  sigma: option.positive('Width of the heat weights.', {
    derived: '1/(3√(2·scale)), on the rows given to fit',
    grid: [0.5, 1, 3],
    gridUnit: { name: '1/(3√(2·scale))', of: usualSigma },
  }),
  solver: option.choice(
    'One explicit step per row (as "auto"), or the round’s exact minimiser.',
    ['auto', 'fast', 'exact'],
    { default: 'fast' },
  ),
  bufferSize: option.integer('The most rows that are kept.', { atLeast: 1, default: 200, grid: [50, 100, 200] }),
  eviction: option.choice('Which row leaves a full buffer.', ['oldest-unlabeled', 'oldest', 'smallest'], {
    default: 'oldest-unlabeled',
  }),
  classes: option.other('All classes of the stream, if fit does not see them all.', classesSchema, {
    expects: 'a list of two or more labels, all strings or all numbers',
    derived: 'those seen by fit',
  }),
};

interface Details {
  /** The stream positions of the buffered rows, oldest first. */
  bufferRows: Float64Array;
}

export interface Updatable {
  /** Goes on with further rows, in place and at once. If it throws, the model is unchanged. `labels` stay those of `fit`. */
  update(X: MatrixInput, y: ArrayLike<Label | null>): void;
}

const contentsOf = (state: Stream): { state: Stream; details: Details } => ({
  state,
  details: { bufferRows: state.positions.toSorted() },
});

/** Online manifold regularisation, of Ding, Xi, Liu, Qiao and Zhang (2017). */
export class OnlineManifoldLearner extends defineSemiSupervised({
  id: 'momr',
  name: 'Online manifold regularisation',
  summary:
    'A passive-aggressive kernel classifier for a stream with few labels, in fixed memory; model.update takes further rows. If the rows fit in memory, prefer laprls.',
  problem:
    'For each new row x: min ½‖f − f_old‖² + (gammaA/2)‖f‖² + (gammaI/2) Σ wᵢ(f(xᵢ) − f(x))² + c·max(0, 1 − t·f(x)), the last term only if x has a label.',
  cost: 'O(B² + Bd) time per row for a buffer of B rows, and up to O(B³) with solver "exact"; O(B² + Bd) memory.',
  citation: 'Ding, Xi, Liu, Qiao and Zhang, "A novel manifold regularized online semi-supervised learning model", 2017',
  departures: [
    'f starts at 0, as the text says; the printed algorithms invent a positive first example.',
    'The fast step is capped by the trace of LK; uncapped it diverges inside the paper’s own grid.',
    'The label step is divided by the response at x, so kernels with k(x, x) ≠ 1 are right too.',
  ],
  options,
  shape: streamShape,
  extras: (model: ModelHandle<Stream, Details>): Updatable => ({
    update(input, y) {
      const { state, classes, report } = model.contents;
      const X = model.readQuery(input);
      const { codes } = encodeLabels(y, X.rows, { unlabelled: true, known: classes });
      const next = finish(advance(state, X, codes, model.contents.options as OptionsOf<typeof options>));
      model.replace({ ...contentsOf(next), report: { ...report, iterations: next.seen } });
    },
  }),
  async fit({ X, codes, classes }, given, { monitor, report }) {
    const functions = functionCount(classes.length);
    const empty: Stream = {
      kernel: resolveKernel(given, X),
      support: X.selectRows([]),
      weights: new DenseMatrix(functions, 0),
      offsets: new Float64Array(functions),
      positions: new Float64Array(),
      codes: new Int32Array(),
      sigma: given.sigma ?? usualSigma(X),
      seen: 0,
    };
    report.record({ converged: true, iterations: X.rows });
    return contentsOf(await monitor.finish(advance(empty, X, codes, given)));
  },
}) {}
