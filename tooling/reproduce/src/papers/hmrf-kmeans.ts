import { pick, Random, range } from '@twinfold/core';
import { type ChosenConstraints, chooseConstraints, create, normalizedMutualInformation } from 'twinfold';
import { meanOfDraws, selectRows, withClasses } from '../drawn-labels.ts';
import { figureRows, independently, type Reproduction } from '../reproduction.ts';
import { type Dataset, loadTable } from '../tables.ts';

type Pairs = Pick<ChosenConstraints, 'mustLink' | 'cannotLink'>;
type Chooser = (half: Dataset, seed: number) => Pairs | Promise<Pairs>;

const COLUMNS = ['iris', 'wine', 'digits, cosine', 'digits, kl'];
const TABLES = COLUMNS.slice(0, 2);

const randomPairs =
  (count: number): Chooser =>
  ({ y }, seed) => {
    const random = new Random(seed + 1000);
    const pairs = Array.from({ length: count }, () => [...random.sample(y.length, 2)]);
    return { mustLink: pairs.filter(([i, j]) => y[i] === y[j]), cannotLink: pairs.filter(([i, j]) => y[i] !== y[j]) };
  };

const activePairs: Chooser = ({ X, y }, seed) =>
  chooseConstraints(X, { budget: 20, clusters: 3, seed, ask: (i, j) => (y[i] === y[j] ? 'same' : 'different') });

async function heldOutNmi([metricLearning, choose]: [string, Chooser], column: string): Promise<number> {
  const [name, distortion = 'euclidean'] = column.split(', ');
  const table = name === 'digits' ? withClasses(await loadTable(name, 'none'), ['3', '8', '9']) : await loadTable(name);
  return meanOfDraws(40, async (seed) => {
    const order = new Random(seed).shuffle(range(table.y.length));
    const data = selectRows(table, name === 'digits' ? order.slice(0, 150) : order);
    const rows = range(data.y.length);
    const [asked, tested] = [rows.slice(0, rows.length / 2), rows.slice(rows.length / 2)];
    const { mustLink, cannotLink } = await choose(selectRows(data, asked), seed);
    const clusterer = create('hmrf-kmeans', { clusters: 3, distortion, metricLearning, seed });
    const { labels = [] } = await clusterer.fit(data.X, null, { mustLink, cannotLink });
    return normalizedMutualInformation(pick(data.y, tested), pick(labels, tested));
  });
}

export default {
  citation: 'Basu, Bilenko, Banerjee and Mooney, "Probabilistic semi-supervised clustering with constraints", 2006',
  experiments: [
    {
      measure: 'NMI on the other half',
      digits: 2,
      protocol:
        'The chapter has plots only, on newsgroups that are not in the data. Its protocol, with the pairs taken from one half of the rows, on standardised tables and on 150 raw digits 3, 8 and 9; 40 runs here and 10 in the independent one.',
      verdict:
        'Pairs alone help most on the digits. The chapter’s claim that learning the metric always helps does not carry over: it does on iris, and the diagonal one harms on wine. Chosen pairs are no better than random ones. Runs differ by about 0.05 on the tables and 0.12 on the digits (s.d.), where each run also draws its own 150 rows; the gaps to a mean of ten are within twice its standard error.',
      run: () =>
        figureRows<[string, Chooser]>(
          [
            ['no pairs, no metric', ['none', randomPairs(0)], independently(COLUMNS, [0.66, 0.87, 0.49, 0.48])],
            ['100 pairs, no metric', ['none', randomPairs(100)], independently(COLUMNS, [0.67, 0.89, 0.71, 0.72])],
            ['100 pairs, diagonal', ['diagonal', randomPairs(100)], independently(COLUMNS, [0.79, 0.85, 0.71, 0.74])],
            ['100 pairs, full', ['full', randomPairs(100)], independently(TABLES, [0.84, 0.9])],
            ['20 pairs, diagonal', ['diagonal', randomPairs(20)], independently(TABLES, [0.77, 0.82])],
            ['20 chosen pairs, diagonal', ['diagonal', activePairs], independently(TABLES, [0.78, 0.84])],
          ],
          heldOutNmi,
        ),
    },
  ],
} satisfies Reproduction;
