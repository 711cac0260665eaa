import { describeValue } from '@twinfold/core';
import { badFile } from '../../limits.ts';
import { SparseRows, staysSparse } from '../../table/sparse-rows.ts';
import type { Table } from '../../table/table.ts';
import { TableBuilder } from '../../table/table-builder.ts';
import type { ReadOptions } from '../options.ts';
import { eachLine } from '../text.ts';

export function looksLikeLibsvm(sample: string): boolean {
  const lines = sample
    .split('\n')
    .map((line) => line.replace(/#.*/, '').trim().split(/\s+/))
    .filter(([first]) => first !== '')
    .slice(0, 20);
  const fitting = lines.filter(
    (tokens) => tokens.slice(1).every((token) => /^(\d+|qid):[^:,;]+$/.test(token)) && !/[,;]/.test(tokens[0]),
  );
  return fitting.length > lines.length / 2 && fitting.some((tokens) => /^\d+:[^:]+$/.test(tokens[tokens.length - 1]));
}

/** `label index:value …` per line; the label may be absent. Feature i is the column `xi`, and the label is the last, `label`. */
export async function readLibsvm(text: AsyncIterable<string>, options: ReadOptions): Promise<Table> {
  const entries = new SparseRows();
  const rows: { label: string | null; line: number }[] = [];
  let usesZero = false;
  await eachLine(text, (content, line) => {
    const tokens = content.replace(/#.*/, '').trim().split(/\s+/);
    if (tokens[0] === '') return;
    const label = tokens[0].includes(':') ? null : (tokens.shift() as string);
    const seen = new Set<number>();
    for (const token of tokens) {
      if (token.startsWith('qid:')) continue;
      const [, index, value] = (token.match(/^(\d+):([-+.\de]+)$/i) ?? []).map(Number);
      if (!Number.isFinite(value))
        throw badFile(
          `Line ${line} has ${describeValue(token)}, which is not index:number as the LIBSVM format needs. Mend it, or set --format.`,
        );
      if (seen.size === seen.add(index).size) throw badFile(`Line ${line} gives feature ${index} twice.`);
      usesZero ||= index === 0;
      entries.add(rows.length, index, value);
    }
    rows.push({ label, line });
  });

  // Index i stays column i whether the file counts from 0 or from 1, so that any two files line up.
  const matrix = entries.build(rows.length);
  const sparse = staysSparse(matrix, options.sparse) ? matrix : undefined;
  const [first, width] = sparse ? [0, 0] : [usesZero ? 0 : 1, matrix.columns];
  const names = Array.from({ length: Math.max(0, width - first) }, (_, j) => `x${first + j}`);
  const builder = new TableBuilder(options, [...names, 'label']);
  rows.forEach(({ label, line }, row) => {
    builder.addRow(
      [
        ...(sparse
          ? []
          : matrix
              .sliceRows(row, row + 1)
              .toDense()
              .data.subarray(first)),
        label,
      ],
      line,
    );
  });
  return { ...builder.build({ notes: ['LIBSVM'] }), sparse, implicitZeros: true };
}
