import { FitCache } from '@twinfold/core';
import { CsrMatrix, DenseMatrix } from '@twinfold/linalg';
import { blobs, largestError, normalRows } from '@twinfold/testing';
import { describe, expect, test } from 'vitest';
import { LeastSquaresTwinSvm, TwinBoundedSvm, TwinSvm } from '../index.ts';

const { X, y } = blobs({ rows: 70, columns: 3, gap: 2 });
const query = normalRows(15, 3, 9);
const scoresOf = async (estimator, rows = X, labels = y, settings = {}) =>
  (await estimator.fit(rows, labels, settings)).scores(query).to2DArray();

describe.each([{ kernel: 'linear' }, { kernel: 'rbf' }, { kernel: 'rbf', basis: 12 }])('%o', (kernel) => {
  const options = { ...kernel, c1: 0.7, c2: 1.5, c3: 0.1, c4: 0.3, tolerance: 1e-8 };

  test('the solver, its seed and a warm start do not change the scores', async () => {
    const want = await scoresOf(new TwinBoundedSvm(options));
    for (const solver of ['dcd', 'clipdcd', 'interior-point']) {
      const seed = kernel.basis ? 0 : 5;
      expect(largestError(await scoresOf(new TwinBoundedSvm({ ...options, solver, seed })), want)).toBeLessThan(1e-5);
    }
    const cache = new FitCache();
    await new TwinBoundedSvm({ ...options, c1: 3 }).fit(X, y, { cache });
    expect(largestError(await scoresOf(new TwinBoundedSvm(options), X, y, { cache }), want)).toBeLessThan(1e-5);
  });

  test('swapping the labels and the penalties swaps the columns', async () => {
    const swapped = new TwinBoundedSvm({ ...options, c1: 1.5, c2: 0.7, c3: 0.3, c4: 0.1 });
    const got = await scoresOf(
      swapped,
      X,
      y.map((label) => 1 - label),
    );
    expect(
      largestError(
        got.map((row) => row.reverse()),
        await scoresOf(new TwinBoundedSvm(options)),
      ),
    ).toBeLessThan(1e-5);
  });

  test('tsvm is tbsvm with both regularisers equal to its ridge', async () => {
    expect(await scoresOf(new TwinSvm({ ...kernel, ridge: 0.2 }))).toEqual(
      await scoresOf(new TwinBoundedSvm({ ...kernel, c3: 0.2 })),
    );
  });
});

test('row order does not change the scores', async () => {
  const estimator = new TwinSvm({ tolerance: 1e-8 });
  expect(
    largestError(await scoresOf(estimator, X.toReversed(), y.toReversed()), await scoresOf(estimator)),
  ).toBeLessThan(1e-5);
});

test.each([TwinSvm, LeastSquaresTwinSvm])('wide sparse rows give the planes of narrow ones', async (Estimator) => {
  const widen = (rows) => CsrMatrix.from(DenseMatrix.fromRows(rows.map((row) => [...row, ...Array(20000).fill(0)])));
  const estimator = new Estimator({ kernel: 'linear', c1: 0.4, c2: 2, tolerance: 1e-8 });
  const wide = await estimator.fit(widen(X), y);
  expect(largestError(wide.scores(widen(query)), await scoresOf(estimator))).toBeLessThan(1e-5);
});

test('lstsvm with unit penalties and no ridge has parallel planes a unit apart', async () => {
  for (const [near, far] of await scoresOf(new LeastSquaresTwinSvm({ kernel: 'linear', ridge: 1e-10 }))) {
    expect(Math.min(Math.abs(near + far + 1), Math.abs(Math.abs(near - far) - 1))).toBeLessThan(1e-8);
  }
});

test('a ridge too small to factor is raised, with a warning', async () => {
  const model = await new TwinSvm({ kernel: 'linear', ridge: 1e-20 }).fit(
    X.map(([a, b]) => [a, b, a + b, a - b, 3 * a]),
    y,
  );
  expect(model.report.warnings.join()).toMatch(/regulariser was raised/);
});

test('a solver at its cap does not pass for converged', async () => {
  const { report } = await new TwinSvm({ maxIterations: 1, tolerance: 1e-9 }).fit(X, y);
  expect(report.converged).toBe(false);
  expect(report.kktViolation).toBeGreaterThan(1e-9);
  expect(report.warnings[0]).toMatch(/did not converge.*maxIterations/);
});

test('a full basis that cannot fit in memory is refused at once', async () => {
  const large = blobs({ rows: 40000 });
  await expect(new TwinSvm().fit(large.X, large.y)).rejects.toThrow(/GiB.*basis/);
});
