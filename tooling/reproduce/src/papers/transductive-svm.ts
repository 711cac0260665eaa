import { drawPerClass, errorOnRest, meanOfDraws, standardSample, withClasses } from '../drawn-labels.ts';
import { figureRows, independently, type Reproduction } from '../reproduction.ts';
import { type Dataset, loadTable } from '../tables.ts';

const COLUMNS = ['wdbc', 'ionosphere', 'digits 3 and 8'].flatMap((name) => [`${name}, linear`, `${name}, rbf`]);

function hiddenCounts({ y }: Dataset, labelled: number[]): number[] {
  const hidden = y.filter((_, row) => !labelled.includes(row));
  return [...new Set(y)].sort().map((label) => hidden.filter((other) => other === label).length);
}

async function sampleError([id, knowsShares]: [string, boolean], column: string): Promise<number> {
  const [name, kernel] = column.split(', ');
  const table = name.startsWith('digits') ? withClasses(await loadTable('digits'), ['3', '8']) : await loadTable(name);
  return meanOfDraws(40, (draw) => {
    const data = standardSample(table, 200, draw);
    const labelled = drawPerClass(data, 5, draw);
    const shares = knowsShares && { classPrior: hiddenCounts(data, labelled) };
    return errorOnRest(id, { kernel, gamma: 1 / data.X.columns, ...shares }, data, labelled);
  });
}

export default {
  citation: 'Joachims, "Transductive support vector machines", 2006',
  experiments: [
    {
      measure: 'Error on the unlabelled rows, %',
      protocol:
        'The chapter’s Reuters data is not at hand; the book’s own run is in [the benchmark](ssl-benchmark.md). 200 standardised rows with 5 labels a class, penalties of 1 and gamma = 1/d; 40 draws here and 5 in the independent run.',
      verdict:
        'The class shares decide. With the true ones it beats the SVM, though barely on ionosphere; with the labelled 50:50 it loses on the two tables that are 63:37, and wins on the digits, which are even. Draws differ by 2 to 8 points (s.d.), which covers the gaps to a mean of five, except on the digits with labelled shares. There the independent run’s two rows lie far apart, which suggests that its sample was uneven.',
      run: () =>
        figureRows<[string, boolean]>(
          [
            ['`svm`', ['svm', false], independently(COLUMNS, [10, 10.3, 27.6, 20, 8.7, 10.7])],
            [
              '`transductive-svm`, labelled shares',
              ['transductive-svm', false],
              independently(COLUMNS, [15.1, 14.8, 33.2, 23.7, 9.5, 10.5]),
            ],
            [
              '`transductive-svm`, true shares',
              ['transductive-svm', true],
              independently(COLUMNS, [5.8, 8.9, 26.6, 15.1, 4.3, 7.1]),
            ],
          ],
          sampleError,
        ),
    },
  ],
} satisfies Reproduction;
