import { largestError, normalRows } from '@twinfold/testing';
import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { chooseByAdj, chooseByTri } from './metric-rules.ts';

const x = [0, 1, 2, 3, 4, 5];
const y = [0, 1, 4, 8, 17, 24];

function polynomials(unlabelled, degrees = [0, 1, 2, 3, 4], targets = y) {
  return degrees.map((degree) => {
    const powers = (points) =>
      new Matrix(points.map((point) => Array.from({ length: degree + 1 }, (_, k) => point ** k)));
    const weights = solve(powers(x), Matrix.columnVector(targets));
    return { labeled: powers(x).mmul(weights).to1DArray(), unlabeled: powers(unlabelled).mmul(weights).to1DArray() };
  });
}

test.each([
  { unlabelled: [-0.5, 1.5, 3.5, 5.5], adjusted: [8.756, 3.2677, 1.2032, 1.6689, 1.9643], tri: 1 },
  { unlabelled: [-3, 1.5, 6, 8], adjusted: [8.756, 6.2748, 5.3106, 18.6263, 56.3068], tri: 0 },
])('chooses a polynomial’s degree by $unlabelled', ({ unlabelled, adjusted, tri }) => {
  const { index, errors, adjustedErrors } = chooseByAdj(y, polynomials(unlabelled));
  expect(largestError([errors, adjustedErrors], [[8.756, 2.4957, 0.6655, 0.6194, 0.4115], adjusted])).toBeLessThan(
    1e-4,
  );
  expect([index, chooseByTri(y, polynomials(unlabelled)).index]).toEqual([2, tri]);
});

test('on the labelled rows themselves both take the last, but ADJ never one that interpolates', () => {
  for (const targets of normalRows(10, 6)) {
    const candidates = polynomials(x, [0, 1, 2, 3, 4, 5], targets);
    expect([chooseByTri(targets, candidates).index, chooseByAdj(targets, candidates).index]).toEqual([5, 4]);
  }
});

test('TRI looks past a failure, and a candidate that is not finite is dropped', () => {
  const at = (labeled, unlabeled) => ({ labeled: [labeled], unlabeled: [unlabeled] });
  const candidates = [at(0, NaN), at(2, 0), at(1, 4), at(1, 2.5)];
  expect(chooseByTri([0], candidates)).toMatchObject({ index: 3, passes: [false, true, false, true] });
  expect(chooseByAdj([0], candidates).adjustedErrors).toEqual([Infinity, 2, 4, Infinity]);
});

test('classes are compared by disagreement', () => {
  const candidates = [
    { labeled: [...'aaaa'], unlabeled: [...'aa'] },
    { labeled: [...'aaab'], unlabeled: [...'ab'] },
  ];
  expect(chooseByAdj([...'aabb'], candidates)).toEqual({ index: 0, errors: [0.5, 0.25], adjustedErrors: [0.5, 0.5] });
});

test('names the cause of bad input', () => {
  expect(() => chooseByAdj(y, [{ labeled: y, unlabeled: [] }])).toThrow(/unlabelled rows/);
  expect(() => chooseByTri(y, [{ labeled: [1], unlabeled: [1] }])).toThrow(/Candidate 0 has 1 labelled/);
  expect(() => chooseByTri([1, null], polynomials([1]))).toThrow(/none missing/);
  expect(() => chooseByAdj(y, [])).toThrow(/no candidate/);
});
