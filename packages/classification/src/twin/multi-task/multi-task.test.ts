import { blobs, largestError, normalRows } from '@twinfold/testing';
import { describe, expect, test } from 'vitest';
import { MultiTaskNonparallelSvm, MultiTaskTwinSvm, NonparallelSvm, TwinSvm } from '../../index.ts';

const { X, y } = blobs({ rows: 60, columns: 2, gap: 2 });
const tasks = y.map((_, i) => ['north', 'south', 7][i % 3]);
const query = normalRows(9, 2, 9);
const all = (task) => ({ tasks: query.map(() => task) });
const scores = async (estimator, side, querySide) => (await estimator.fit(X, y, side)).scores(query, querySide);

describe.each(['linear', 'rbf'])('%s', (kernel) => {
  const tight = { kernel, gamma: 0.4, tolerance: 1e-8 };

  test('one task only rescales the penalties', async () => {
    const tube = await scores(new MultiTaskNonparallelSvm({ ...tight, sharedPenalty: 2 }));
    expect(largestError(tube, await scores(new NonparallelSvm({ ...tight, c: 1.5 })))).toBeLessThan(1e-5);
    const twin = await scores(new MultiTaskTwinSvm({ ...tight, taskPenalty: 2 }));
    expect(largestError(twin, await scores(new TwinSvm({ ...tight, c1: 1.5, ridge: 1 })))).toBeLessThan(1e-5);
  });

  test('a large sharedPenalty separates the tasks, and a large taskPenalty pools them', async () => {
    const south = (_, i) => tasks[i] === 'south';
    const alone = await new NonparallelSvm({ ...tight, c: 3 }).fit(X.filter(south), y.filter(south));
    const apart = await scores(new MultiTaskNonparallelSvm({ ...tight, sharedPenalty: 1e8 }), { tasks }, all('south'));
    expect(largestError(apart, alone.scores(query))).toBeLessThan(1e-4);
    const pooled = await scores(new MultiTaskTwinSvm({ ...tight, taskPenalty: 1e8 }), { tasks }, all(7));
    expect(largestError(pooled, await scores(new TwinSvm({ ...tight, ridge: 1 })))).toBeLessThan(1e-4);
  });

  test.each([MultiTaskNonparallelSvm, MultiTaskTwinSvm])(
    'tasks may lack a class, be renamed and be saved',
    async (Method) => {
      const lopsided = tasks.map((task, i) => (task === 7 ? `only ${y[i]}` : task));
      const model = await new Method(tight).fit(X, y, { tasks: lopsided });
      const renamed = await scores(new Method(tight), { tasks: lopsided.map((task) => `${task}!`) }, all('only 1!'));
      expect(Method.load(JSON.parse(JSON.stringify(model))).scores(query, all('only 1'))).toEqual(renamed);
      expect(largestError(model.scores(query, all('unseen')), renamed)).toBeGreaterThan(1e-3);
      expect(() => model.predict(query)).toThrow(/4 tasks/);
    },
  );
});
