import { describeValue, TwinfoldError } from '@twinfold/core';
import {
  type ClassifierModel,
  defineBinaryClassifier,
  type Label,
  type ModelHandle,
  type MulticlassDetails,
  option,
} from '@twinfold/estimator';
import { TwinDesign } from '../core/design.ts';
import { strongRidgeOption } from '../core/options.ts';
import { type Distance, planeOptions } from '../core/planes.ts';
import { chooseLambdas } from './choose.ts';
import { type PathState, pathShape, readPaths } from './path-shape.ts';
import { CANDIDATES, logSpaced, type PlanePath, planePath } from './plane-path.ts';

interface PathDetails {
  /** The decreasing knots of the plane of class +1, and of class −1. */
  breakpoints1: Float64Array;
  breakpoints2?: Float64Array;
  /** Where the planes are read. */
  lambdas: number[];
}

export interface PathReader {
  /** The model at other penalties, without refitting. `lambda2` defaults to `lambda1`. */
  at(lambda1: number, lambda2?: number): ClassifierModel<Label, MulticlassDetails<PathDetails>> & PathReader;
}

function pathReader(model: ModelHandle<PathState, MulticlassDetails<PathDetails>>): PathReader {
  return {
    at(lambda1, lambda2 = lambda1) {
      for (const [name, lambda] of Object.entries({ lambda1, lambda2 })) {
        if (Number.isFinite(lambda) && lambda > 0) continue;
        throw new TwinfoldError('invalid-option', `${name} must be a number above 0, not ${describeValue(lambda)}.`);
      }
      const { state, options, details } = model.contents;
      const lambdas = state.pairs[0].negative ? [lambda1, lambda2] : [lambda1];
      const subproblems = details?.subproblems?.map((subproblem) => ({ ...subproblem, lambdas }));
      return model.derive({
        state: readPaths(
          state,
          state.pairs.map(() => lambdas),
          options.distance as Distance,
        ),
        options: { ...options, lambda1, lambda2 },
        details: subproblems ? { subproblems } : { ...details, lambdas },
      });
    },
  };
}

function candidates({ lambdas }: PlanePath, given: number | 'auto'): number[] {
  return given === 'auto' ? [...new Set(logSpaced(lambdas[0], lambdas[lambdas.length - 1], CANDIDATES))] : [given];
}

/** The regularisation path of the twin SVM, by Zhou, Zhang and Li (2022). */
export class TwinSvmPath extends defineBinaryClassifier({
  id: 'tsvm-path',
  name: 'Regularisation path of the twin support vector machine',
  summary:
    'The planes of tsvm for every penalty at once, exactly; model.at(lambda1, lambda2) reads them without refitting. For up to a few thousand rows.',
  problem: 'For each class and every λ: min (λ/2)(‖Pz‖² + ridge‖z‖²) + Σ max(0, 1 + Nⱼz), which is tsvm with c = 1/λ.',
  cost: 'About 3m events of O(mp) for each plane, for m rows of the other class; the model stores a plane per event.',
  citation:
    'Zhou, Zhang and Li, "TSVMPath: fast regularization parameter tuning algorithm for twin support vector machine", 2022',
  departures: [
    'Only rows that move towards the margin can cause the next event; as printed, λ often rises.',
    'Ties, duplicate rows, an empty elbow and the end of the path, which the paper leaves out, are handled.',
  ],
  options: {
    lambda1: option.positive('Where the plane of class +1 is read; "auto" cross-validates.', {
      choices: ['auto'],
      default: 'auto',
    }),
    lambda2: option.positive('Where the plane of class −1 is read; "auto" cross-validates.', {
      choices: ['auto'],
      default: 'auto',
    }),
    lambdaMin: option.positive('The path stops here at the latest.', { default: 1e-4 }),
    ridge: { ...strongRidgeOption, default: 0.01 },
    folds: option.integer('Folds that choose an "auto" lambda.', { atLeast: 2, default: 5 }),
    maxIterations: option.integer('Cap on the events of each plane.', {
      atLeast: 1,
      derived: '1000, plus 50 per row of the other class',
    }),
    ...planeOptions,
  },
  shape: pathShape,
  extras: pathReader,
  async fit(problem, options, context) {
    const { lambda1, lambda2, distance } = options;
    if (problem.againstRest && lambda1 === 'auto') {
      throw new TwinfoldError(
        'invalid-option',
        'With multiclass "ovr", lambda1 must be a number: one plane alone cannot be cross-validated.',
      );
    }
    const design = new TwinDesign(problem, context);
    const first = await planePath(design, problem.positive, options, lambda1);
    await context.monitor.checkpoint(0.15);
    const second = problem.againstRest ? undefined : await planePath(design, problem.negative, options, lambda2);
    const firstCandidates = candidates(first.path, lambda1);
    const lambdas = second
      ? await chooseLambdas(problem, [firstCandidates, candidates(second.path, lambda2)], options, context)
      : firstCandidates;
    const details: PathDetails = { breakpoints1: first.breakpoints, breakpoints2: second?.breakpoints, lambdas };
    return { part: { rows: problem.basis, positive: first.path, negative: second?.path, lambdas, distance }, details };
  },
}) {}
