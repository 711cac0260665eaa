import { range } from '@twinfold/core';
import { drawPerClass, errorOnRest, meanOfDraws, twoGaussians } from '../drawn-labels.ts';
import { figureRows, independently, type Reproduction } from '../reproduction.ts';
import { type Dataset, loadTable } from '../tables.ts';

const COLUMNS = ['wdbc, linear', 'wdbc, rbf', 'ionosphere, linear', 'ionosphere, rbf', 'Gaussians, linear'];

function halves({ X }: Dataset): number[][] {
  const columns = [...range(X.columns)];
  return [columns.slice(0, X.columns / 2), columns.slice(X.columns / 2)];
}

async function wrappedError([id, selection]: string[], column: string): Promise<number> {
  const [name, kernel] = column.split(', ');
  const table = name === 'Gaussians' ? undefined : await loadTable(name);
  const options = id === 'svm' ? { kernel } : { base: { id: 'svm', options: { kernel } }, selection };
  return meanOfDraws(40, (draw) => {
    const data = table ?? twoGaussians(400, Array(40).fill(0.3), draw);
    const side = id === 'co-training' ? { views: halves(data) } : {};
    return errorOnRest(id, options, data, drawPerClass(data, table ? 5 : 3, draw), side);
  });
}

export default {
  citation:
    'Self-training and co-training: Chapelle, Schölkopf and Zien, "Introduction to semi-supervised learning", 2006; Blum and Mitchell, "Combining labeled and unlabeled data with co-training", 1998',
  experiments: [
    {
      measure: 'Error on the unlabelled rows, %',
      protocol:
        'The book reports no figures. Standardised tables with 5 labels a class, and 400 rows of two unit Gaussians at ±0.3 in each of 40 columns with 3. The base is `svm`, and the views are the two halves of the columns. 40 draws here and 10 in the independent run.',
      verdict:
        'Balanced self-training and co-training help greatly where their assumptions hold, as on the Gaussians, and often harm elsewhere. The tables’ classes are about 63:37 and the labels 50:50, which misleads `balanced`; `top` is erratic. On ionosphere, and for `top`, draws often differ by 7 to 10 points (s.d.), so a mean of ten is uncertain by about 3: the SVM alone shows gaps to the independent run as large as the wrappers’.',
      run: () =>
        figureRows(
          [
            ['`svm` alone', ['svm'], independently(COLUMNS, [11.1, 10.6, 22.6, 17.7, 16])],
            [
              '`self-training`, balanced',
              ['self-training', 'balanced'],
              independently(COLUMNS, [15.3, 13.4, 29.6, 23, 5.9]),
            ],
            ['`self-training`, top', ['self-training', 'top'], independently(COLUMNS, [9.5, 8.7, 25, 33.4])],
            ['`co-training`', ['co-training', 'balanced'], independently(COLUMNS, [15.2, 12.4, 37.8, 23.5, 6.5])],
          ],
          wrappedError,
        ),
    },
  ],
} satisfies Reproduction;
