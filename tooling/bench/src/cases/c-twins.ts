import { type AnyModel, TwinSvm, TwinSvmPath } from 'twinfold';
import type { Case, Contender, Data } from '../case.ts';
import { fitting, svc, testAccuracy } from '../contenders.ts';
import { gaussians, realTable } from '../data.ts';

const REDUCED = { shuttle: { basis: 60, c1: 1, c3: 0.01 }, letter: { basis: 100, c1: 1, c3: 0.001 } };

const PENALTIES = Array.from({ length: 17 }, (_, k) => 2 ** (k - 8));

async function onePath({ X, y }: Data): Promise<AnyModel[]> {
  const path = await new TwinSvmPath({ lambda1: 1, lambda2: 1 }).fit(X, y);
  return PENALTIES.map((c) => path.at(1 / c, 1 / c));
}

async function coldFits({ X, y }: Data): Promise<AnyModel[]> {
  const models: AnyModel[] = [];
  for (const c1 of PENALTIES) models.push(await new TwinSvm({ c1 }).fit(X, y));
  return models;
}

function alongPenalties(name: string, fit: (data: Data) => Promise<AnyModel[]>): Contender {
  return {
    name,
    prepare: (data) => async () => {
      const models = await fit(data);
      return () => testAccuracy(models[PENALTIES.indexOf(1)], data);
    },
  };
}

export default [
  ...['tsvm', 'lstsvm'].map((id) => ({
    id: `${id}-full`,
    work: `RBF \`${id}\`, full basis, 3,680 rows of spambase`,
    data: () => realTable('spambase'),
    ours: fitting(id),
    peers: [{ name: 'the inverse formulas in NumPy', python: id, reach: 1.5 }],
  })),
  ...Object.entries(REDUCED).map(([name, options]) => ({
    id: `tbsvm-${name}`,
    work: `RBF \`tbsvm\`, basis of ${options.basis}, ${name}`,
    data: () => realTable(name),
    ours: fitting('tbsvm', options),
    peers: [svc(3)],
  })),
  {
    id: 'tbsvm-linear',
    work: 'linear `tbsvm`, 300,000 × 32',
    data: () => gaussians(300_000, 32),
    ours: fitting('tbsvm', { kernel: 'linear' }),
    peers: [{ name: 'scikit-learn LinearSVC, primal', python: 'linear_svc', reach: 2 }],
  },
  {
    id: 'tbsvm-million',
    work: 'linear `tbsvm`, 1,000,000 × 32',
    data: () => gaussians(1e6, 32),
    ours: fitting('tbsvm', { kernel: 'linear' }),
    peers: [],
    megabytes: 1500,
  },
  {
    id: 'rknn-tsvm',
    work: 'linear `rknn-tsvm`, 100,000 × 32, exact neighbours',
    data: () => gaussians(1e5, 32),
    ours: { ...fitting('rknn-tsvm', { kernel: 'linear' }), repeats: 1 },
    peers: [],
    megabytes: 1000,
  },
  {
    id: 'tsvm-path',
    work: 'RBF `tsvm` at 17 penalties, pima, by `tsvm-path`',
    data: () => realTable('pima'),
    ours: alongPenalties('Twinfold', onePath),
    peers: [alongPenalties('17 cold fits', coldFits)],
  },
] satisfies Case[];
