import { describeValue } from '@twinfold/core';
import { type Column, cellText } from '../table/table.ts';

export interface Categories {
  /** A number counts by value, so that 1 and 1.0 are one category. */
  readonly names: string[];
  /** Each row's index in `names`, or −1 if it is missing. */
  readonly codes: Int32Array;
}

/** What two spellings of one category have in common. */
export const foldCase = (text: string): string => text.toLowerCase().replace(/\s+/g, ' ');

/** Below this share of the leading spelling, another one is a slip. */
const RARE_SHARE = 0.25;

export function categoriesOf(column: Column): Categories {
  const codeOf = new Map<string | number, number>();
  const codes = new Int32Array(column.numbers.length).map((_, row) => {
    const key = Number.isNaN(column.numbers[row]) ? cellText(column, row) : column.numbers[row];
    if (key === null) return -1;
    return codeOf.get(key) ?? codeOf.set(key, codeOf.size).size - 1;
  });
  return { names: Array.from(codeOf.keys(), String), codes };
}

/** Merges spellings that differ in case into the commonest, unless each is common and the case looks meant, as in hid and hId. */
export function mergeSpellings(
  { names, codes }: Categories,
  columnName: string,
  warn: (message: string) => void,
): Categories {
  const counts = new Int32Array(names.length);
  for (const code of codes) if (code >= 0) counts[code]++;
  const groups = new Map<string, number[]>();
  for (const [code, name] of names.entries()) groups.set(foldCase(name), [...(groups.get(foldCase(name)) ?? []), code]);
  if (groups.size === names.length) return { names, codes };

  const target = names.map((_, code) => code);
  for (const [folded, group] of groups) {
    const [leader, ...others] = group.sort((a, b) => counts[b] - counts[a]);
    // yes, Yes and YES are ways to type a word; a and A, or AA and Aa, may well be codes.
    const styles = [
      folded,
      folded.toUpperCase(),
      folded[0].toUpperCase() + folded.slice(1),
      folded.replace(/\b\w/g, (letter) => letter.toUpperCase()),
    ];
    const typed =
      groups.size > 1 && (folded.length > 2 || folded === 'no') && group.every((code) => styles.includes(names[code]));
    const merged = others.filter((code) => typed || counts[code] < RARE_SHARE * counts[leader]);
    for (const code of merged) target[code] = leader;
    if (merged.length === 0) continue;
    const spellings = merged.map((code) => describeValue(names[code])).join(', ');
    warn(
      `In column ${describeValue(columnName)}, ${spellings} ${merged.length > 1 ? 'are' : 'is'} merged with ${describeValue(names[leader])}. --case-sensitive keeps them apart.`,
    );
  }
  const kept = target.filter((leader, code) => leader === code);
  const renumbered = new Map(kept.map((code, position) => [code, position]));
  return { names: kept.map((code) => names[code]), codes: codes.map((code) => renumbered.get(target[code]) ?? -1) };
}
