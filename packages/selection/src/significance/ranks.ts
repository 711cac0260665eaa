import { sum } from '@twinfold/core';

/** Scores that differ only by rounding are ties. */
export const rounded = (value: number): number => Number(value.toPrecision(12));

/** 1 for the least; ties share the mean of their places. */
export function ranksOf(values: readonly number[]): number[] {
  return values.map(
    (value) =>
      values.filter((other) => other < value).length + (values.filter((other) => other === value).length + 1) / 2,
  );
}

/** Σ (t³ − t) over the groups of t equal ranks. */
export function tieTerm(ranks: readonly number[]): number {
  return sum(ranks.map((rank) => ranks.filter((other) => other === rank).length ** 2 - 1));
}
