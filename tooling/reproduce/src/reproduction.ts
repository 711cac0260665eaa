export interface Figure {
  /** The data set. */
  column: string;
  /** The method and its setting. */
  row: string;
  paper?: number;
  /** What an independent NumPy implementation measured under our protocol. */
  independent?: number;
  ours: number;
}

export interface Experiment {
  /** What the figures are, such as "Accuracy, %". */
  measure: string;
  /** Decimal places; default 1. */
  digits?: number;
  /** How the paper got its figures, and how we get ours. */
  protocol: string;
  /** Why the figures differ, and which claims do not reproduce. */
  verdict: string;
  run(): Promise<Figure[]>;
}

/** Each file of `papers/` exports one of these as its default; the file's name is its id. */
export interface Reproduction {
  citation: string;
  experiments: Experiment[];
}

/** One row of figures. `published` gives [paper, independent] for each data set. */
export async function figureRow(
  row: string,
  published: Record<string, (number | undefined)[]>,
  measure: (column: string) => Promise<number>,
): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [column, [paper, independent]] of Object.entries(published))
    figures.push({ row, column, paper, independent, ours: await measure(column) });
  return figures;
}

/** Several rows of figures, each measured with its own setting. */
export async function figureRows<Setting>(
  rows: [name: string, setting: Setting, published: Record<string, (number | undefined)[]>][],
  measure: (setting: Setting, column: string) => Promise<number>,
): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [name, setting, published] of rows)
    figures.push(...(await figureRow(name, published, (column) => measure(setting, column))));
  return figures;
}

/** For columns in which the paper has no figure: the independent implementation's alone. */
export const independently = (columns: string[], figures: number[]): Record<string, (number | undefined)[]> =>
  Object.fromEntries(columns.map((column, at) => [column, [undefined, figures[at]]]));
