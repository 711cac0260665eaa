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
