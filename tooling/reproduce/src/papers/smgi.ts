import { indicesWhere, mean, pick, Random, range } from '@twinfold/core';
import { edgeLengths, nearestNeighbors, queryNeighbors } from '@twinfold/graphs';
import { type DenseMatrix, squaredDistances } from '@twinfold/linalg';
import { auc, SparseGraphIntegration } from 'twinfold';
import { drawAtRandom, showOnly, twoMoons } from '../drawn-labels.ts';
import type { Figure, Reproduction } from '../reproduction.ts';

type Edges = number[][];

const [ROWS, DRAWS, NOISE_GRAPHS] = [300, 10, 20];
const COLUMNS = ['AUC × 100', 'noise graphs kept', 'useful graphs kept', 'rows unreached'];

/** The heat graph among `rows`. The width is by default the mean distance to the last neighbour. */
function heatEdges(X: DenseMatrix, rows: Int32Array, neighbors: number, width?: number): Edges {
  const lists = nearestNeighbors(X.selectRows(rows), neighbors);
  const sigma = width ?? mean(lists.distances.filter((_, at) => at % neighbors === neighbors - 1));
  const lengths = edgeLengths(lists);
  return Array.from(lengths.rowIndices(), (i, at) => [
    rows[i],
    rows[lengths.columnIndices[at]],
    Math.exp(-0.5 * (lengths.values[at] / sigma) ** 2),
  ]).filter(([i, j]) => i < j);
}

const SCENARIOS: Record<string, (X: DenseMatrix, random: Random) => Edges[]> = {
  nested: (X) => [1, 2, 3, 4, 5].map((neighbors) => heatEdges(X, range(ROWS), neighbors)),
  local(X, random) {
    const width = mean(squaredDistances(X, X).data.map(Math.sqrt));
    return Array.from(random.sample(ROWS, 10), (centre) => {
      const size = 10 + Math.floor(31 * random.uniform());
      return heatEdges(X, queryNeighbors(X, X.selectRows([centre]), size).indices, 5, width);
    });
  },
};

function noiseGraphs(X: DenseMatrix, random: Random): Edges[] {
  const nearest = heatEdges(X, range(ROWS), 5);
  const shuffled = (order: Int32Array): Edges => nearest.map(([i, j, weight]) => [order[i], order[j], weight]);
  const uniform = (): Edges => [...range(ROWS)].flatMap((i) => Array.from(range(i), (j) => [i, j, random.uniform()]));
  return Array.from({ length: NOISE_GRAPHS }, (_, k) => (k % 2 ? uniform() : shuffled(random.shuffle(range(ROWS)))));
}

/** One figure for each of `COLUMNS`. */
async function measure(
  scenario: string,
  c2: number | '1x' | '3x' | '6x' | '10x' | '30x',
  seed: number,
): Promise<number[]> {
  const [data, random] = [twoMoons(ROWS, 0.15, seed), new Random(seed)];
  const graphs = [...noiseGraphs(data.X, random), ...SCENARIOS[scenario](data.X, random)];
  const shown = showOnly(data.y, drawAtRandom(data, 30, seed));
  const model = await new SparseGraphIntegration({ c2, maxIterations: 20 }).fit(data.X, shown, { graphs });
  const hidden = indicesWhere(shown, (label) => label === null);
  const kept = Array.from(model.details.graphWeights, (weight) => Number(weight > 0));
  return [
    auc(pick(data.y, hidden), pick(model.trainingScores.to2DArray(), hidden), model.classes),
    mean(kept.slice(0, NOISE_GRAPHS)),
    mean(kept.slice(NOISE_GRAPHS)),
    model.details.unreached / hidden.length,
  ].map((share) => 100 * share);
}

const EQUAL = 1e9;

const SETTINGS = [
  ['nested', '1x', [70, 0, 20, 68]],
  ['nested', '3x', [97, 0, 60, 4]],
  ['nested', '6x', [98, 0, 100, 0]],
  ['nested', '10x', [84, 100, 100, 0]],
  ['nested', EQUAL, [77, 100, 100, 0]],
  ['local', '3x', [69, 0, 40, 71]],
  ['local', '30x', [89, 0, 90, 43]],
  ['local', EQUAL, [71, 100, 100, 0]],
] as const;

export default {
  citation: 'Karasuyama and Mamitsuka, "Multiple graph label propagation by sparse integration", 2013',
  experiments: [
    {
      measure: 'Per cent',
      digits: 0,
      protocol:
        'The paper’s sets are shown only as pictures, so these are its two scenarios on 300 rows of two moons with 30 labels. The useful graphs are the nested ones of 1 to 5 neighbours, or ten small local ones; twenty more are noise. At most 20 rounds; 10 draws here and 4 in the independent run.',
      verdict:
        'The pattern reproduces: noise graphs get a weight of exactly 0, and the AUC is well above that of equal weights. But that holds only in a narrow range of c2, which differs between the scenarios. The local graphs are drawn at random, and the AUC follows how many rows they reach: ours reach fewer than the independent run’s.',
      async run() {
        const figures: Figure[] = [];
        for (const [scenario, c2, independent] of SETTINGS) {
          const draws: number[][] = [];
          for (let seed = 0; seed < DRAWS; seed++) draws.push(await measure(scenario, c2, seed));
          const row = `${scenario}, ${c2 === EQUAL ? 'equal weights' : `c2 = ${c2}`}`;
          for (const [at, column] of COLUMNS.entries())
            figures.push({ row, column, independent: independent[at], ours: mean(draws.map((draw) => draw[at])) });
        }
        return figures;
      },
    },
  ],
} satisfies Reproduction;
