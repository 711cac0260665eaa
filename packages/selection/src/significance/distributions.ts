/// <reference path="./jstat.d.ts" />

export interface Distributions {
  chiSquareTail(x: number, degrees: number): number;
  fTail(x: number, numerator: number, denominator: number): number;
  normalTail(z: number): number;
  /** Of the studentised range with infinite degrees of freedom. */
  rangeQuantile(probability: number, groups: number): number;
}

/** Loaded on first use: only a comparison needs them. */
export async function distributions(): Promise<Distributions> {
  const { chisquare, centralF, normal, tukey } = (await import('jstat')).default;
  return {
    chiSquareTail: (x, degrees) => 1 - chisquare.cdf(x, degrees),
    fTail: (x, numerator, denominator) => (x === Infinity ? 0 : 1 - centralF.cdf(x, numerator, denominator)),
    normalTail: (z) => normal.cdf(-z, 0, 1),
    rangeQuantile: (probability, groups) => tukey.inv(probability, groups, 1e9),
  };
}
