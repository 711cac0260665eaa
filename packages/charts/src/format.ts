/** At most `length` characters, and none that XML forbids. */
export function clip(text: string, length = 24): string {
  const characters = [...text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ')];
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : characters.join('');
}

export const short = (value: number, digits = 3): string =>
  Number.isFinite(value) ? String(Number(value.toPrecision(digits))) : '–';

export const percent = (share: number): string => (Number.isNaN(share) ? '–' : `${(100 * share).toFixed(1)}%`);

export const count = (number: number, noun: string): string =>
  `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;

/** A tenth of a pixel is as fine as a picture needs. */
export const px = (value: number): number => Math.round(10 * value) / 10;

const ERRORS = ['rmse', 'mae'];

/** Whether a metric is given in per cent. */
export const isShare = (metric: string): boolean => ![...ERRORS, 'auc', 'r2', 'ari'].includes(metric);

export function formatScore(metric: string, value = NaN): string {
  if (ERRORS.includes(metric) || Number.isNaN(value)) return short(value, 4);
  return isShare(metric) ? percent(value) : (Math.abs(value) < 5e-4 ? 0 : value).toFixed(3);
}

export function formatValue(value: unknown): string {
  if (typeof value === 'number') return Number.isInteger(value) ? String(value) : short(value);
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}
