import { describeValue } from '@twinfold/core';
import { badFile } from '../../limits.ts';
import { MOST_DENSE_COLUMNS, SparseRows } from '../../table/sparse-rows.ts';
import type { Cell, Column, Table } from '../../table/table.ts';
import { TableBuilder } from '../../table/table-builder.ts';
import type { ReadOptions } from '../options.ts';
import { eachLine } from '../text.ts';

interface Attribute {
  name: string;
  declared?: Column['declared'];
  /** What a sparse row means by leaving it out. */
  zero: Cell;
}

const QUOTED = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`;
const ATTRIBUTE = new RegExp(String.raw`^@attribute\s+(${QUOTED}|[^\s{]+)\s*(.*)$`, 'i');
const VALUE = new RegExp(String.raw`(?:^|,)((?:\s*\d+\s+(?=['"]))?\s*(?:${QUOTED})\s*(?=,|$)|[^,]*)`, 'g');

const splitValues = (text: string): string[] =>
  (/['"]/.test(text) ? Array.from(text.matchAll(VALUE), ([, value]) => value) : text.split(',')).map((value) =>
    value.trim(),
  );
const unquote = (text: string): string =>
  /^(['"]).*\1$/.test(text) ? text.slice(1, -1).replace(/\\(['"\\%])/g, '$1') : text;

export function looksLikeArff(sample: string): boolean {
  return (
    /^\s*@(relation|attribute)\s/im.test(sample) ||
    sample.split('\n').every((line) => /^\s*(%|$)/.test(line) && sample.includes('%'))
  );
}

function readAttribute(content: string, line: number): Attribute {
  const [, name, type] = content.match(ATTRIBUTE) ?? [];
  if (type?.startsWith('{'))
    return {
      name: unquote(name),
      declared: 'category',
      zero: unquote(splitValues(type.slice(1, type.lastIndexOf('}')))[0]),
    };
  if (/^(numeric|real|integer)/i.test(type)) return { name: unquote(name), declared: 'number', zero: 0 };
  if (/^(string|date)/i.test(type)) return { name: unquote(name), zero: null };
  throw badFile(
    `Line ${line} declares ${describeValue(content)}; an attribute must be numeric, string, date or a {list}.`,
  );
}

/** ARFF, dense or sparse, and KEEL, whose `@outputs` column is moved to the end. */
export async function readArff(text: AsyncIterable<string>, options: ReadOptions): Promise<Table> {
  const attributes: Attribute[] = [];
  let output: string | undefined;
  let inData = false;
  let rows: ArffRows | undefined;
  await eachLine(text, (content, line) => {
    if (content.startsWith('%')) return;
    if (inData) {
      rows ??= new ArffRows(attributes, output, options, content.startsWith('{'));
      rows.add(content, line);
    } else if (/^@attribute\b/i.test(content)) attributes.push(readAttribute(content, line));
    else if (/^@outputs?\b/i.test(content)) output = unquote(content.replace(/^\S+\s*/, ''));
    else if (/^@data\b/i.test(content)) inData = true;
    else if (!/^@(relation|inputs?)\b/i.test(content))
      throw badFile(`Line ${line}, ${describeValue(content)}, stands before @data but declares nothing.`);
  });
  if (!rows) throw badFile('The file has no rows after @data.');
  return rows.build(output ? 'KEEL' : 'ARFF');
}

class ArffRows {
  readonly #attributes: readonly Attribute[];
  readonly #builder: TableBuilder;
  readonly #sparse: SparseRows | undefined;
  /** Each attribute's position among the columns; absent for those in the sparse matrix. */
  readonly #positions: (number | undefined)[] = [];
  readonly #zeros: Cell[] = [];

  constructor(attributes: readonly Attribute[], output: string | undefined, options: ReadOptions, sparseRows: boolean) {
    const named = attributes.findIndex(({ name }) => name === output);
    const last = named >= 0 ? named : attributes.length - 1;
    if (last < 0) throw badFile('The file declares no @attribute.');
    this.#attributes = attributes;
    this.#builder = new TableBuilder(options);
    this.#sparse =
      (options.sparse ?? (sparseRows && attributes.length > MOST_DENSE_COLUMNS)) ? new SparseRows() : undefined;
    for (const index of [...attributes.keys()].filter((other) => other !== last).concat(last)) {
      const { name, declared, zero } = attributes[index];
      if (
        this.#sparse &&
        declared === 'number' &&
        (index !== last || attributes.some((other) => other.declared === 'category'))
      )
        continue;
      this.#positions[index] = this.#builder.addColumn(name, declared);
      this.#zeros.push(zero);
    }
  }

  add(content: string, line: number): void {
    const cells = [...this.#zeros];
    for (const [index, value] of this.#entries(content, line)) {
      const position = this.#positions[index];
      if (position !== undefined) cells[position] = unquote(value);
      else if (value !== '' && Number.isFinite(+value)) this.#sparse?.add(this.#builder.rowCount, index, +value);
      else
        throw badFile(
          `Line ${line} has ${describeValue(value)} for ${describeValue(this.#attributes[index].name)}; wide sparse data must be numbers, without gaps.`,
        );
    }
    this.#builder.addRow(cells, line);
  }

  #entries(content: string, line: number): [number, string][] {
    const count = this.#attributes.length;
    if (!content.startsWith('{')) {
      const values = content.includes(',') ? splitValues(content) : content.split(count > 1 ? /\s+/ : '\n');
      if (values.length === count + 1 && values[count] === '') values.pop();
      if (values.length !== count)
        throw badFile(`Line ${line} has ${values.length} values, but ${count} attributes are declared.`);
      return [...values.entries()];
    }
    if (!content.endsWith('}')) throw badFile(`Line ${line} opens a sparse row with { but does not end with }.`);
    return splitValues(content.slice(1, -1))
      .filter(Boolean)
      .map((entry) => {
        const [, index, value] = entry.match(/^(\d+)\s+(.*)$/) ?? [];
        if (!(Number(index) < count))
          throw badFile(
            `Line ${line} has ${describeValue(entry)}, which is not an attribute's number from 0 to ${count - 1} and a value.`,
          );
        return [Number(index), value];
      });
  }

  build(format: string): Table {
    const table = this.#builder.build({ notes: [format] });
    return { ...table, sparse: this.#sparse?.build(table.rowCount, this.#attributes.length) };
  }
}
