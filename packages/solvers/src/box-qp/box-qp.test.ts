import { CsrMatrix, DenseMatrix, rowProducts, stackRows } from '@twinfold/linalg';
import { largestError, normalRows } from '@twinfold/testing';
import { describe, expect, test } from 'vitest';
import { solveBoxQp } from './solve.ts';

function violation({ factor, linear, lower, upper }, x) {
  const gradient = rowProducts(factor)
    .multiplyVector(x)
    .map((entry, i) => entry + linear[i]);
  return Math.max(...gradient.map((g, i) => ((g > 0 ? x[i] > lower[i] : x[i] < upper[i]) ? Math.abs(g) : 0)));
}

function randomProblem(size, rank, seed) {
  const [linear, spread] = normalRows(2, size, seed);
  const factor = DenseMatrix.fromRows(normalRows(size, rank, seed + 1));
  factor.row(1).fill(0);
  return {
    factor,
    linear,
    lower: spread.map((s) => Math.min(s, 0)),
    upper: spread.map((s, i) => (i % 7 ? Math.abs(s) : Math.min(s, 0))),
  };
}

describe.each(['auto', 'dcd', 'clipdcd', 'interior-point', 'admm'])('%s', (solver) => {
  test.each([4, 60])('takes an absolute-value term and a sparse factor of %i columns', async (rank) => {
    const problem = randomProblem(40, rank, 7);
    const factor = DenseMatrix.fromFunction(40, rank, (i, j) => ((i + j) % 5 ? 0 : problem.factor.get(i, j)));
    const box = { linear: problem.linear, lower: -1, upper: 2 };
    const settings = { solver, tolerance: 1e-8 };
    const got = await solveBoxQp({ ...box, hessian: { factor: CsrMatrix.from(factor) }, absolute: 0.5 }, settings);
    // The same problem in x = p − n, with p and n not negative.
    const split = await solveBoxQp(
      {
        hessian: { factor: stackRows([factor, factor.scaleRows(Array(40).fill(-1))]) },
        linear: [1, -1].flatMap((sign) => box.linear.map((entry) => 0.5 + sign * entry)),
        upper: [2, 1].flatMap((bound) => Array(40).fill(bound)),
      },
      { tolerance: 1e-9 },
    );
    expect(got.converged).toBe(true);
    expect(got.objective).toBeCloseTo(split.objective, 6);
    expect(got.x.filter((value) => value === 0).length).toBeGreaterThan(3);
    if (solver === 'interior-point') expect(got.iterations).toBeLessThan(40);
  });

  test('solves a problem with a known answer', async () => {
    const solution = await solveBoxQp(
      {
        hessian: {
          matrix: [
            [2, 1],
            [1, 2],
          ],
        },
        linear: [-8, -3],
        upper: 2,
      },
      { solver, tolerance: 1e-10 },
    );
    expect(largestError(solution.x, [2, 0.5])).toBeLessThan(1e-9);
    expect(solution.objective).toBeCloseTo(-12.25, 8);
  });

  test.each([
    [40, 5],
    [30, 40],
    [60, 29],
  ])('meets the KKT conditions at size %i, rank %i, and restarts there', async (size, rank) => {
    const problem = randomProblem(size, rank, size);
    for (const hessian of [{ factor: problem.factor }, { matrix: rowProducts(problem.factor) }]) {
      const solution = await solveBoxQp({ ...problem, hessian }, { solver, tolerance: 1e-7 });
      expect(solution.converged).toBe(true);
      expect(violation(problem, solution.x)).toBeLessThan(1.001e-7);
      expect(solution.kktViolation).toBeCloseTo(violation(problem, solution.x), 10);
      expect(
        (await solveBoxQp({ ...problem, hessian }, { solver, tolerance: 1e-6, start: solution.x })).iterations,
      ).toBe(0);
    }
  });

  test('says so when it reaches its cap', async () => {
    const problem = randomProblem(60, 29, 1);
    const solution = await solveBoxQp({ ...problem, hessian: problem }, { solver, tolerance: 1e-9, maxIterations: 1 });
    expect(solution.converged).toBe(false);
    expect(solution.kktViolation).toBeCloseTo(violation(problem, solution.x), 10);
  });
});

test('the interior-point method needs few rounds where coordinate descent crawls', async () => {
  const factor = DenseMatrix.fromRows(normalRows(200, 6).map((row) => row.map((x, j) => x * 10 ** (j / 2))));
  const problem = { hessian: { factor }, linear: -1, upper: 1 };
  expect((await solveBoxQp(problem, { solver: 'dcd', maxIterations: 600 })).converged).toBe(false);
  expect((await solveBoxQp(problem, { solver: 'interior-point', maxIterations: 40 })).converged).toBe(true);
  expect((await solveBoxQp(problem, { maxIterations: 600 })).converged).toBe(true);
});

test('refuses a malformed or unbounded problem', async () => {
  await expect(solveBoxQp({ hessian: { matrix: [[1]] }, linear: [1, 2] })).rejects.toThrow(/linear has 2 entries/);
  await expect(solveBoxQp({ hessian: { matrix: [[1]] }, linear: 1, lower: 2, upper: 1 })).rejects.toThrow(
    /lower bound/,
  );
  await expect(solveBoxQp({ hessian: { matrix: [[0]] }, linear: -1 })).rejects.toThrow(/unbounded/);
});
