declare module 'jstat' {
  const jStat: {
    chisquare: { cdf(x: number, degrees: number): number };
    centralF: { cdf(x: number, numerator: number, denominator: number): number };
    normal: { cdf(x: number, mean: number, deviation: number): number };
    tukey: { inv(probability: number, groups: number, degrees: number): number };
  };
  export default jStat;
}
