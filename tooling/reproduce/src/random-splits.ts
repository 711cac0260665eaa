import { mean, pick, Random } from '@twinfold/core';
import { create, r2 } from 'twinfold';
import { heldOutScore, randomSplits } from './protocols.ts';
import { loadTable, rescale } from './tables.ts';

/** A classifier's mean accuracy on random splits of a standardised table. */
export const splitAccuracy =
  (id: string, count: number, testShare = 0.3, options: object = {}) =>
  async (name: string): Promise<number> => {
    const data = await loadTable(name);
    return heldOutScore(id, options, data, randomSplits(data.y, count, testShare));
  };

/** A regressor's mean R² on random 70/30 splits of a table whose target is standardised too. */
export const splitR2 =
  (id: string, count: number) =>
  async (name: string): Promise<number> => {
    const { X, y } = await loadTable(name);
    const targets = rescale(y.map(Number), 'standard');
    const scores: number[] = [];
    for (let seed = 0; seed < count; seed++) {
      const order = new Random(seed).shuffle(targets.map((_, i) => i));
      const [train, test] = [order.slice(0, 0.7 * X.rows), order.slice(0.7 * X.rows)];
      const model = await create(id).fit(X.selectRows(train), pick(targets, train));
      scores.push(r2(pick(targets, test), model.predict?.(X.selectRows(test)) as number[]));
    }
    return mean(scores);
  };
