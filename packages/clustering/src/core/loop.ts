import { groupIndices } from '@twinfold/core';
import type { FitContext } from '@twinfold/estimator';
import type { AnyMatrix } from '@twinfold/linalg';
import { findStart, type StartDetails } from '../starts/start.ts';
import type { ClusterOptions } from './options.ts';

export interface LoopDetails extends StartDetails {
  /** The labels stopped changing, repeated earlier ones, ran out of passes, or left a cluster without rows. */
  stopReason: 'settled' | 'cycle' | 'cap' | 'empty';
  iterations: number;
}

/** What a method gives the loop. A `Part` is the model of one cluster. */
export interface Alternation<Part> {
  /** It must depend on the cluster's rows alone: a cluster that keeps its rows is not fitted again. */
  refit(members: Int32Array, cluster: number): Part | Promise<Part>;
  /** The nearest cluster of each training row; ties go to the lower. */
  assign(parts: Part[]): Int32Array | Promise<Int32Array>;
}

export interface Clustering<Part> {
  parts: Part[];
  labels: Int32Array;
  details: LoopDetails;
}

/** The share of the progress that the start takes. */
export const START_SHARE = 0.3;

/** From the start, refits every cluster and reassigns every row until the labels settle. */
export async function alternate<Part>(
  X: AnyMatrix,
  options: ClusterOptions,
  context: FitContext,
  method: Alternation<Part>,
): Promise<Clustering<Part>> {
  const { clusters, maxIterations } = options;
  const { monitor, report } = context;
  const start = await findStart(X, options, { ...context, monitor: monitor.part(0, START_SHARE, 'start') });
  let labels = start.initialLabels;
  let groups = groupIndices(labels, clusters);
  let parts: Part[] = [];
  const changed = new Uint8Array(clusters).fill(1);
  const seen = new Set([fingerprint(labels)]);
  let stopReason: LoopDetails['stopReason'] | undefined;
  let iterations = 0;
  while (!stopReason) {
    const fitted: Part[] = [];
    for (const [cluster, members] of groups.entries()) {
      fitted.push(changed[cluster] ? await method.refit(members, cluster) : parts[cluster]);
      await monitor.checkpoint(START_SHARE + ((1 - START_SHARE) * (iterations + cluster / clusters)) / maxIterations);
    }
    const next = await method.assign(fitted);
    groups = groupIndices(next, clusters);
    if (groups.some((members) => members.length === 0)) stopReason = 'empty';
    if (stopReason && iterations > 0) break;
    changed.fill(0);
    for (let i = 0; i < next.length; i++) if (next[i] !== labels[i]) changed[next[i]] = changed[labels[i]] = 1;
    [parts, labels] = [fitted, next];
    iterations++;
    const print = fingerprint(labels);
    if (!changed.includes(1)) stopReason ??= 'settled';
    if (seen.has(print)) stopReason ??= 'cycle';
    if (iterations >= maxIterations) stopReason ??= 'cap';
    seen.add(print);
  }
  report.record({ converged: stopReason !== 'cap', iterations }, 'The clustering');
  if (stopReason === 'cycle') report.warn('The labels went round in a cycle, so some rows have no settled cluster.');
  if (stopReason === 'empty') {
    report.warn(
      `A cluster lost all its rows, so the fit stopped early with ${new Set(labels).size} of ${clusters} clusters in use. Try fewer clusters, another init or other penalties.`,
    );
  }
  return { parts, labels, details: { ...start, stopReason, iterations } };
}

/** A 53-bit hash. */
function fingerprint(labels: Int32Array): number {
  let low = 1;
  let high = 2;
  for (let i = 0; i < labels.length; i++) {
    low = Math.imul(low ^ (low >>> 15) ^ labels[i], 0x9e3779b1) + 1;
    high = Math.imul(high ^ (high >>> 13) ^ labels[i], 0x85ebca6b) + 1;
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
