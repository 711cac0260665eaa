// The models worth keeping a file of: every method, in each of its forms, and the models that wrap a method.
import {
  autoLabel,
  CsrMatrix,
  cluster,
  create,
  DenseMatrix,
  datasetOf,
  embed,
  fitPipeline,
  label,
  type Method,
  methods,
  type Side,
  train,
} from 'twinfold';
import { profiles } from './profiles.ts';
import { fitSample, isNumeric, query, sampleOf, usualSample } from './sample.ts';

export interface Specimen {
  name: string;
  fit(): Promise<object | undefined>;
  /** Absent for a model that cannot answer for new rows. */
  query?: object[];
  side?: Side;
  /** A form of a method, which is kept only if its file differs in outline from those of the method's other forms. */
  optional?: boolean;
}

const ROWS = 24;
const sparse = (rows: number[][]): CsrMatrix => CsrMatrix.from(DenseMatrix.fromRows(rows));

function formsOf(method: Method): Specimen[] {
  const { X, y, classes } = usualSample(method, ROWS);
  const withOptions = (options: object) => () => fitSample(method, { X, y }, { options });
  const forms: Record<string, Specimen['fit']> = { 'sparse rows': () => fitSample(method, { X: sparse(X), y }) };
  const twoClasses = classes.map((code) => code % 2);
  if (y && !isNumeric(method)) forms['two classes'] = () => fitSample(method, sampleOf(method, X, twoClasses));
  if (method.options.basis)
    forms['basis=8'] = withOptions({ basis: 8, ...(method.options.kernel && { kernel: 'rbf' }) });
  for (const [name, { kind, choices = [] }] of Object.entries(method.options)) {
    for (const value of kind === 'boolean' ? [true, false] : kind === 'choice' ? choices : []) {
      const form = `${name}=${value}`;
      if (!profiles[method.id]?.testedElsewhere?.includes(form)) forms[form] = withOptions({ [name]: value });
    }
  }
  if (method.options.task) {
    const values = y?.map((given, i) => given && classes[i] + Math.sin(i) / 4);
    forms['task=regression'] = () => fitSample(method, { X, y: values }, { options: { task: 'regression' } });
  }
  return [
    { name: method.id, fit: withOptions({}), query },
    ...Object.entries(forms).map(([form, fit]) => ({ name: `${method.id}, ${form}`, fit, query, optional: true })),
  ];
}

const { X, classes } = usualSample(methods[0], 2 * ROWS);
const fewLabels = classes.map((code, i) => (i < 18 ? code : null));
const records = X.map(([width, height, depth], i) => ({
  width: i === 5 ? null : width,
  height,
  colour: ['red', 'green', 'blue'][(classes[i] + Number(i % 7 === 0)) % 3],
  day: `${13 + (i % 15)}/0${1 + classes[i]}/2024`,
  note: `a ${['small', 'plain', 'large'][classes[i]]} tree of the ${i % 2 ? 'north' : 'south'}`,
  site: `site ${i % 2}`,
  depth,
  grade: `${classes[i]}.0`,
  known: fewLabels[i],
}));
const table = (target: string | null, more: object = {}) =>
  datasetOf(records, {
    target,
    text: ['note'],
    ignore: ['grade', 'known', 'depth'].filter((name) => name !== target),
    ...more,
  });
const edges = X.slice(3).map((_, i): [number, number, number] => [i, i + 3, 1]);
const tasks = classes.map((_, i) => i % 2);
const queryTasks = { tasks: tasks.slice(0, query.length) };
const numericTarget = classes.map((code, i) => (i < 18 ? code + Math.sin(i) / 4 : null));

const onMatrices: Record<string, Specimen['fit']> = {
  'auto-label': () => autoLabel(X, fewLabels),
  'auto-label, sparse rows': () => autoLabel(sparse(X), fewLabels),
  'laprls, solver=cg': () => create('laprls', { kernel: 'linear', solver: 'cg' }).fit(X, fewLabels),
  'laprls, a number to fill': () => create('laprls', { task: 'regression' }).fit(X, numericTarget),
};

const onTables: Record<string, Specimen['fit']> = {
  'calibrated, with every kind of column': async () =>
    (await train(table('grade'), { method: 'tbsvm', tune: false })).model,
  'word counts': () => fitPipeline(table('grade'), { method: 'svm', textWeighting: 'counts', scale: 'none' }),
  'an embedding first': () => fitPipeline(table('grade'), { method: 'svm', steps: [{ method: 'pca' }] }),
  'a regression with bounds': () => fitPipeline(table('depth'), { method: 'tpisvr' }),
  'a task column': () => fitPipeline(table('grade', { taskColumn: 'site' }), { method: 'dmtsvm' }),
  clusters: async () => (await cluster(table(null), { clusters: 3, method: 'kmeans' })).model,
  'an embedding': () => embed(table(null)),
  'labels filled automatically': async () => (await label(table('known'))).model,
  'labels filled by one method': async () => (await label(table('known'), { method: 'label-spreading' })).model,
};

export const specimens: Specimen[] = [
  ...methods.flatMap(formsOf),
  ...Object.entries(onMatrices).map(([name, fit]) => ({ name, fit, query })),
  { name: 'smgi, given graphs', fit: () => create('smgi').fit(X, fewLabels, { graphs: [edges, edges.slice(9)] }) },
  ...['dmtsvm', 'mtnpsvm'].map((id) => ({
    name: `${id}, two tasks`,
    fit: () => create(id).fit(X, classes, { tasks }),
    query,
    side: queryTasks,
  })),
  ...Object.entries(onTables).map(([name, fit]) => ({ name: `pipeline, ${name}`, fit, query: records.slice(0, 7) })),
  {
    name: 'pipeline, sparse rows',
    fit: () => {
      const dataset = datasetOf(sparse(X), { target: null });
      const target = { name: 'label', task: 'classification' as const, y: classes, spellings: [] };
      return fitPipeline({ ...dataset, target }, { method: 'svm' });
    },
    query,
  },
];
