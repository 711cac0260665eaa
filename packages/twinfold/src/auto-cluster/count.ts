import type { Monitor } from '@twinfold/core';
import { silhouette } from '@twinfold/selection';
import { figure, type Trials } from './trials.ts';

const MOST_CLUSTERS = 10;
/** The silhouette from which groups count as round. */
const ROUND = 0.4;

/** The number of distinct shapes, if there clearly are some; else the number at which k-means has the widest silhouette. */
export async function chooseCount(trials: Trials, monitor: Monitor): Promise<{ clusters: number; reason: string }> {
  const most = Math.max(2, Math.min(MOST_CLUSTERS, trials.distinctRows, trials.X.rows >> 1));
  let thin = { clusters: 0, gap: 0 };
  let round = { clusters: 2, width: -1 };
  // Downwards, since the eigenvectors for many clusters serve for fewer.
  for (let clusters = most; clusters >= 2; clusters--) {
    const step = monitor.part((most - clusters) / (most - 1), (most - clusters + 1) / (most - 1));
    const cut = await trials.tangentCut(clusters, step);
    // Round groups are left to the silhouette, which also counts those that touch.
    if (cut?.clear && cut.gap > thin.gap && silhouette(trials.X, cut.labels) < ROUND) thin = { clusters, gap: cut.gap };
    const { labels } = await trials.probe({ clusters }, step);
    const width = new Set(labels).size > 1 ? silhouette(trials.X, labels) : 0;
    if (width >= round.width) round = { clusters, width };
  }
  if (thin.clusters > 0) {
    const reason = `Chose ${thin.clusters} clusters: the rows lie on distinct shapes, which part most clearly into that many.`;
    return { clusters: thin.clusters, reason };
  }
  const doubt = round.width < 0.25 ? ' That is weak, so the rows may have no clear groups.' : '';
  return {
    clusters: round.clusters,
    reason: `Chose ${round.clusters} clusters: from 2 to ${most}, k-means has its widest silhouette there (${figure(round.width)}).${doubt}`,
  };
}
