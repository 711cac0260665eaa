import { indicesWhere, Random } from '@twinfold/core';
import { CsrMatrix, filled } from '@twinfold/linalg';
import { drawnError, selectRows } from '../drawn-labels.ts';
import { figureRows, independently, type Reproduction } from '../reproduction.ts';
import { loadSet } from '../ssl-book/sets.ts';
import { type Dataset, loadTable } from '../tables.ts';

const WEIGHTS = ['labelled rows alone', 'with EM'];
const DRAWS = 20;

function emError(id: string, options: object, data: Dataset, perClass: number, column: string): Promise<number> {
  const weighted = { unlabeledWeight: WEIGHTS.indexOf(column), tolerance: 1e-4, ...options };
  return drawnError(id, weighted, () => data, perClass, DRAWS);
}

const sample = (data: Dataset): Dataset => selectRows(data, new Random(0).sample(data.y.length, 600));

/** 600 documents, with the words that occur in at least 5 of them, each scaled to the sum `length`. */
async function documents(length: number): Promise<Dataset> {
  const text = await loadSet('Text');
  const rows = new Random(0).sample(text.X.rows, 600);
  const all = CsrMatrix.from(text.X.selectRows(rows));
  const occurrences = all.withValues(all.values.map(Math.sign)).combineRows(filled(all.rows, 1));
  const X = all.selectColumns(indicesWhere(occurrences, (count) => count >= 5)).toDense();
  return {
    X: X.scaleRows(X.multiplyVector(filled(X.columns, 1)).map((total) => length / (total || 1))),
    y: Array.from(rows, (row) => String(text.y[row])),
  };
}

const withEm = (figure: number): ReturnType<typeof independently> => independently([WEIGHTS[1]], [figure]);

const GAUSSIANS: [table: string, covariance: string, independent: number[]][] = [
  ['iris', 'tied', [6.5, 3.3]],
  ['iris', 'diagonal', [11, 8.4]],
  ['iris', 'full', [9.3, 2.7]],
  ['wine', 'tied', [9, 2.1]],
  ['wine', 'diagonal', [5, 3.3]],
  ['wine', 'full', [5.6, 2.8]],
  ['pima', 'tied', [33.8, 33.9]],
  ['pima', 'full', [34.5, 39.5]],
];

export default {
  citation:
    'Nigam, McCallum and Mitchell, "Semi-supervised text classification using EM", 2006; Cozman and Cohen, "Risks of semi-supervised learning", 2006',
  experiments: [
    {
      measure: 'Error of `em-naive-bayes` on the unlabelled rows, %',
      protocol:
        'The chapter’s newsgroups and Reuters are not in the data. 600 rows of the book’s Text (the words in at least 5 of them) with 10 labels a class, and 600 digits with their pixels as counts. Annealing starts at 0.002 and grows by 1.05. 20 draws here; 3 (Text) or 5 in the independent run, on other rows.',
      verdict:
        'EM gains where labels are few, and harms with 20 a class, as Cozman and Cohen warn; a small weight undoes the harm. Annealing does not beat plain EM. On Text our gain is about three points smaller than the independent one at a sum of 10, which we cannot fully explain: it has three draws of one sample of rows, and samples differ by two points.',
      async run() {
        const digits = sample(await loadTable('digits', 'none'));
        const annealed = { annealStart: 0.002, annealRate: 1.05 };
        return figureRows<[Dataset, number, object]>(
          [
            ['Text, rows that sum to 10', [await documents(10), 10, {}], independently(WEIGHTS, [34.7, 23.6])],
            ['Text, rows that sum to 100', [await documents(100), 10, {}], withEm(31.7)],
            ['digits, 1 label a class', [digits, 1, {}], independently(WEIGHTS, [37.3, 29.6])],
            ['the same, annealed', [digits, 1, { ...annealed, rematch: false }], withEm(39.5)],
            ['the same, annealed and rematched', [digits, 1, annealed], withEm(31.2)],
            ['digits, 20 labels a class', [digits, 20, {}], independently(WEIGHTS, [12.3, 15.2])],
            ['the same, unlabeledWeight 0.1', [digits, 20, { unlabeledWeight: 0.1 }], withEm(12.6)],
          ],
          ([data, perClass, options], column) => emError('em-naive-bayes', options, data, perClass, column),
        );
      },
    },
    {
      measure: 'Error of `em-gaussian` on the unlabelled rows, %',
      protocol: 'Standardised tables with 5 labels a class; 20 draws here and 5 in the independent run.',
      verdict:
        'EM gains on iris and wine. On pima, whose classes are not Gaussian, it gains nothing or harms. Draws differ by 1 to 8 points (s.d.), so gaps of three to a mean of five are within chance.',
      run: () =>
        figureRows(
          GAUSSIANS.map(([table, covariance, figures]) => [
            `${table}, ${covariance}`,
            { table, covariance },
            independently(WEIGHTS, figures),
          ]),
          async ({ table, covariance }, column) =>
            emError('em-gaussian', { covariance }, await loadTable(table), 5, column),
        ),
    },
  ],
} satisfies Reproduction;
