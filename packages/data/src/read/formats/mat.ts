import { describeValue } from '@twinfold/core';
import { badFile, LIMITS, requireWithin } from '../../limits.ts';
import { staysSparse } from '../../table/sparse-rows.ts';
import type { Table } from '../../table/table.ts';
import { defaultName, TableBuilder } from '../../table/table-builder.ts';
import type { ReadOptions } from '../options.ts';
import { readVariables, type Variable } from './mat-variables.ts';

const isVector = ({ rows, columns }: Variable): boolean => rows === 1 || columns === 1;
const lengthOf = ({ rows, columns }: Variable): number => rows * columns;

function transposed({ name, rows, columns, cell, sparse }: Variable): Variable {
  return { name, rows: columns, columns: rows, cell: (i, j) => cell(j, i), sparse: sparse?.transpose() };
}

/** The file's one matrix and the one vector of labels that fits it, or else the variables asked for, side by side. */
export async function readMat(bytes: Uint8Array, options: ReadOptions): Promise<Table> {
  const chosen = chooseVariables(await readVariables(bytes), options.variables);
  const vector = chosen.find(isVector);
  const rows = vector ? lengthOf(vector) : chosen[0].rows;
  const upright = chosen.map((variable) => (variable.rows === rows ? variable : transposed(variable)));
  const misfit = upright.find((variable) => variable.rows !== rows);
  if (misfit)
    throw badFile(
      `The variable ${describeValue(misfit.name)} does not have ${rows} rows like the others. Check --variables.`,
    );

  const wide = upright.find(({ sparse }) => sparse && staysSparse(sparse, options.sparse));
  const dense = upright.filter((variable) => variable !== wide);
  for (const { columns } of dense) requireWithin(columns, LIMITS.columns, 'columns');
  const sources = dense.flatMap((variable) => Array.from({ length: variable.columns }, (_, j) => ({ variable, j })));
  const named = chosen.length > 1;
  const builder = new TableBuilder(
    options,
    sources.map(({ variable, j }) => (named ? variable.name + (variable.columns > 1 ? j + 1 : '') : defaultName(j))),
  );
  for (let i = 0; i < rows; i++)
    builder.addRow(
      sources.map(({ variable, j }) => variable.cell(i, j)),
      i + 1,
    );
  return {
    ...builder.build({ notes: [`MATLAB variables ${chosen.map(({ name }) => name).join(', ')}`], named: false }),
    sparse: wide?.sparse,
  };
}

function chooseVariables(variables: readonly Variable[], asked: readonly string[] = []): Variable[] {
  const list = variables.map(({ name, rows, columns }) => `${name} (${rows} × ${columns})`).join(', ');
  if (variables.length === 0)
    throw badFile('The MATLAB file has no matrix. Save plain matrices rather than tables or objects.');
  if (asked.length > 0) {
    return asked.map((name) => {
      const found = variables.find((variable) => variable.name === name);
      if (found) return found;
      throw badFile(`The MATLAB file has no variable ${describeValue(name)}. It has ${list}.`);
    });
  }
  const [matrix, ...others] = variables.filter((variable) => !isVector(variable));
  const fitting = (length: number): Variable[] =>
    variables.filter((variable) => isVector(variable) && lengthOf(variable) === length && !/name/i.test(variable.name));
  const labels = matrix && (fitting(matrix.rows).length > 0 ? fitting(matrix.rows) : fitting(matrix.columns));
  if (matrix && others.length === 0 && labels.length <= 1) return [matrix, ...labels];
  throw badFile(`The MATLAB file has ${list}. Say which hold the rows and their labels, as in --variables X,y.`);
}
