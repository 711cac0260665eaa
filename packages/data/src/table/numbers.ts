export type Mark = '.' | ',';

export interface Reading {
  value: number;
  /** The decimal mark that this spelling proves. */
  proves?: Mark;
  /** The mark in "1,234" or "1.234". `value` takes it for a thousands separator; as a decimal mark it gives a thousandth of that. */
  unsure?: Mark;
}

const CURRENCY = /^(?:[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|CHF)\s?|\s?(?:\p{Sc}|USD|EUR|GBP|CHF)$/u;
const UNSURE = /^[1-9]\d{0,2}([.,])\d{3}$/;
const UNGROUPED = /^(?:\d+(?:([.,])\d*)?|([.,])\d+)(?:e[+-]?\d+)?$/i;
const GROUPED = /^[1-9]\d{0,2}([.,\s'’])(?:\d{2,3}\1)*\d{3}(?:([.,])\d+)?$/;

/** A number as people write it: either decimal mark, thousands separators, %, currency, − and (accounting) minus. */
export function readNumber(text: string): Reading | undefined {
  if (text.length > 400 || !/\d/.test(text)) return undefined;
  let body = text.replace(/[−–]/g, '-');
  let sign = 1;
  if (/^\(.*\)$/.test(body)) [body, sign] = [body.slice(1, -1), -1];
  const signed = /^[+-]/.test(body) ? body[0] + body.slice(1).replace(CURRENCY, '') : body.replace(CURRENCY, '');
  if (/^-|\d-$/.test(signed)) sign = -sign;
  const percent = signed.endsWith('%');
  body = signed.replace(/^[+-]|\s?%$|(?<=^[^-]*\d)-$/g, '');

  const reading = (digits: string, rest: Omit<Reading, 'value'>): Reading | undefined => {
    // Moving the point in the text keeps 12.3% exactly equal to 0.123.
    const value =
      sign * (percent && !/e/i.test(digits) ? Number(`${digits}e-2`) : Number(digits) / (percent ? 100 : 1));
    return Number.isFinite(value) ? { value, ...rest } : undefined;
  };
  const unsure = body.match(UNSURE);
  if (unsure) return reading(body.replace(unsure[1], ''), { unsure: unsure[1] as Mark });
  const ungrouped = body.match(UNGROUPED);
  if (ungrouped) return reading(body.replace(',', '.'), { proves: (ungrouped[1] ?? ungrouped[2]) as Mark | undefined });
  const [, group, mark] = body.match(GROUPED) ?? [];
  if (!group || group === mark) return undefined;
  return reading(body.replaceAll(group, '').replace(',', '.'), {
    proves: (mark as Mark) ?? { '.': ',', ',': '.' }[group],
  });
}

const MISSING = new Set(['', '?', 'NA', 'N/A', 'n/a', '#N/A', 'null', 'NULL', 'Null', 'NaN', 'nan', '<null>', '<NA>']);

export function isMissing(text: string): boolean {
  return MISSING.has(text);
}
