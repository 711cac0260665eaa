export type DateOrder = 'dmy' | 'mdy';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const TIME = /(?:T|,? )(\d{1,2}):(\d{2})(?::(\d{2}(?:\.\d+)?))? ?([ap]m)? ?(?:Z|UTC|([+-])(\d{2}):?(\d{2})?)?$/i;

/** Days since 1970, or NaN if the text is no date. `order` settles only dates such as 01/02/2024. */
export function readDate(text: string, order: DateOrder): number {
  if (text.length > 50) return NaN;
  const [time = '', hours = '0', minutes = '0', seconds = '0', half, zoneSign, zoneHours = '0', zoneMinutes = '0'] =
    text.match(TIME) ?? [];
  const [year, month, day] = dateParts(text.slice(0, text.length - time.length), order);
  const date = new Date(Date.UTC(year, month - 1, day));
  if (date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day) return NaN;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const zone = (zoneSign === '-' ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes));
  return date.getTime() / 864e5 + (60 * hour + Number(minutes) - zone + Number(seconds) / 60) / 1440;
}

function dateParts(text: string, order: DateOrder): number[] {
  const fullYear = (year: string): number => Number(year) + (year.length > 2 ? 0 : Number(year) < 50 ? 2000 : 1900);
  const iso = text.match(/^(\d{4})([-/.])(\d{1,2})\2(\d{1,2})$/);
  if (iso) return [iso[1], iso[3], iso[4]].map(Number);
  const [, first, mark, second, year] = text.match(/^(\d{1,2})([-/.])(\d{1,2})\2(\d{4}|\d{2})$/) ?? [];
  // Those who write dates with points put the day first.
  if (year)
    return [fullYear(year), ...(order === 'dmy' || mark === '.' ? [second, first] : [first, second]).map(Number)];
  const [, dayBefore, name, dayAfter, namedYear] =
    text.match(/^(?:(\d{1,2})[- ])?([a-z]{3})[a-z]*\.?[- ](?:(\d{1,2}),? )?(\d{4}|\d{2})$/i) ?? [];
  return name ? [fullYear(namedYear), MONTHS.indexOf(name.toLowerCase()) + 1, Number(dayBefore ?? dayAfter)] : [];
}
