import { readFileSync } from 'node:fs';
import { FitCache, mean, pick, Random, range } from '@twinfold/core';
import { autoLabel, create, describeMethod, stratifiedKFold } from 'twinfold';
import type { Figure, Reproduction } from '../reproduction.ts';
import { type Dataset, dataFolder, loadTable } from '../tables.ts';

const BOOK = {
  g241c: [13.49, 13.02],
  g241d: [4.95, 4.74],
  digit1: [2.44, 2.99],
  usps: [4.68, 3.88],
  coil: [9.61, 11.96],
  bci: [31.36, 26.25],
};
const TABLES =
  'wine segment australian sonar pendigits dermatology breast-w seeds spambase phoneme votes yeast balance-scale haberman';

interface Answer {
  confidence: number;
  right: boolean;
}

async function answers({ X, y }: Dataset, labelled: ReadonlySet<number>, cache?: FitCache): Promise<Answer[]> {
  const { labels, trainingScores } = await autoLabel(
    X,
    y.map((label, row) => (labelled.has(row) ? label : null)),
    { cache },
  );
  return y.flatMap((label, row) =>
    labelled.has(row) ? [] : { confidence: Math.exp(trainingScores.maxRow(row)), right: labels[row] === label },
  );
}

const errorOf = (list: readonly Answer[]): number => 100 * mean(list.map(({ right }) => Number(!right)));

/** In points, over ten equal bins of confidence. */
function calibrationError(list: readonly Answer[]): number {
  const gaps = new Float64Array(10);
  for (const { confidence, right } of list)
    gaps[Math.min(9, Math.floor(10 * confidence))] += confidence - Number(right);
  return (1000 * mean(gaps.map(Math.abs))) / list.length;
}

/** Ties go to c = 10 and the usual gamma. */
async function tunedSvmError({ X, y }: Dataset, labelled: ReadonlySet<number>): Promise<number> {
  const wrong = async (options: object, train: number[], test: number[]): Promise<number> => {
    const predicted = (await create('svm', options).fit(X.selectRows(train), pick(y, train))).predict?.(
      X.selectRows(test),
    );
    return test.filter((row, i) => predicted?.[i] !== y[row]).length;
  };
  const rows = [...labelled];
  const folds = stratifiedKFold(pick(y, rows), { folds: 5 });
  const scale = describeMethod('svm').options.gamma.gridUnit?.of(X.selectRows(rows)) ?? 1;
  let best = { errors: Infinity, options: {} };
  for (const gamma of [scale, scale / 4, 4 * scale, scale / 16]) {
    for (const c of [10, 1, 100, 0.1]) {
      let errors = 0;
      for (const { train, test } of folds) errors += await wrong({ c, gamma }, pick(rows, train), pick(rows, test));
      if (errors < best.errors) best = { errors, options: { c, gamma } };
    }
  }
  const blank = [...range(X.rows)].filter((row) => !labelled.has(row));
  return (100 * (await wrong(best.options, rows, blank))) / blank.length;
}

async function againstSvm(name: string, mostRows: number, draws: number): Promise<Figure[]> {
  const [raw, standard] = [await loadTable(name, 'none'), await loadTable(name)];
  const kept = new Random(0).sample(raw.X.rows, mostRows);
  const y = pick(raw.y, kept);
  const cache = new FitCache();
  const [ours, svm]: [Answer[], number[]] = [[], []];
  for (let draw = 0; draw < draws; draw++) {
    const order = [...new Random(draw).shuffle(range(y.length))];
    const classes = [...new Set(y)].map((label) => order.filter((row) => y[row] === label));
    const labelled = new Set(classes.flatMap((rows) => rows.slice(0, Math.min(15, Math.max(1, rows.length >> 1)))));
    ours.push(...(await answers({ X: raw.X.selectRows(kept), y }, labelled, cache)));
    svm.push(await tunedSvmError({ X: standard.X.selectRows(kept), y }, labelled));
  }
  const figures = {
    '`autoLabel`': errorOf(ours),
    'tuned `svm`': mean(svm),
    'calibration error': calibrationError(ours),
  };
  return Object.entries(figures).map(([column, figure]) => ({ row: name, column, ours: figure }));
}

export default {
  citation:
    'The policy of `twinfold label`, on the benchmark of Chapelle, Schölkopf and Zien, "Semi-supervised learning", 2006',
  experiments: [
    {
      measure: 'Error on the unlabelled rows, %',
      digits: 2,
      protocol:
        '100 labels, the twelve official splits. The book’s figure is the best of all its methods on each set. The independent one is of an earlier form of the policy, on splits 4 to 11. Splits 0 to 3 served to choose constants.',
      verdict:
        'One policy with no option matches the book’s best method per set, on average. Its lead comes from BCI, which needs whitening.',
      async run() {
        const figures: Figure[] = [];
        for (const [name, [paper, independent]] of Object.entries(BOOK)) {
          const [data, cache] = [await loadTable(`ssl-book/${name}`, 'none'), new FitCache()];
          const errors: number[] = [];
          for (const split of JSON.parse(readFileSync(`${dataFolder}/ssl-book/${name}.splits.json`, 'utf8'))[100])
            errors.push(errorOf(await answers(data, new Set(split), cache)));
          figures.push({ row: '`autoLabel`', column: name, paper, independent, ours: mean(errors) });
        }
        return [
          ...figures,
          {
            row: '`autoLabel`',
            column: 'mean',
            paper: 11.09,
            independent: 10.47,
            ours: mean(figures.map(({ ours }) => ours)),
          },
        ];
      },
    },
    {
      measure: 'Error on the unlabelled rows and calibration error, %',
      protocol:
        '15 labels per class, at most half of a class. Twenty draws on at most 1,500 rows; two on all of letter. The SVM is rbf on standardised columns, tuned by 5-fold cross-validation. Calibration error is over ten equal bins, the draws pooled. Other draws of these tables served to choose constants.',
      verdict:
        'It is within two points of the SVM on every table. The calibration error is under three points on average, but not on every table.',
      async run() {
        const figures: Figure[] = [];
        for (const name of TABLES.split(' ')) figures.push(...(await againstSvm(name, 1500, 20)));
        figures.push(...(await againstSvm('letter', Infinity, 2)));
        const means = [...new Set(figures.map(({ column }) => column))].map((column) => ({
          row: 'mean',
          column,
          ours: mean(figures.filter((figure) => figure.column === column).map(({ ours }) => ours)),
        }));
        return [...figures, ...means];
      },
    },
  ],
} satisfies Reproduction;
