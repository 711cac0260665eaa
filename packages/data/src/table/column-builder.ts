import { describeValue } from '@twinfold/core';
import { isMissing, type Mark, readNumber } from './numbers.ts';
import type { Cell, Column } from './table.ts';

const MOST_SPELLINGS = 1024;
const UNSURE_FLAG = { '.': 1, ',': 2 };

export function grown<List extends Float64Array | Int32Array | Uint8Array>(list: List, length: number): List {
  if (length <= list.length) return list;
  const longer = new (list.constructor as new (length: number) => List)(Math.max(length, 2 * list.length));
  longer.set(list);
  return longer;
}

/** A slice of a large text would keep all of it alive. */
const detached = (text: string): string => ` ${text}`.slice(1);

/** Collects a column cell by cell. Numbers are stored as numbers at once, so that text is never held for long. */
export class ColumnBuilder {
  /** For each decimal mark, the first cell that proves it. */
  readonly proofs: Partial<Record<Mark, string>> = {};
  readonly #declared: Column['declared'];
  readonly #missing: readonly string[];
  readonly #words = new Map<string, number>();
  readonly #unsureSamples: Partial<Record<Mark, string>> = {};
  #spellings: Map<number, string> | undefined = new Map();
  #numbers = new Float64Array(16);
  /** One more than the index of the word, so that fresh memory means "no word". */
  #codes: Int32Array | undefined;
  #unsure: Uint8Array | undefined;
  #length = 0;

  constructor(declared: Column['declared'], missing: readonly string[] = []) {
    this.#declared = declared;
    this.#missing = missing;
  }

  get wordCount(): number {
    return this.#words.size;
  }

  /** Rows may be skipped; they are missing. */
  set(row: number, cell: Cell): void {
    if (row >= this.#numbers.length) this.#numbers = grown(this.#numbers, row + 1);
    while (this.#length < row) this.#numbers[this.#length++] = NaN;
    this.#length++;
    if (typeof cell === 'string') this.#numbers[row] = this.#read(row, cell.trim());
    else if (cell === Infinity || cell === -Infinity) this.#numbers[row] = this.#word(row, String(cell));
    else
      this.#numbers[row] =
        cell === null || (this.#missing.length > 0 && this.#missing.includes(String(cell))) ? NaN : cell;
  }

  #read(row: number, text: string): number {
    if (this.#missing.length > 0 && this.#missing.includes(text)) return NaN;
    const value = +text;
    // The usual cell is a plain number. Unary plus also reads "", "0x1f" and "Infinity", which are not.
    if (value - value === 0 && text !== '' && !(text.charCodeAt(0) === 48 && /^0[box]/i.test(text))) {
      const mayGroup = text.charCodeAt(text.length - 4) === 46 && /^[+-]?[1-9]\d{0,2}\.\d{3}$/.test(text);
      if (mayGroup) return this.#unsureNumber(row, Math.round(value * 1000), '.', text);
      if (this.proofs['.'] === undefined && text.includes('.')) this.proofs['.'] = detached(text);
      return this.#number(value, text);
    }
    if (isMissing(text)) return NaN;
    const reading = this.#words.has(text) ? undefined : readNumber(text);
    if (!reading) return this.#word(row, text);
    if (reading.unsure) return this.#unsureNumber(row, reading.value, reading.unsure, text);
    if (reading.proves) this.proofs[reading.proves] ??= detached(text);
    return this.#number(reading.value, text);
  }

  #number(value: number, text: string): number {
    if (this.#spellings && !this.#spellings.has(value)) {
      this.#spellings.set(value, detached(text));
      if (this.#spellings.size > MOST_SPELLINGS) this.#spellings = undefined;
    }
    return value;
  }

  #unsureNumber(row: number, value: number, mark: Mark, text: string): number {
    this.#unsure = grown(this.#unsure ?? new Uint8Array(16), row + 1);
    this.#unsure[row] = UNSURE_FLAG[mark];
    this.#unsureSamples[mark] ??= detached(text);
    return value;
  }

  #word(row: number, written: string): number {
    // Output shields a cell that looks like a formula with an apostrophe, which is no part of the word.
    const text = written.replace(/^'(?=[=+\-@])/, '').normalize();
    if (!this.#words.has(text)) this.#words.set(detached(text), this.#words.size);
    this.#codes = grown(this.#codes ?? new Int32Array(16), row + 1);
    this.#codes[row] = (this.#words.get(text) as number) + 1;
    return NaN;
  }

  /** `given` is the user's decimal mark; `likely` is the one that the rest of the file suggests. */
  build(name: string, rowCount: number, given: Mark | undefined, likely: Mark | undefined): Column {
    const numbers = grown(this.#numbers, rowCount).subarray(0, rowCount).fill(NaN, this.#length);
    const { '.': point, ',': comma } = this.proofs;
    const mark = given ?? (point ? '.' : comma ? ',' : likely);
    const unsure = this.#unsure ?? [];
    for (let row = 0; row < unsure.length; row++) if (unsure[row] === UNSURE_FLAG[mark ?? '.']) numbers[row] /= 1000;

    const has = `Column ${describeValue(name)} has`;
    const contrary = mark && this.proofs[mark === '.' ? ',' : '.'];
    const sample = this.#unsureSamples['.'] ?? this.#unsureSamples[','];
    let doubt: string | undefined;
    if (contrary)
      doubt = `${has} ${describeValue(contrary)}, though its decimal mark is "${mark}". Write all its numbers one way${given ? ', or change --decimal' : ''}.`;
    else if (!mark && sample)
      doubt = `${has} ${describeValue(sample)}, whose mark could be decimal or separate thousands. Set --decimal to point or comma.`;

    const codes =
      this.#codes &&
      grown(this.#codes, rowCount)
        .subarray(0, rowCount)
        .map((code) => code - 1);
    return {
      name,
      numbers,
      codes,
      words: [...this.#words.keys()],
      spellings: this.#spellings,
      declared: this.#declared,
      doubt,
    };
  }
}
