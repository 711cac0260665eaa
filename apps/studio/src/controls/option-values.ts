import type { OptionInfo, Options } from '../worker/catalog.ts';

/** A number, true, false or JSON as such, and anything else as text; blank is no value. */
export function parseValue(text: string): unknown {
  if (text.trim() === '') return undefined;
  if (Number.isFinite(Number(text))) return Number(text);
  try {
    return JSON.parse(text);
  } catch {
    return text.trim();
  }
}

export const valueText = (value: unknown): string =>
  value === undefined ? '' : typeof value === 'string' ? value : JSON.stringify(value);

/** The value that the method will use, unless it derives one from the data. */
export function effectiveValue(schema: Record<string, OptionInfo>, options: Options, name: string): unknown {
  const option = schema[name];
  return options[name] ?? (option?.sameAs ? effectiveValue(schema, options, option.sameAs) : option?.default);
}

export interface Track {
  min: number;
  max: number;
  step: number;
  toValue(position: number): number;
  toPosition(value: number): number;
}

/** A slider's travel over the useful part of a number's range: by powers of ten, unless the range is closed or small. */
export function trackOf({
  kind,
  above,
  atLeast,
  below,
  atMost,
  grid = [],
  default: usual,
  derived,
}: OptionInfo): Track {
  const known = [usual, ...grid].filter((value) => typeof value === 'number');
  const [low, high, largest] = [above ?? atLeast, below ?? atMost, Math.max(0, ...known)];
  const linear = (min: number, max: number, step: number): Track => ({
    min,
    max,
    step,
    toValue: (at) => Number(at.toPrecision(6)),
    toPosition: (value) => value,
  });
  if (kind === 'integer' && largest <= 100) {
    const min = atLeast ?? (above ?? -1) + 1;
    return linear(min, Math.min(atMost ?? Infinity, Math.max(min + 8, 2 * largest)), 1);
  }
  if (low === undefined) return linear(-5, atMost ?? (below === undefined ? 5 : below - 0.1), 0.1);
  if (kind !== 'integer' && high !== undefined) {
    const step = (high - low) / 100;
    return linear(atLeast ?? low + step, atMost ?? high - step, step);
  }
  const powers = known.filter((value) => value > 0).map(Math.log10);
  const round = (value: number): number => (kind === 'integer' ? Math.round(value) : value);
  return {
    min: low > 0 ? Math.log10(atLeast ?? 1.1 * low) : Math.floor(Math.min(-2, ...powers)) - 1,
    // A derived default may grow with the data, far past the grid's values.
    max: Math.ceil(Math.max(1, ...powers)) + (derived ? 3 : 1),
    step: 0.05,
    toValue: (at) => round(Number((10 ** at).toPrecision(2))),
    toPosition: (value) => Math.log10(Math.max(value, Number.MIN_VALUE)),
  };
}
