import { type Controls, TwinfoldError } from '@twinfold/core';
import { type Dataset, embed, type Label, type PipelineModel, type PreprocessingOptions } from 'twinfold';
import type { Dot } from '../charts/scatter.tsx';
import { short } from '../format.ts';
import type { Figure } from './figure.ts';
import { drawn, sampleRemark } from './sample.ts';

export interface MapSettings extends Controls, Omit<PreprocessingOptions, 'steps'> {
  /** The id of an embedding; default `pca`. */
  method?: string;
  warn(message: string): void;
}

/** The rows in two dimensions. If the embedding is refused, the run's other results still stand, so it only warns. */
export async function mapOf(dataset: Dataset, { warn, ...settings }: MapSettings): Promise<PipelineModel | undefined> {
  const [first, ...others] = dataset.features;
  if (!first) return undefined;
  const components = others.length === 0 && 'numbers' in first ? 1 : 2;
  try {
    return await embed({ ...dataset, side: {} }, { ...settings, components });
  } catch (error) {
    if (!(error instanceof TwinfoldError) || error.code === 'cancelled') throw error;
    warn(`The rows could not be drawn. ${error.message}`);
    return undefined;
  }
}

export interface Colouring {
  legend: string[];
  groups: (number | undefined)[];
}

export function byClass(labels: readonly (Label | null)[], name: (label: Label) => string = String): Colouring {
  const classes = [...new Set(labels)].filter((label) => label !== null).sort((a, b) => (a < b ? -1 : 1));
  const positions = new Map<Label | null, number>(classes.map((label, k) => [label, k]));
  return { legend: classes.map(name), groups: labels.map((label) => positions.get(label)) };
}

/** Numbers, by the third that they fall in. */
export function byValue(values: readonly (Label | null)[]): Colouring {
  const sorted = Float64Array.from(values.filter((value) => value !== null) as number[]).sort();
  const [low, high] = [1, 2].map((k) => sorted[Math.floor((k * sorted.length) / 3)]);
  return {
    legend: [`below ${short(low)}`, `${short(low)} to ${short(high)}`, `${short(high)} or more`],
    groups: values.map((value) => (value === null ? undefined : Number(+value >= low) + Number(+value >= high))),
  };
}

export const byTarget = ({ task, y }: NonNullable<Dataset['target']>): Colouring =>
  task === 'regression' ? byValue(y) : byClass(y);

export interface MapLook extends Partial<Colouring> {
  title: string;
  caption: string;
  mark?(row: number): Partial<Dot>;
  /** Rows that are drawn even if the sample misses them. */
  always?: readonly number[];
}

export function mapFigures(
  map: PipelineModel | undefined,
  { title, caption, legend, groups, mark, always = [] }: MapLook,
): Figure[] {
  const embedding = map?.model.embedding;
  if (!map || !embedding) return [];
  const flat = embedding.columns < 2;
  const rows = new Set([...drawn(Array.from({ length: embedding.rows }, (_, row) => row)), ...always]);
  const dots = [...rows].map(
    (row): Dot => ({
      at: [embedding.get(row, 0), flat ? row + 1 : embedding.get(row, 1)],
      group: groups?.[row],
      ...mark?.(row),
    }),
  );
  return [
    {
      title,
      caption: `${caption}${sampleRemark(embedding.rows)}`,
      chart: { kind: 'scatter', dots, legend, xLabel: `${map.method} 1`, yLabel: flat ? 'Row' : `${map.method} 2` },
    },
  ];
}
