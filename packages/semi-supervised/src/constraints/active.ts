import { argMax, describeValue, Monitor, Random, range, TwinfoldError } from '@twinfold/core';
import { addScaled, asMatrix, DenseMatrix, type MatrixInput, squaredDistances } from '@twinfold/linalg';

export type Answer = 'same' | 'different' | 'unknown';

export interface QuestionSettings {
  /** How many questions may be asked. */
  budget: number;
  /** Whether rows i and j belong together. */
  ask(i: number, j: number): Answer | Promise<Answer>;
  /** How many groups there are. If that is not known, the questions only explore. */
  clusters?: number;
  /** The order in which rows are visited once every group is found; default `random`. */
  order?: 'random' | 'index';
  /** Compares the rows' directions, as suits text. */
  unitLength?: boolean;
  seed?: number;
  signal?: AbortSignal;
}

export interface ChosenConstraints {
  mustLink: number[][];
  cannotLink: number[][];
  /** [row, representative, answer], the answer being 1 for same, 0 for different and −1 for unknown. */
  queries: number[][];
}

/**
 * Chooses which pairs to ask about, by the explore and consolidate scheme of Basu, Bilenko, Banerjee and Mooney (2006):
 * far rows are visited until every group has a founder, and then other rows are matched to the nearest groups.
 */
export async function chooseConstraints(input: MatrixInput, settings: QuestionSettings): Promise<ChosenConstraints> {
  const { budget, ask, clusters = Infinity, order = 'random', seed = 0 } = settings;
  if (!Number.isInteger(budget) || budget < 0)
    throw new TwinfoldError(
      'invalid-option',
      `budget must be a whole number of questions, not ${describeValue(budget)}.`,
    );
  const given = asMatrix(input);
  const X = settings.unitLength
    ? given.scaleRows(given.squaredRowNorms().map((square) => (square || 1) ** -0.5))
    : given;
  const monitor = new Monitor(settings);
  const rowAt = (row: number): DenseMatrix => X.sliceRows(row, row + 1).toDense();
  const chosen: ChosenConstraints = { mustLink: [], cannotLink: [], queries: [] };
  const groups: { founder: number; total: Float64Array; size: number }[] = [];
  // Each row's squared distance to the nearest grouped row; −1 once it is visited.
  const remoteness = new Float64Array(X.rows).fill(Infinity);
  const sequence = (order === 'index' ? range(X.rows) : new Random(seed).shuffle(range(X.rows))).values();
  const nextInOrder = (): number => {
    for (let next = sequence.next(); !next.done; next = sequence.next())
      if (remoteness[next.value] >= 0) return next.value;
    return 0;
  };

  /** The group that the answers put the row in: one past the last for a new group, and −1 for none. */
  async function placeOf(row: number): Promise<number> {
    const means = DenseMatrix.fromRows(
      groups.map(({ total, size }) => total.map((entry) => entry / size)),
      X.columns,
    );
    const { data: distances } = squaredDistances(rowAt(row), means);
    const nearest = range(groups.length).sort((a, b) => distances[a] - distances[b] || a - b);
    let sure = true;
    for (const group of nearest.subarray(0, clusters - 1)) {
      if (chosen.queries.length >= budget) return -1;
      const pair = [row, groups[group].founder];
      const answer = await ask(pair[0], pair[1]);
      chosen.queries.push([...pair, answer === 'same' ? 1 : answer === 'different' ? 0 : -1]);
      if (answer === 'same') return group;
      if (answer === 'different') chosen.cannotLink.push(pair);
      else sure = false;
    }
    return !sure ? -1 : groups.length < clusters ? groups.length : nearest[clusters - 1];
  }

  while (chosen.queries.length < budget) {
    const exploring = groups.length < clusters;
    const row = exploring && groups.length > 0 ? argMax(remoteness) : nextInOrder();
    if (!(remoteness[row] >= 0)) break;
    remoteness[row] = -1;
    const place = await placeOf(row);
    await monitor.checkpoint();
    if (place < 0) continue;
    if (place < groups.length) chosen.mustLink.push([groups[place].founder, row]);
    groups[place] ??= { founder: row, total: new Float64Array(X.columns), size: 0 };
    addScaled(groups[place].total, rowAt(row).data, 1);
    groups[place].size++;
    if (exploring)
      for (const [other, square] of squaredDistances(X, rowAt(row)).data.entries())
        remoteness[other] = Math.min(remoteness[other], square);
  }
  return chosen;
}
