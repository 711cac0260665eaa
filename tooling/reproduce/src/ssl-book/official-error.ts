// For the papers that run one fixed setting on the book's sets.
import { meanOfDraws, showOnly } from '../drawn-labels.ts';
import { countMistakes, induce, transduce } from './row.ts';
import { type BookSet, loadSet, type SetName, totalVariance } from './sets.ts';

/** The mean error over the official splits, in per cent. */
export function officialError(id: string, options: object, set: BookSet, labels: number): Promise<number> {
  const splits = set.splits[labels];
  return meanOfDraws(splits.length, async (split) => {
    const shown = showOnly(set.y, splits[split]);
    const given = await (id === 'svm' ? induce : transduce)(id, options, set, shown);
    return (100 * countMistakes(set, shown, given)) / (set.y.length - labels);
  });
}

/** With the book's graph, and gamma = 1/(mean squared distance). */
export async function manifoldError(id: string, name: string, labels: number, options: object): Promise<number> {
  const set = await loadSet(name as SetName);
  return officialError(
    id,
    { neighbors: 5, laplacianPower: 2, gamma: 0.5 / totalVariance(set), ...options },
    set,
    labels,
  );
}
