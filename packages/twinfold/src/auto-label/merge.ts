import type { Monitor } from '@twinfold/core';
import { type AnyMatrix, addScaled, DenseMatrix } from '@twinfold/linalg';
import type { Fitted } from './candidate.ts';
import { type Blend, blendSteps, type Term } from './terms.ts';
import type { View } from './views.ts';

export interface Share extends Fitted {
  readonly view: View;
  readonly factor: number;
}

type Known = 'pool' | 'table' | undefined;

/** The sum of the shares. Terms of one name become one; those that `skip` says are known are left out. */
export function mergeShares(
  shares: readonly Share[],
  labelled: (view: View) => DenseMatrix,
  skip: readonly Known[] = [],
): Blend {
  const offsets = new Float64Array(shares[0].offsets.length);
  const termsOf = new Map<View, Map<string, Term>>();
  for (const { view, factor, terms, offsets: own } of shares) {
    addScaled(offsets, own, factor);
    for (const { name, term } of terms.filter(({ known }) => !skip.includes(known?.on))) {
      const merged = termsOf.get(view) ?? new Map<string, Term>();
      const total = merged.get(name) ?? { ...term, weights: new DenseMatrix(term.weights.rows, term.weights.columns) };
      addScaled(total.weights.data, term.weights.data, factor);
      termsOf.set(view, merged.set(name, total));
    }
  }
  const views = Array.from(termsOf, ([view, terms]) => ({
    projection: view.projection,
    labelled: labelled(view),
    terms: [...terms.values()],
  }));
  return { views, offsets };
}

/** The blend on the training rows, where a graph's own nodes have their own scores rather than induced ones. */
export async function valuesOnTable(
  X: AnyMatrix,
  pool: Int32Array,
  shares: readonly Share[],
  labelled: (view: View) => DenseMatrix,
  monitor: Monitor,
): Promise<DenseMatrix> {
  const onPool = await monitor
    .part(0, 0)
    .finish(blendSteps(mergeShares(shares, labelled, ['pool', 'table']), X.selectRows(pool)));
  const values =
    pool.length < X.rows ? await monitor.finish(blendSteps(mergeShares(shares, labelled, ['table']), X)) : onPool;
  const known = shares.flatMap(({ terms, factor }) =>
    terms.flatMap((term) => (term.known ? [{ ...term.known, factor }] : [])),
  );
  for (const { on, scores, factor } of known) if (on === 'pool') addScaled(onPool.data, scores.data, factor);
  for (const [i, row] of pool.entries()) values.row(row).set(onPool.row(i));
  for (const { on, scores, factor } of known) if (on === 'table') addScaled(values.data, scores.data, factor);
  return values;
}
