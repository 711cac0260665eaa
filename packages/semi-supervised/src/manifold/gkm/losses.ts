export interface Loss {
  value(f: number, target: number): number;
  slope(f: number, target: number): number;
}

export const CLASS_LOSSES = ['hinge', 'smooth-hinge', 'logistic'] as const;
export const NUMBER_LOSSES = ['l1', 'epsilon-insensitive'] as const;

export function lossOf(
  name: (typeof CLASS_LOSSES | typeof NUMBER_LOSSES)[number],
  smoothing: number,
  epsilon: number,
): Loss {
  const ramp = (margin: number): number => Math.min(1, Math.max(0, (1 - margin) / smoothing));
  const tube = name === 'l1' ? 0 : epsilon;
  switch (name) {
    case 'hinge':
      return { value: (f, t) => Math.max(0, 1 - t * f), slope: (f, t) => (t * f <= 1 ? -t : 0) };
    case 'smooth-hinge':
      return {
        value: (f, t) => ramp(t * f) * (1 - t * f - (smoothing * ramp(t * f)) / 2),
        slope: (f, t) => -t * ramp(t * f),
      };
    case 'logistic':
      return { value: (f, t) => Math.log1p(Math.exp(-t * f)), slope: (f, t) => -t / (1 + Math.exp(t * f)) };
    default:
      return {
        value: (f, t) => Math.max(0, Math.abs(f - t) - tube),
        slope: (f, t) => (Math.abs(f - t) > tube ? Math.sign(f - t) : 0),
      };
  }
}
