import type { Case } from '../case.ts';
import { fitting, svc } from '../contenders.ts';
import { gaussians, realTable } from '../data.ts';

const REDUCED = { shuttle: { basis: 100, c1: 1, c3: 0.01 }, letter: { basis: 300, c1: 1, c3: 0.01 } };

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
] satisfies Case[];
