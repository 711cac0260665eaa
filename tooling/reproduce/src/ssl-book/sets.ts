import { createReadStream, readFileSync } from 'node:fs';
import { FitCache, mean, Random } from '@twinfold/core';
import { cellText, chooseFeatures, encode, fitEncoding, readTable } from '@twinfold/data';
import { type AnyMatrix, CsrMatrix, dot, squaredDistances } from '@twinfold/linalg';
import { subtractFromRows } from '@twinfold/linalg/internal';
import { dataFolder } from '../tables.ts';

/** In the order of the book's columns. */
export const SETS = ['g241c', 'g241d', 'Digit1', 'USPS', 'COIL', 'BCI', 'Text'] as const;
export type SetName = (typeof SETS)[number] | 'SecStr';

export const labelCounts = (name: SetName): number[] => (name === 'SecStr' ? [100, 1000, 10000] : [10, 100]);
export const officialSplits = (name: SetName): number => (name === 'SecStr' ? 10 : 12);

export interface BookSet {
  name: SetName;
  /** Raw features; Text and SecStr are sparse. */
  X: AnyMatrix;
  /** Classes, numbered from 0. */
  y: number[];
  classCount: number;
  /** For each label count, the rows that keep their label in each split. */
  splits: Record<number, number[][]>;
  /** For fits on X, whatever their labels. */
  cache: FitCache;
  /** Computes something that every split shares, once. */
  once<Value>(key: string, compute: () => Value): Value;
}

/** The work that reads no label. A `FitCache` is promised the same labels in every fit, so any other key is not kept. */
const LABEL_FREE = /^(neighbors|edge lengths|gram|bag|spectrum|all squared distances)\b/;

export class LabelFreeCache extends FitCache {
  override set<Value>(key: string, value: Value): Value {
    return LABEL_FREE.test(key) ? super.set(key, value) : value;
  }

  override scope(): FitCache {
    return new FitCache();
  }
}

export async function loadSet(name: SetName): Promise<BookSet> {
  const stem = `${dataFolder}/ssl-book/${name.toLowerCase()}`;
  const table = await readTable(createReadStream(`${stem}.${name === 'Text' ? 'libsvm' : 'csv'}.gz`));
  const target = table.columns[table.columns.length - 1];
  const { features } = chooseFeatures(table, [target]);
  const encoded = encode(fitEncoding(features, { scale: 'none' }), features);
  const labels = Array.from(target.numbers, (_, row) => Number(cellText(target, row)));
  const classes = [...new Set(labels)].sort((a, b) => a - b);
  const shared = new Map<string, unknown>();
  return {
    name,
    X: name === 'SecStr' ? CsrMatrix.from(encoded) : encoded,
    y: labels.map((label) => classes.indexOf(label)),
    classCount: classes.length,
    splits: JSON.parse(readFileSync(`${stem}.splits.json`, 'utf8')),
    cache: new LabelFreeCache(),
    once: <Value>(key: string, compute: () => Value): Value =>
      (shared.has(key) ? shared : shared.set(key, compute())).get(key) as Value,
  };
}

/** Centred rows of length 1. */
export function normed(set: BookSet): BookSet {
  return set.once('normed', () => {
    const centred = subtractFromRows(set.X.toDense(), set.X.columnMeans());
    const X = centred.scaleRows(centred.squaredRowNorms().map((square) => square ** -0.5));
    return { ...set, X, cache: new LabelFreeCache() };
  });
}

/** A quantile of the distances between two rows; on SecStr, among a sample. */
export function distanceQuantile({ X, once }: BookSet, share: number): number {
  return once(`distance ${share}`, () => {
    const rows = X.selectRows(new Random(0).sample(X.rows, 1500));
    const pairs = squaredDistances(rows, rows).data.filter((_, at) => at % rows.rows < Math.floor(at / rows.rows));
    return Math.sqrt(pairs.sort()[Math.floor(share * pairs.length)]);
  });
}

/** The gamma of an rbf kernel whose width is the median distance. */
export const medianGamma = (set: BookSet): number => 0.5 / distanceQuantile(set, 0.5) ** 2;

/** The sum of the columns' variances: half the mean squared distance. */
export function totalVariance({ X, once }: BookSet): number {
  return once('variance', () => mean(X.squaredRowNorms()) - dot(X.columnMeans(), X.columnMeans()));
}

/** The class shares of all rows, which only the hidden labels can tell. */
export function trueShares({ y, classCount }: BookSet): number[] {
  return Array.from({ length: classCount }, (_, code) => y.filter((label) => label === code).length / y.length);
}
