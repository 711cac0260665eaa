import { describeValue, TwinfoldError } from '@twinfold/core';
import { defineBinaryClassifier, option } from '@twinfold/estimator';
import { boxQpOptions, graphOptions } from '@twinfold/estimator/internal';
import { resolveKernel } from '@twinfold/kernels';
import { restate } from '../core/classes.ts';
import { TwinDesign } from '../core/design.ts';
import { penaltyOption, strongRidgeOption } from '../core/options.ts';
import { planeOptions, scaledPlane } from '../core/planes.ts';
import { privilegedPlanes } from './privileged-planes.ts';
import { VIEW_NAMES, type ViewPart, viewPlanesShape } from './view-shape.ts';

/** Whether the plane has learnt nothing: its values over the training rows hardly differ. */
async function isFlat(design: TwinDesign, plane: Float64Array): Promise<boolean> {
  const values = (await design.values(plane)).sort();
  return values[values.length - 1] - values[0] < 1e-3;
}

/** The multi-view privileged weighted twin SVM of Xu and Wang (2022). */
export class MultiViewTwinSvm extends defineBinaryClassifier({
  id: 'mpwtsvm',
  name: 'Multi-view privileged weighted twin support vector machine',
  summary:
    'For rows with two sets of columns. Each view gets its own planes, trained with the other as privileged information, so either can predict alone.',
  problem:
    'For each class: min ½ Σ_views uᵀGu + Σ (cA·ξᴬ + cB·ξᴮ + coupling·ξᴬξᴮ), where G = PᵀDP + ridge·I, and a border row’s slack in one view is at least its hinge there and its margin in the other.',
  cost: 'O(n²d) for the neighbours and four factorisations; then, for each class, some tens of warm-started box QPs with six variables per border row.',
  citation: 'Xu and Wang, "Multi-view learning with privileged weighted twin support vector machine", 2022',
  departures: [
    'The problem is not convex and the printed dual does not solve it, so it is solved by proximal steps from a fixed start.',
    'The default coupling is a tenth of the paper’s, which lets one view do all the work.',
  ],
  side: { views: 'required' },
  options: {
    c: { ...penaltyOption, grid: [0.1, 1, 10] },
    cA: option.positive('Slack penalty of view A.', { sameAs: 'c' }),
    cB: option.positive('Slack penalty of view B.', { sameAs: 'c' }),
    coupling: option.number('Penalty on the product of the two slacks; 0 makes the problem convex.', {
      atLeast: 0,
      derived: '0.1·min(cA, cB)',
      grid: [0, 0.1],
    }),
    viewWeight: option.positive('Weight of the own rows in view B.', { default: 1, grid: [0.3, 1, 3] }),
    neighbors: { ...graphOptions.neighbors, default: 5, grid: [3, 5, 11] },
    ridge: { ...strongRidgeOption, grid: [0.1, 1, 10] },
    ...planeOptions,
    distance: option.choice(
      'What a plane’s value is divided by: 1, or the norm of its coefficients.',
      ['residual', 'coefficient'],
      { default: 'coefficient' },
    ),
    tolerance: { ...boxQpOptions.tolerance, default: 1e-4 },
    maxIterations: boxQpOptions.maxIterations,
    maxRounds: option.integer('Cap on the proximal steps.', { atLeast: 1, default: 100 }),
  },
  shape: viewPlanesShape,
  async fit(problem, options, context) {
    const { views = [] } = problem.whole.side;
    if (views.length !== 2 || views.some((columns) => columns.length === 0)) {
      throw new TwinfoldError(
        'invalid-input',
        `views is ${describeValue(views)}; mpwtsvm needs exactly two lists of columns, neither empty.`,
      );
    }
    const designs = views.map((columns) => {
      const X = problem.whole.X.selectColumns(columns);
      const cache = problem.whole.cache.scope(`view ${columns.join()}`);
      return new TwinDesign(restate(problem, { X, kernel: resolveKernel(options, X), cache }), context);
    });
    const positive = await privilegedPlanes(designs, 'positive', options);
    await context.monitor.checkpoint(0.5);
    const negative = problem.againstRest ? undefined : await privilegedPlanes(designs, 'negative', options);

    const part: ViewPart[] = [];
    for (const [view, design] of designs.entries()) {
      const [own, other] = [positive.planes[view], negative?.planes[view]];
      const collapsed = (await isFlat(design, own)) || (other !== undefined && (await isFlat(design, other)));
      if (collapsed)
        context.report.warn(
          `View ${VIEW_NAMES[view]} learnt nothing of ${problem.positive.name} against ${problem.negative.name}, and is treated as missing there.`,
        );
      const planes = [
        await scaledPlane(design, other ?? new Float64Array(design.width), options.distance),
        await scaledPlane(design, own, options.distance),
      ] as const;
      part.push({ whole: design.problem.whole, planes, collapsed });
    }
    if (part.every(({ collapsed }) => collapsed)) {
      throw new TwinfoldError(
        'numerical-failure',
        `Neither view learnt anything of ${problem.positive.name} against ${problem.negative.name}. Use more neighbors or less coupling.`,
      );
    }
    return { part, details: { objective: positive.objective + (negative?.objective ?? 0) } };
  },
}) {}
