import type { CellOptions } from '../table/table-builder.ts';

export const FORMATS = ['csv', 'libsvm', 'arff', 'json', 'jsonl', 'xlsx', 'npy', 'mat'] as const;

/** `csv` is any separated text; `arff` includes KEEL. */
export type Format = (typeof FORMATS)[number];

/** Each of these is worked out from the file unless it is given. */
export interface ReadOptions extends CellOptions {
  format?: Format;
  /** A label of the WHATWG Encoding Standard, such as `windows-1251`. */
  encoding?: string;
  /** One character; a space stands for any run of white space. */
  separator?: string;
  /** Whether the first row names the columns. */
  header?: boolean;
  /** How many lines to pass over at the top. */
  skip?: number;
  /** A workbook's sheet, by name or by position from 1. */
  sheet?: string;
  /** The variables of a MATLAB file, to be put side by side. */
  variables?: readonly string[];
  /** The columns that a model expects; a first row that has most of them is a header. */
  expectedNames?: readonly string[];
  /** Whether the features of a sparse format stay sparse; by default, if there are over 1,000. */
  sparse?: boolean;
}
