import { clusterers } from '@twinfold/clustering';
import { declaredGrid, findEstimator } from '@twinfold/estimator/internal';
import { scaleGamma } from '@twinfold/kernels';
import type { Candidate, Options, Trials } from './trials.ts';

/** Rows × clusters × settings that a search may spend. */
const BUDGET = 30000;

const takes = (method: string, given: Options): boolean =>
  Object.keys(given).every((name) => name in findEstimator(clusterers, method).method.options);

/** The first of these lists to hold a method that takes the caller's options, cut down to such methods. */
export function suitable(given: Options, ...lists: string[][]): string[] {
  const found = [...lists, clusterers.map(({ method }) => method.id)]
    .map((methods) => methods.filter((method) => takes(method, given)))
    .find((methods) => methods.length > 0);
  // If none does, k-means' refusal names the option.
  return found ?? ['kmeans'];
}

/** The method's defaults, and then its grid on the options left open, thinned evenly on a large problem. */
export function settingsOf(method: string, { X, given }: Trials, clusters: number): Candidate[] {
  const schema = findEstimator(clusterers, method).method.options;
  const linear = (given.kernel ?? 'linear') === 'linear';
  let grid: Options[] = [{}];
  for (const [name, values] of Object.entries(declaredGrid(schema, X, given))) {
    const idle = (name === 'gamma' && linear) || (name === 'nu' && 'c2' in given);
    if (name in given || idle) continue;
    const usable = values.filter(
      (value) => !(method === 'kfc' && name === 'components' && linear && Number(value) >= X.columns),
    );
    if (usable.length > 0) grid = grid.flatMap((options) => usable.map((value) => ({ ...options, [name]: value })));
  }
  const others = grid.filter((options) =>
    Object.entries(options).some(([name, value]) => value !== schema[name].default),
  );
  const count = Math.min(others.length, Math.max(2, Math.floor(BUDGET / (X.rows * clusters))));
  const thinned = Array.from({ length: count }, (_, i) => others[Math.floor(((i + 0.5) * others.length) / count)]);
  return [{}, ...thinned].map((options) => ({ method, options }));
}

/** Narrow kernels, which can follow curves that no flat does. */
export function curvedSettings(method: string, { X }: Trials): Candidate[] {
  return [8, 32].map((factor) => ({ method, options: { kernel: 'rbf', gamma: factor * scaleGamma(X), basis: 200 } }));
}
