import { type Point, percent, type SceneData, type SceneLine, type Stat, short } from '@twinfold/charts/internal';
import { type AnyModel, accuracy, adjustedRandIndex, create, describeMethod, rmse } from 'twinfold';
import type { Options } from './catalog.ts';
import { ABSCISSAE, LATTICE, outlines, regionsOf } from './lattice.ts';
import { marginsOf, SLACK } from './margins.ts';
import { clusterPlanes } from './planes.ts';
import { spreadOver } from './spread.ts';

export interface Sample {
  at: Point;
  /** Its class, where that is known. On a curve the target is the point's height. */
  group?: number;
  /** Whether a semi-supervised method is kept from seeing the target. */
  hidden?: boolean;
}

export interface SceneRequest {
  method: string;
  options: Options;
  samples: Sample[];
  curve: boolean;
}

export interface Picture {
  scene: SceneData;
  stats: Stat[];
  /** For each dot, the step at which a label reaches it. */
  hops?: number[];
}

export type FittedScene = Picture & { warnings: readonly string[]; milliseconds: number };

const rowsOf = (samples: Sample[]): number[][] => samples.map(({ at }) => [...at]);

function regionScene(model: AnyModel): Required<Pick<SceneData, 'regions' | 'lines'>> & { scores: number[][] } {
  const scores = model.scores?.(LATTICE).to2DArray() ?? [];
  const regions = regionsOf(scores).map((rings, k) => ({ group: Number(model.classes?.[k] ?? k), rings }));
  return { scores, regions, lines: [{ role: 'boundary', paths: regions.slice(1).flatMap(({ rings }) => rings) }] };
}

/** `unscaled` is the same model with its planes as they were solved, where the margin is 1. */
function classifierPicture(model: AnyModel, samples: Sample[], unscaled: AnyModel): Picture {
  const [X, y] = [rowsOf(samples), samples.map(({ group = 0 }) => group)];
  const { scores, regions, lines } = regionScene(model);
  const margins = marginsOf(unscaled, X, y, scores);
  const support = margins.support.filter(Boolean).length;
  return {
    scene: {
      regions,
      lines: [...lines, ...margins.lines],
      dots: samples.map(({ at, group }, i) => ({ at, group, ringed: margins.support[i] })),
    },
    stats: [
      { name: 'Training accuracy', value: percent(accuracy(y, model.predict?.(X) ?? [])) },
      ...(support > 0 ? [{ name: 'Support vectors', value: String(support) }] : []),
    ],
  };
}

function clusterPicture(model: AnyModel, samples: Sample[]): Picture {
  const { regions, lines } = regionScene(model);
  const labels = (model.labels ?? []) as number[];
  const planes = clusterPlanes(model).flatMap((plane, group): SceneLine[] =>
    plane ? [{ role: 'plane', group, paths: outlines(plane(LATTICE)) }] : [],
  );
  const { centers } = model.details as { centers?: Point[] };
  const truth = samples.map(({ group = -1 }) => group);
  return {
    scene: {
      regions,
      lines: [...lines, ...planes],
      centers: model.options.kernel === 'linear' && planes.length === 0 ? centers : undefined,
      dots: samples.map(({ at }, i) => ({ at, group: labels[i] })),
    },
    stats: truth.includes(-1)
      ? []
      : [{ name: 'Agreement with the true groups (ARI)', value: adjustedRandIndex(truth, labels).toFixed(2) }],
  };
}

function spreadPicture(model: AnyModel, samples: Sample[]): Picture {
  const { regions, lines } = regionScene(model);
  const labels = (model.labels ?? []) as number[];
  const { neighbors } = model.options;
  const graph =
    typeof neighbors === 'number'
      ? spreadOver(
          rowsOf(samples),
          samples.map(({ hidden }) => !hidden),
          neighbors,
        )
      : undefined;
  const judged = samples.flatMap(({ group, hidden }, i) =>
    hidden && group !== undefined ? [group === labels[i]] : [],
  );
  return {
    scene: {
      regions,
      lines,
      edges: graph?.edges,
      dots: samples.map(({ at, group, hidden }, i) =>
        hidden ? { at, group: labels[i], size: 'small' } : { at, group, size: 'large' },
      ),
    },
    hops: graph?.hops,
    stats:
      judged.length > 0
        ? [{ name: 'Hidden labels found', value: percent(judged.filter(Boolean).length / judged.length) }]
        : [],
  };
}

function curvePicture(model: AnyModel, samples: Sample[]): Picture {
  const predict = (rows: number[][]): number[] => (model.predict?.(rows) ?? []) as number[];
  const along = (values: number[]): Point[] => values.map((value, i) => [ABSCISSAE[i][0], value]);
  const { epsilon } = model.options;
  const tubeAt = (rows: number[][], values: number[]): number[][] | undefined =>
    model.bounds?.(rows).transpose().to2DArray() ??
    (typeof epsilon === 'number' ? [-1, 1].map((side) => values.map((value) => value + side * epsilon)) : undefined);
  const abscissae = samples.map(({ at }) => [at[0]]);
  const [middle, fitted] = [predict(ABSCISSAE), predict(abscissae)];
  const bounds = tubeAt(ABSCISSAE, middle);
  const [lower, upper] = bounds?.map(along) ?? [];
  const limits = tubeAt(abscissae, fitted);
  const partly = samples.some(({ hidden }) => hidden);
  const supports = ({ at: [, y] }: Sample, i: number): boolean =>
    !partly && limits !== undefined && (y <= limits[0][i] + SLACK || y >= limits[1][i] - SLACK);
  const support = samples.filter(supports).length;
  return {
    scene: {
      tube: bounds && { lower, upper },
      lines: [
        ...(bounds ? [{ role: 'bound' as const, group: 1, paths: [lower, upper] }] : []),
        { role: 'curve', group: 1, paths: [along(middle)] },
      ],
      dots: samples.map((sample, i) =>
        sample.hidden
          ? { at: sample.at, size: 'small' }
          : { at: sample.at, group: 0, size: partly ? 'large' : undefined, ringed: supports(sample, i) },
      ),
    },
    stats: [
      {
        name: 'RMSE on these points',
        value: short(
          rmse(
            samples.map(({ at }) => at[1]),
            fitted,
          ),
        ),
      },
      ...(support > 0 ? [{ name: 'Support vectors', value: String(support) }] : []),
    ],
  };
}

/** Fits a method to the playground's points, and works out everything that is drawn of it. */
export async function fitScene({ method, options, samples, curve }: SceneRequest): Promise<FittedScene> {
  const { task, side, options: schema } = describeMethod(method);
  const X = curve ? samples.map(({ at }) => [at[0]]) : rowsOf(samples);
  const y =
    task === 'clustering' ? null : samples.map(({ at, group = 0, hidden }) => (hidden ? null : curve ? at[1] : group));
  const fit = (more: Options): Promise<AnyModel> =>
    create(method, { ...options, ...more }).fit(X, y, side?.views === 'required' ? { views: [[0], [1]] } : {});

  const start = performance.now();
  const model = await fit('task' in schema ? { task: curve ? 'regression' : 'classification' } : {});
  const outcome = { milliseconds: performance.now() - start, warnings: model.report.warnings };
  if (curve) return { ...curvePicture(model, samples), ...outcome };
  if (task === 'clustering') return { ...clusterPicture(model, samples), ...outcome };
  if (task === 'semi-supervised') return { ...spreadPicture(model, samples), ...outcome };
  const scaled = (model.options.distance ?? 'residual') !== 'residual';
  return { ...classifierPicture(model, samples, scaled ? await fit({ distance: 'residual' }) : model), ...outcome };
}
