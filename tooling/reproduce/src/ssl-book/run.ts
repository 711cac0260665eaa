import { writeFileSync } from 'node:fs';
import { showOnly } from '../drawn-labels.ts';
import { renderBenchmark } from './page.ts';
import { measured, readMistakes, saveMistakes } from './results.ts';
import { bookFigure, countMistakes, type Row } from './row.ts';
import { nearestNeighbor } from './rows/baselines.ts';
import { rows } from './rows/index.ts';
import { type BookSet, labelCounts, loadSet, officialSplits, SETS, type SetName } from './sets.ts';

/** What the command line may name: the whole benchmark, or one of its rows. */
export const benchmarkIds = ['ssl-book', ...rows.filter(({ label }) => label).map(({ id }) => `ssl-book:${id}`)];

function plannedSplits(row: Row, name: SetName, labels: number): number {
  const ran = (name === 'SecStr' ? [labels] : [10, 100]).some((count) => bookFigure(row, name, count) !== undefined);
  return row.splits?.(name, labels) ?? (ran ? officialSplits(name) : 0);
}

/** Runs the splits that have no result yet. A set is loaded once, so that all rows share its label-free work. */
export async function runBenchmark(ids: readonly string[]): Promise<void> {
  const chosen = rows.filter(({ id }) => ids.includes('ssl-book') || ids.includes(`ssl-book:${id}`));
  for (const name of [...SETS, 'SecStr'] as const) {
    let set: BookSet | undefined;
    for (const row of chosen) {
      for (const labels of labelCounts(name)) {
        const counts = readMistakes(row)[`${name} ${labels}`] ?? [];
        const planned = plannedSplits(row, name, labels);
        if (!row.label || counts.length >= planned) continue;
        set ??= await loadSet(name);
        const started = process.cpuUsage();
        for (const split of set.splits[labels].slice(counts.length, planned)) {
          const shown = showOnly(set.y, split);
          counts.push(countMistakes(set, shown, await row.label(set, shown)));
          saveMistakes(row, name, labels, counts);
        }
        const { user, system } = process.cpuUsage(started);
        const [ours, book] = [measured(row, name, labels)?.error.toFixed(2), bookFigure(row, name, labels)?.toFixed(2)];
        console.log(
          `${row.id}  ${name}, ${labels} labels: ${ours} (book ${book ?? '–'}), ${((user + system) / 1e6).toFixed(1)} s`,
        );
      }
    }
  }
  if (chosen.includes(nearestNeighbor)) requireBookNeighbors();
}

/** The book has 39.44. Rounding breaks this cell's ties, and an independent implementation agrees on our six-digit file. */
const TEXT_WITH_TIES = '39.25';

function requireBookNeighbors(): void {
  for (const name of SETS) {
    for (const labels of labelCounts(name)) {
      const ours = measured(nearestNeighbor, name, labels)?.error.toFixed(2);
      const book =
        name === 'Text' && labels === 10 ? TEXT_WITH_TIES : bookFigure(nearestNeighbor, name, labels)?.toFixed(2);
      if (ours !== book)
        throw new Error(`1-NN errs on ${ours}% of ${name} with ${labels} labels, not ${book}%. Check the data.`);
    }
  }
}

export function writeBenchmarkPage(): void {
  writeFileSync(new URL('../../../../docs/ssl-benchmark.md', import.meta.url), renderBenchmark(rows));
}
