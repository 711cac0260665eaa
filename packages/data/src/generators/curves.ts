import type { Random } from '@twinfold/core';
import { type Generated, generate, requireOption } from './generated.ts';

export interface CurveOptions {
  rows?: number;
  /** The size of the error e on y: its standard deviation if normal, its half width if uniform. */
  noise?: number;
  distribution?: 'normal' | 'uniform';
  /** Whether x is drawn uniformly (the default) or evenly spaced, ending at the right end. */
  spacing?: 'random' | 'even';
  seed?: number;
}

export interface GeneratedCurve extends Generated {
  /** y without its noise. */
  truth: number[];
}

function sampleCurve(
  { rows, noise, distribution = 'normal', spacing = 'random', seed }: CurveOptions & { rows: number; noise: number },
  [from, to]: readonly [number, number],
  curve: (x: number) => number,
  spread: (x: number) => number,
): GeneratedCurve {
  requireOption('noise', noise, Number.isFinite(noise) && noise >= 0, 'a number of at least 0');
  requireOption('distribution', distribution, ['normal', 'uniform'].includes(distribution), 'normal or uniform');
  requireOption('spacing', spacing, ['random', 'even'].includes(spacing), 'random or even');
  const error = (random: Random): number =>
    noise * (distribution === 'normal' ? random.normal() : random.uniform(-1, 1));
  const { X, y } = generate({ rows, seed }, (row, random) => {
    const x = spacing === 'even' ? from + ((to - from) * (row + 1)) / rows : random.uniform(from, to);
    return [[x], curve(x) + spread(x) * error(random)];
  });
  return { X, y, truth: X.map(([x]) => curve(x)) };
}

/** y = sin(x)/x + e on [−4π, 4π]. If `heteroscedastic`, e fades linearly from its full size at 0 to nothing at the ends. */
export function sinc(options: CurveOptions & { heteroscedastic?: boolean } = {}): GeneratedCurve {
  const { rows = 300, noise = 0.1, heteroscedastic = false } = options;
  const end = 4 * Math.PI;
  return sampleCurve(
    { ...options, rows, noise },
    [-end, end],
    (x) => (x === 0 ? 1 : Math.sin(x) / x),
    (x) => (heteroscedastic ? 1 - Math.abs(x) / end : 1),
  );
}

/** y = 0.2 sin(2πx) + 0.2x² + 0.3 + (0.1x² + 0.05)·e on [0, 1]: the noise grows threefold from left to right. */
export function heteroscedasticWave({ rows = 200, noise = 0.5, ...rest }: CurveOptions = {}): GeneratedCurve {
  return sampleCurve(
    { rows, noise, ...rest },
    [0, 1],
    (x) => 0.2 * Math.sin(2 * Math.PI * x) + 0.2 * x * x + 0.3,
    (x) => 0.1 * x * x + 0.05,
  );
}
