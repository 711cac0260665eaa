import { blobs, largestError, normalRows } from '@twinfold/testing';
import { describe, expect, test } from 'vitest';
import {
  L1LeastSquaresTwinBoundedSvm,
  LeastSquaresTwinBoundedSvm,
  LeastSquaresTwinSvm,
  NonparallelSvm,
  NuTwinSvm,
  TwinSvm,
} from '../index.ts';

const { X, y } = blobs({ rows: 50, columns: 3, gap: 2.5 });
const query = normalRows(12, 3, 9);
const scores = async (estimator, rows = query) => (await estimator.fit(X, y)).scores(rows).to2DArray();

describe.each(['linear', 'rbf'])('%s', (kernel) => {
  const tight = { kernel, tolerance: 1e-8 };

  test('lstbsvm with one regulariser is lstsvm', async () => {
    expect(await scores(new LeastSquaresTwinBoundedSvm({ kernel, c3: 0.3 }))).toEqual(
      await scores(new LeastSquaresTwinSvm({ kernel, ridge: 0.3 })),
    );
  });

  test('reweighting reaches the exact L1 plane, which passes through some of its own rows', async () => {
    const exact = new L1LeastSquaresTwinBoundedSvm(tight);
    const reweighted = new L1LeastSquaresTwinBoundedSvm({ kernel, solver: 'irls', tolerance: 1e-5 });
    expect(largestError(await scores(reweighted), await scores(exact))).toBeLessThan(1e-3);
    const onPlane = (await scores(exact, X)).filter((row, i) => y[i] === 1 && row[1] > -1e-7).length;
    expect(onPlane).toBeGreaterThan(0);
    if (kernel === 'linear') expect(onPlane).toBeLessThanOrEqual(3);
  });

  test('a collapsed L1 plane gives way to the least-squares one', async () => {
    const options = { kernel, c1: 1e-4, c2: 4 };
    const model = await new L1LeastSquaresTwinBoundedSvm(options).fit(X, y);
    expect([model.details.collapsed, model.report.warnings.length]).toEqual([[1], 1]);
    expect(model.scores(query).getColumn(1)).toEqual(
      (await scores(new LeastSquaresTwinBoundedSvm(options))).map((row) => row[1]),
    );
  });

  test.each([0.01, 0.3, 1])('nu-tsvm at nu = %f, over rho, is tsvm with the penalty 1/(m·rho)', async (nu) => {
    const model = await new NuTwinSvm({ ...tight, tolerance: 1e-11, nu, distance: 'residual' }).fit(X, y);
    const { rho } = model.details;
    const twin = await scores(new TwinSvm({ ...tight, ridge: 1, c1: 1 / (25 * rho[1]), c2: 1 / (25 * rho[0]) }));
    expect(largestError(model.scores(query).divRowVector(rho), twin)).toBeLessThan(1e-4);
    const inside = model
      .scores(X)
      .getColumn(1)
      .filter((score, i) => y[i] === 0 && -score < rho[1] * (1 - 1e-6));
    expect(inside.length / 25).toBeLessThanOrEqual(nu);
  });

  test('every box solver gives the same npsvm', async () => {
    const want = await scores(new NonparallelSvm(tight));
    for (const solver of ['dcd', 'clipdcd', 'interior-point', 'admm']) {
      expect(largestError(await scores(new NonparallelSvm({ ...tight, solver })), want), solver).toBeLessThan(1e-5);
    }
  });
});
