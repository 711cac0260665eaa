import type { Row } from '../row.ts';
import { automatic } from './automatic.ts';
import { baselines } from './baselines.ts';
import { graphs } from './graphs.ts';
import { laplacians } from './laplacian.ts';
import { lowDensity } from './low-density.ts';
import { quadratic } from './quadratic.ts';

const LACKING = { visibleOnly: 'yes', settings: 'Not in Twinfold: the book says too little to build it.' } as const;

const lacking: Row[] = [
  {
    ...LACKING,
    id: 'sgt',
    name: 'SGT',
    book: {
      10: [22.76, 18.64, 8.92, 25.36, null, 49.59, 29.02],
      100: [17.41, 9.11, 2.61, 6.8, null, 45.03, 23.09],
    },
  },
  {
    ...LACKING,
    id: 'lds',
    name: 'LDS',
    book: {
      10: [28.85, 50.63, 15.63, 17.57, 61.9, 49.27, 27.15],
      100: [18.04, 23.74, 3.46, 4.96, 13.72, 43.97, 23.15],
    },
  },
  { ...LACKING, id: 'assemble', name: 'Boosting (Assemble)', secStr: [null, null, 32.21] },
];

export const rows: Row[] = [automatic, ...baselines, ...quadratic, ...laplacians, ...graphs, ...lowDensity, ...lacking];
