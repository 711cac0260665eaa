import { learns } from '../controls/learns.ts';
import { parseValue, valueText } from '../controls/option-values.ts';
import type { MethodInfo, Options } from '../worker/catalog.ts';
import type { Sample } from '../worker/scene.ts';
import { hideLabels, SETS, samplesOf } from './sets.ts';

export const TASKS = {
  classification: 'Classify',
  'semi-supervised': 'Spread labels',
  clustering: 'Cluster',
  regression: 'Regress',
} as const;
export type Task = keyof typeof TASKS;

export interface Choice {
  method: string;
  options: Options;
}

/** All that the playground shows. */
export interface Setup {
  task: Task;
  set: string;
  rows: number;
  noise: number;
  seed: number;
  labels: number;
  /** Points that were edited by hand. They replace the set's. */
  points?: Sample[];
  /** One method, or two side by side. */
  choices: Choice[];
}

export const RANGES = {
  rows: { min: 20, max: 1000, step: 10 },
  noise: { min: 0, max: 4, step: 0.1 },
  labels: { min: 1, max: 20, step: 1 },
  seed: { min: 0, max: 1e9, step: 1 },
};
export const MOST_POINTS = 2000;
export const CLASS_NAMES = ['0', '1', '2'];

const OPENINGS: Record<Task, Pick<Setup, 'set' | 'choices'> & Partial<Setup>> = {
  classification: {
    set: 'moons',
    choices: [
      { method: 'tbsvm', options: {} },
      { method: 'svm', options: {} },
    ],
  },
  'semi-supervised': {
    set: 'moons',
    rows: 240,
    noise: 0.8,
    choices: [
      { method: 'label-spreading', options: {} },
      { method: 'lapsvm', options: { gamma: 4, gammaI: 10000 } },
    ],
  },
  clustering: {
    set: 'lines',
    rows: 240,
    choices: [
      { method: 'kpc', options: { clusters: 3, init: 'tangent' } },
      { method: 'kmeans', options: { clusters: 3 } },
    ],
  },
  regression: {
    set: 'fading',
    choices: [
      { method: 'tpisvr', options: { gamma: 2 } },
      { method: 'svr', options: { gamma: 2, epsilon: 0.3 } },
    ],
  },
};

export const openingOf = (task: Task): Setup => ({ task, rows: 160, noise: 1, seed: 0, labels: 2, ...OPENINGS[task] });

export const setsFor = (task: Task): string[] =>
  Object.keys(SETS).filter(
    (set) => task === 'semi-supervised' || (task === 'regression') === (SETS[set].curve ?? false),
  );

export const isCurve = ({ set }: Pick<Setup, 'set'>): boolean => SETS[set].curve ?? false;

/** The methods that can be fitted to points in a plane, with nothing else to go on. */
export function methodsFor(methods: readonly MethodInfo[], setup: Setup): MethodInfo[] {
  return methods.filter((method) => {
    const { task, input, side = {} } = method;
    const needsMore = Object.entries(side).some(([name, need]) => need === 'required' && name !== 'views');
    return task === setup.task && input !== 'counts' && !needsMore && learns(method, isCurve(setup));
  });
}

export function samplesFor({ task, set, rows, noise, seed, labels, points }: Omit<Setup, 'choices'>): Sample[] {
  if (points) return points;
  const samples = samplesOf(set, { rows, noise, seed });
  return task === 'semi-supervised' ? hideLabels(samples, labels, isCurve({ set })) : samples;
}

const SLOTS = ['a', 'b'];

/** As `x,y,class`, with a fourth field if the class is hidden. */
const writePoint = ({ at, group, hidden }: Sample): string =>
  [...at.map((value) => Number(value.toFixed(3))), group, ...(hidden ? ['h'] : [])].join(',');

function readPoints(text: string, task: Task): Sample[] {
  return text
    .split(';')
    .slice(0, MOST_POINTS)
    .flatMap((point): Sample[] => {
      const [x, y, code] = point.split(',').map(Number.parseFloat);
      const group = CLASS_NAMES[code] ? code : task === 'classification' ? 0 : undefined;
      const hidden = task === 'semi-supervised' && (point.endsWith('h') || group === undefined);
      return Number.isFinite(x + y) ? [{ at: [x, y], group, hidden }] : [];
    });
}

export function writeSetup({ choices, points, ...plain }: Setup): [string, string][] {
  return [
    ...Object.entries(plain),
    ...choices.flatMap(({ method, options }, k) => [
      [SLOTS[k], method],
      ...Object.entries(options).map(([name, value]) => [`${SLOTS[k]}.${name}`, value]),
    ]),
    ...(points ? [['points', points.map(writePoint).join(';')]] : []),
  ].map(([name, value]) => [String(name), valueText(value)]);
}

/** Whatever is missing from an address, or makes no sense, is as the task opens. */
export function readSetup(fields: URLSearchParams): Setup {
  const task = (Object.keys(TASKS) as Task[]).find((known) => known === fields.get('task')) ?? 'classification';
  const setup = openingOf(task);
  setup.set = setsFor(task).find((known) => known === fields.get('set')) ?? setup.set;
  for (const name of Object.keys(RANGES) as (keyof typeof RANGES)[]) {
    const { min, max, step } = RANGES[name];
    const value = Math.min(max, Math.max(min, Number.parseFloat(fields.get(name) ?? '')));
    if (!Number.isNaN(value)) setup[name] = step < 1 ? value : Math.round(value);
  }
  const choices = SLOTS.filter((slot) => fields.has(slot)).map((slot) => ({
    method: fields.get(slot) as string,
    options: Object.fromEntries(
      [...fields].flatMap(([name, text]) => (name.startsWith(`${slot}.`) ? [[name.slice(2), parseValue(text)]] : [])),
    ),
  }));
  const points = fields.get('points');
  return {
    ...setup,
    ...(choices.length > 0 && { choices }),
    ...(points !== null && { points: readPoints(points, task) }),
  };
}
