import { indicesWhere, pick } from '@twinfold/core';
import { adjustedRandIndex, cluster, type Label, normalizedMutualInformation, randIndex } from 'twinfold';
import type { ClusterFlags } from '../commands/cluster.ts';
import { readDataset, warnOfLabelColumn } from '../io/input.ts';
import { readConstraints, withoutIds } from '../io/links.ts';
import { startSession } from '../io/session.ts';
import { checkTableOutputs, writeTableResult } from '../io/table-result.ts';
import { formatOptions } from '../print/assessment.ts';
import { writeReport } from '../report/write.ts';

function agreement(truth: (Label | null)[], labels: readonly number[]): { ari: number; nmi: number; rand: number } {
  const known = indicesWhere(truth, (label) => label !== null);
  const pair = [pick(truth, known) as Label[], pick(labels, known)] as const;
  return { ari: adjustedRandIndex(...pair), nmi: normalizedMutualInformation(...pair), rand: randIndex(...pair) };
}

export async function runCluster(file: string, flags: ClusterFlags): Promise<void> {
  const session = startSession(flags);
  checkTableOutputs(flags, [file, flags.constraints]);
  const { table, dataset } = await readDataset(file, withoutIds(flags), session, {
    target: flags.truth ?? null,
    task: 'classification',
    keepCells: true,
  });
  warnOfLabelColumn(dataset, session);
  const side = flags.constraints === undefined ? {} : await readConstraints(flags.constraints, table, flags, session);
  const { signal, onProgress } = session;
  const { model, labels, method, clusters, chosen, reasons } = await cluster(
    { ...dataset, side },
    {
      ...flags,
      options: flags.set,
      signal,
      onProgress,
    },
  );

  const sizes = Array.from({ length: clusters }, (_, k) => labels.filter((label) => label === k).length);
  for (const reason of reasons) session.note(reason);
  session.note(
    `Fitted ${`${method} ${formatOptions({ ...chosen, ...flags.set })}`.trim()}: ${clusters} clusters of ${sizes.join(', ')} rows.`,
  );
  for (const warning of model.report.warnings) session.warn(warning);
  const metrics = dataset.target && agreement(dataset.target.y, labels);
  if (metrics)
    session.note(
      `Against "${dataset.target?.name}": ARI ${metrics.ari.toFixed(3)}, NMI ${metrics.nmi.toFixed(3)}, Rand index ${metrics.rand.toFixed(3)}.`,
    );
  await writeReport(flags, session, async ({ clusteringFindings }, mapOf) =>
    clusteringFindings({ method, clusters, labels, reasons }, dataset, await mapOf(dataset)),
  );
  await writeTableResult(flags, session, {
    table,
    model,
    columns: [{ name: 'cluster', cell: (row) => labels[row] }],
    json: () => ({
      method,
      clusters,
      options: { ...chosen, ...flags.set },
      sizes,
      metrics,
      report: model.report,
      labels,
    }),
  });
}
