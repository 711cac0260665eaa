import { argMax, mean, pick, Random } from '@twinfold/core';
import { edgeLengths, nearestNeighbors } from '@twinfold/graphs';
import type { AnyMatrix } from '@twinfold/linalg';
import { create } from 'twinfold';
import { chosenOnFirstSplit, hasFewLabels, type Row, type Shown, visibleRows } from '../row.ts';
import { type BookSet, trueShares } from '../sets.ts';

const CRITERION = { gammaI: 1e-6, ridge: 1e-11 };

/** The book's weights are exp(−d²/s²), with s a third of the mean distance to the tenth neighbour. */
function usualSigma(X: AnyMatrix): number {
  return mean(nearestNeighbors(X, 10).distances.filter((_, at) => at % 10 === 9)) / 3 / Math.SQRT2;
}

const sampleSigma = ({ X, once }: BookSet, rows: number): number =>
  once(`sigma ${rows}`, () => usualSigma(X.selectRows(new Random(0).sample(X.rows, rows))));

/** Below the usual width, and on COIL, the floor on a neighbour graph's weights would swamp them, so the edges that matter are given. */
function narrowGraph({ X, once }: BookSet, sigma: number): number[][] {
  const lengths = once('near edges', () => edgeLengths(nearestNeighbors(X, 50)));
  return once(`narrow graph ${sigma}`, () =>
    Array.from(lengths.rowIndices(), (i, at) => [
      i,
      lengths.columnIndices[at],
      Math.exp(-0.5 * (lengths.values[at] / sigma) ** 2),
    ]).filter(([i, j]) => i < j),
  );
}

async function withWidth(set: BookSet, shown: Shown, factor: number, classMass: boolean): Promise<readonly unknown[]> {
  const sigma = factor * sampleSigma(set, set.X.rows);
  const options = {
    ...CRITERION,
    neighbors: set.X.rows,
    sigma,
    classMass,
    classPrior: trueShares(set),
    tolerance: 1e-6,
  };
  const graphs = factor < 1 || set.name === 'COIL' ? [narrowGraph(set, sigma)] : undefined;
  return (await create('quadratic-criterion', options).fit(set.X, shown, { graphs, cache: set.cache })).labels ?? [];
}

async function wholeSet(set: BookSet, shown: Shown, classMass: boolean): Promise<readonly unknown[]> {
  const factor = hasFewLabels(shown)
    ? 1
    : await chosenOnFirstSplit(
        `width ${classMass}`,
        set,
        classMass ? [1, 2, 0.6, 0.35] : [0.5, 0.35],
        (candidate, rest) => withWidth(set, rest, candidate, classMass),
      );
  return withWidth(set, shown, factor, classMass);
}

/** `classMass` acts on the subset's scores, before the other rows are induced from them; the book acts on the final ones. */
function normaliseMass(set: BookSet, shown: Shown, scores: number[][] = []): number[] {
  const hidden = scores.filter((_, row) => shown[row] === null);
  const factors = trueShares(set).map((share, code) => share / mean(hidden.map((row) => row[code])));
  return scores.map((row) => argMax(row.map((score, code) => score * factors[code])));
}

function subsetOptions(set: BookSet, selection: string, sigma: number): object {
  const size = set.name === 'SecStr' ? { basis: 1000, neighbors: 50 } : { basis: 100, neighbors: set.X.rows };
  return { ...CRITERION, ...size, selection, sigma, classMass: false };
}

async function subsetSigma(set: BookSet, shown: Shown): Promise<number> {
  if (set.name === 'SecStr') return sampleSigma(set, 1010);
  const usual = sampleSigma(set, 110);
  if (hasFewLabels(shown)) return usual;
  const labelsWith = async (sigma: number, rest: Shown): Promise<number[]> =>
    (await fitSubset(set, rest, 'random', sigma)).labels;
  return chosenOnFirstSplit('subset width', set, [usual, 2 * usual, 0.6 * usual], labelsWith);
}

interface OnSubset {
  labels: number[];
  subset: number[];
}

async function fitSubset(set: BookSet, shown: Shown, selection: string, sigma: number): Promise<OnSubset> {
  const { trainingScores, details } = await create('subset-propagation', subsetOptions(set, selection, sigma)).fit(
    set.X,
    shown,
  );
  return {
    labels: normaliseMass(set, shown, trainingScores?.to2DArray()),
    subset: (details as { subset: number[] }).subset,
  };
}

/** The smart subset serves two rows. */
function onSubset(set: BookSet, shown: Shown, selection: string): Promise<OnSubset> {
  return set.once(`${selection} ${visibleRows(shown)}`, async () =>
    fitSubset(set, shown, selection, await subsetSigma(set, shown)),
  );
}

const WITH_SHARES = 'no: true class shares; width from the first split';
const subsetSplits: Row['splits'] = (name, labels) => (name !== 'SecStr' ? 12 : Number(labels < 10000));

export const quadratic: Row[] = [
  {
    id: 'qc-cmn',
    name: 'QC + CMN: `quadratic-criterion`',
    visibleOnly: WITH_SHARES,
    settings:
      'The complete graph, whose weights have a floor of 10⁻⁸ that the book’s lack, and gammaI = 10⁻⁶. The width is the book’s rule, at 100 labels times 0.35, 0.6, 1 or 2 by cross-validation on the first split; the narrower two, and all on COIL, keep each row’s 50 nearest edges. The book’s figures need the true class shares, although its text prescribes the labelled ones.',
    book: {
      10: [39.96, 46.55, 9.8, 13.61, 59.63, 50.36, 40.79],
      100: [22.05, 28.2, 3.15, 6.36, 10.03, 46.22, 25.71],
    },
    label: (set, shown) => wholeSet(set, shown, true),
  },
  {
    id: 'qc',
    name: 'QC without CMN: `quadratic-criterion`',
    visibleOnly: 'no: width from the first split',
    settings:
      'The same, without class mass normalisation. At 100 labels the factor is 0.35 or 0.5: on g241c and g241d a wider one can win on the first split, and then give one class to nearly all rows on the others.',
    book: {
      10: [50.07, 49.47, 19.66, 19.63, 61.5, 50.66, null],
      100: [39.37, 36.42, 3.17, 10.65, 10.01, 46.92, 30.54],
    },
    label: (set, shown) => wholeSet(set, shown, false),
  },
  {
    id: 'qc-random-subset',
    name: 'QC, RandSub: `subset-propagation`',
    visibleOnly: WITH_SHARES,
    settings:
      '100 random unlabelled rows, with every row linked to all of the subset. The width is the book’s rule, at 100 labels times 0.6, 1 or 2 by cross-validation on the first split. As in the book, class masses are normalised on the final scores of all rows. SecStr: 1000 rows, 50 links and the rule alone, on one split, since a fit takes 10 to 20 seconds.',
    book: {
      10: [40.11, 41.93, 15.21, 15.64, 65.11, 49.96, 37.37],
      100: [23.6, 25.85, 4.2, 7.97, 19.74, 44.61, 25.6],
    },
    secStr: [42.32, 40.84, null],
    splits: subsetSplits,
    label: async (set, shown) => (await onSubset(set, shown, 'random')).labels,
  },
  {
    id: 'qc-smart-subset',
    name: 'QC, SmartSub: `subset-propagation`',
    visibleOnly: WITH_SHARES,
    settings: 'The same, with the selection "smart".',
    book: {
      10: [39.56, 42.2, 14.19, 18.56, 65.94, 48.31, 38.6],
      100: [22.07, 26.16, 4.11, 7.51, 22.86, 44.36, 25.71],
    },
    secStr: [42.26, 40.84, null],
    splits: subsetSplits,
    label: async (set, shown) => (await onSubset(set, shown, 'smart')).labels,
  },
  {
    id: 'qc-smart-only',
    name: 'QC, SmartOnly: `subset-propagation`',
    visibleOnly: WITH_SHARES,
    settings: 'Trained on the smart subset alone. The other rows are predicted as new ones.',
    book: {
      10: [39.82, 42.24, 12.6, 16.95, 63.97, 49.47, 38.23],
      100: [22.07, 25.98, 3.5, 6.9, 15.7, 44.78, 25.75],
    },
    secStr: [42.14, 40.71, null],
    shortfall:
      'The book’s SmartOnly beats its SmartSub on most sets, although it ignores most rows in training, and the two may have changed places: on COIL they read 15.70 and 22.86, where our SmartSub and SmartOnly have 17.15 and 21.80. We also reuse the width chosen for RandSub, and this variant is sensitive to it: on Digit1’s first four splits, four widths give from 5.7 to 9.3. We cannot account for the rest of the gap on Digit1 and Text.',
    splits: subsetSplits,
    async label(set, shown) {
      const { subset } = await onSubset(set, shown, 'smart');
      const options = subsetOptions(set, 'random', await subsetSigma(set, shown));
      const model = await create('subset-propagation', options).fit(set.X.selectRows(subset), pick(shown, subset));
      return normaliseMass(set, shown, model.scores?.(set.X).to2DArray());
    },
  },
];
