import {
  adjustedRandIndex,
  type Dataset,
  describeMethod,
  normalizedMutualInformation,
  type PipelineModel,
  type TableClustering,
} from 'twinfold';
import { count, formatScore, percent } from '../format.ts';
import type { Figure, Findings, Stat } from './figure.ts';
import { byClass, byTarget, mapFigures } from './map.ts';

const MOST_CROSSED = 30;

function truthFigures({ target }: Dataset, labels: readonly number[], clusters: number): Figure[] {
  const truth = target && byClass(target.y);
  if (!truth || Math.max(truth.legend.length, clusters) > MOST_CROSSED) return [];
  const counts = truth.legend.map(() => new Array<number>(clusters).fill(0));
  for (const [row, group] of truth.groups.entries()) if (group !== undefined) counts[group][labels[row]]++;
  const cells = counts.map((row) =>
    row.map((rows) => (rows > 0 ? { text: String(rows), heat: rows / row.reduce((a, b) => a + b) } : undefined)),
  );
  return [
    {
      title: 'Clusters and known classes',
      caption: 'The clustering did not see the classes. Where the two agree, each row has one strong cell.',
      chart: {
        kind: 'heat-map',
        rows: truth.legend,
        columns: counts[0].map((_, k) => String(k)),
        cells,
        xLabel: 'Cluster',
        yLabel: target.name,
      },
    },
  ];
}

function agreementStats({ target }: Dataset, labels: readonly number[]): Stat[] {
  if (!target) return [];
  const [truth, found] = [
    target.y.filter((label) => label !== null),
    labels.filter((_, row) => target.y[row] !== null),
  ];
  return Object.entries({ ARI: adjustedRandIndex, NMI: normalizedMutualInformation }).map(([name, measure]) => ({
    name,
    value: formatScore('ari', measure(truth, found)),
    remark: `against “${target.name}”`,
  }));
}

export function clusteringFindings(
  { method, clusters, labels, reasons }: Omit<TableClustering, 'model' | 'chosen'>,
  dataset: Dataset,
  map: PipelineModel | undefined,
): Findings {
  const sizes = new Array<number>(clusters).fill(0);
  for (const label of labels) sizes[label]++;
  const legend = sizes.map((_, k) => `Cluster ${k}`);
  return {
    headline: `${clusters} clusters by ${describeMethod(method).name}`,
    summary: reasons.join(' ') || describeMethod(method).summary,
    stats: [
      { name: 'Clusters', value: String(clusters), remark: method },
      { name: 'Rows', value: labels.length.toLocaleString('en') },
      { name: 'Largest cluster', value: percent(Math.max(...sizes) / labels.length) },
      ...agreementStats(dataset, labels),
    ],
    figures: [
      ...mapFigures(map, {
        title: 'Embedding',
        caption: 'The rows in two dimensions, by cluster. Clusters that overlap here may lie apart in the others.',
        legend,
        groups: [...labels],
      }),
      ...truthFigures(dataset, labels, clusters),
      {
        title: 'Cluster sizes',
        caption: 'Rows in each cluster.',
        chart: {
          kind: 'ranking',
          entries: sizes.map((value, group) => ({
            name: legend[group],
            value,
            text: value.toLocaleString('en'),
            group,
          })),
        },
      },
    ],
  };
}

export function embeddingFindings(map: PipelineModel, { target, rowCount, features }: Dataset): Findings {
  const { name, summary } = describeMethod(map.method);
  const components = map.model.embedding?.columns ?? 0;
  const caption = `The first ${components > 1 ? 'two components' : 'component'} of each row${target ? `, by “${target.name}”, which the embedding did not see` : ''}.`;
  return {
    headline: `${name} in ${count(components, 'dimension')}`,
    summary,
    stats: Object.entries({ Rows: rowCount, Features: features.length, Components: components }).map(
      ([name, value]) => ({ name, value: value.toLocaleString('en') }),
    ),
    figures: mapFigures(map, { title: 'Embedding', caption, ...(target && byTarget(target)) }),
  };
}
