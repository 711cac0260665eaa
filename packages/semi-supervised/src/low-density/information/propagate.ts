import { pick } from '@twinfold/core';
import type { FitContext, LabelledRows } from '@twinfold/estimator';
import { connectedComponents } from '@twinfold/graphs';
import { CsrMatrix, concatenate, DenseMatrix, filled } from '@twinfold/linalg';
import { labelledRows } from '../../core/classes.ts';
import { sigmoid, softmaxRows } from '../../core/probabilities.ts';
import type { Regions } from './regions.ts';

interface Settings {
  lambda: number;
  clamp: boolean;
  tolerance: number;
  maxIterations: number;
}

export interface Propagated {
  /** Rows × classes. */
  distributions: DenseMatrix;
  /** Regions × classes: the logarithm of the members' mean distribution. */
  regionLogs: DenseMatrix;
  objective: number;
}

const safeLog = (share: number): number => Math.log(Math.max(share, 1e-300));

/** Alternates between the regions' arithmetic means and the rows' geometric means; neither step raises the objective. */
export async function propagate(
  { codes, classes }: LabelledRows,
  { members, weights }: Regions,
  { lambda, clamp, tolerance, maxIterations }: Settings,
  { monitor, report }: FitContext,
): Promise<Propagated> {
  const [n, classCount] = [codes.length, classes.length];
  const labelled = labelledRows(codes);
  const masses = members.combineRows(weights);
  const belonging = members
    .scaleRows(weights)
    .transpose()
    .scaleRows(masses.map((mass) => 1 / mass));
  const regionLogs = new DenseMatrix(members.rows, classCount);
  const averageRegions = (distributions: DenseMatrix): void => {
    members.multiplyInto(distributions, regionLogs.data);
    for (let at = 0; at < regionLogs.data.length; at++) regionLogs.data[at] = safeLog(regionLogs.data[at]);
  };

  let current = new DenseMatrix(n, classCount, filled(n * classCount, 1 / classCount));
  let next = new DenseMatrix(n, classCount);
  let [iterations, change] = [0, Infinity];
  averageRegions(current);
  for (; change > tolerance && iterations < maxIterations; iterations++) {
    belonging.multiplyInto(regionLogs, next.data);
    softmaxRows(next);
    for (const i of labelled)
      pullToLabel(next.row(i), codes[i], clamp ? Infinity : 1 / (labelled.length * lambda * masses[i]));
    change = 0;
    for (let at = 0; at < next.data.length; at++) change = Math.max(change, Math.abs(next.data[at] - current.data[at]));
    [current, next] = [next, current];
    averageRegions(current);
    await monitor.checkpoint(Math.max(0, Math.min(1, Math.log(change) / Math.log(tolerance) || 0)));
  }
  report.record({ converged: change <= tolerance, iterations }, 'The propagation');
  const cutOff = countCutOff(members, labelled, masses);
  if (cutOff > 0)
    report.warn(
      `${cutOff} rows lie in no region or are cut off from every label, so the unlabelled ones among them keep equal class shares. More neighbors may connect them.`,
    );

  // The weighted divergences sum to Σ_i p_i·Q_i·log Q_i − Σ_R γ_R·Q_R·log Q_R.
  let information = 0;
  for (const [at, share] of current.data.entries())
    information += masses[Math.floor(at / classCount)] * share * safeLog(share);
  for (const [at, log] of regionLogs.data.entries())
    information -= weights[Math.floor(at / classCount)] * Math.exp(log) * log;
  const loss = labelled.reduce((total, i) => total - safeLog(current.get(i, codes[i])), 0) / labelled.length;
  return { distributions: current, regionLogs, objective: loss + lambda * information };
}

/** Replaces r by the Q that minimises −pull·log Q(code) + KL(Q ‖ r): its log odds solve z − z₀ = pull·(1 + e^(−z)). */
function pullToLabel(shares: Float64Array, code: number, pull: number): void {
  const own = Math.min(Math.max(shares[code], 1e-15), 1 - 1e-15);
  const start = Math.log(own / (1 - own));
  let z = pull === Infinity ? Infinity : start;
  for (let step = pull; step > 1e-12 * (1 + Math.abs(z)) && z < Infinity; z += step) {
    const decay = Math.exp(-z);
    step = (pull * (1 + decay) - (z - start)) / (1 + pull * decay);
  }
  shares[code] = 0;
  const others = shares.reduce((total, share) => total + share) || 1;
  for (let k = 0; k < shares.length; k++) shares[k] = (shares[k] / others) * sigmoid(-z);
  shares[code] = sigmoid(z);
}

function countCutOff(members: CsrMatrix, labelled: Int32Array, masses: Float64Array): number {
  const { columns: n, rowStarts, columnIndices } = members;
  const firsts = members.rowIndices().map((region) => columnIndices[rowStarts[region]]);
  const from = concatenate(Int32Array, [firsts, columnIndices]);
  const to = concatenate(Int32Array, [columnIndices, firsts]);
  const { labels } = connectedComponents(CsrMatrix.fromEntries(n, n, from, to, filled(from.length, 1)));
  const reached = new Set(pick(labels, labelled));
  return labels.filter((component, i) => masses[i] === 0 || !reached.has(component)).length;
}
