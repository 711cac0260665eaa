const LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

/** The logarithm of the standard normal density N. */
export const logDensity = (x: number): number => -0.5 * x * x - LOG_ROOT_TWO_PI;

/** log Φ(x), accurate far into the lower tail. */
export function logCdf(x: number): number {
  const size = Math.abs(x);
  if (size < 3) {
    // Φ(x) = ½ + N(x)·(x + x³/3 + x⁵/(3·5) + …)
    let total = x;
    for (let term = x, odd = 3; Math.abs(term) > 1e-17; odd += 2) {
      term *= (x * x) / odd;
      total += term;
    }
    return Math.log(0.5 + total * Math.exp(logDensity(x)));
  }
  // Laplace's continued fraction: Φ(−x) = N(x)/(x + 1/(x + 2/(x + …)))
  let fraction = size;
  for (let depth = Math.ceil(10 + 400 / (x * x)); depth > 0; depth--) fraction = size + depth / fraction;
  return x < 0 ? logDensity(x) - Math.log(fraction) : Math.log1p(-Math.exp(logDensity(x)) / fraction);
}
