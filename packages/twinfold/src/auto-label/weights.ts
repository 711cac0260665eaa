import { type Monitor, sum } from '@twinfold/core';
import { addScaled, DenseMatrix, dot } from '@twinfold/linalg';
import type { Candidate } from './candidate.ts';
import { fitSlope, softmax, usualSlope } from './probabilities.ts';

/** How candidates are judged. */
export interface Jury {
  /** The labelled rows whose label others could tell: not the only one of a class. */
  readonly judged: Int32Array;
  /** Their targets. */
  readonly Y: DenseMatrix;
  readonly numeric: boolean;
  /** How many candidates a blend may hold. */
  readonly most: number;
}

export interface Entry {
  readonly candidate: Candidate;
  /** Brings its scores to the sharpness that all share. */
  readonly gain: number;
  readonly heldOut: DenseMatrix;
  readonly losses: Float64Array;
  readonly total: number;
}

export interface Weighing {
  readonly weights: Float64Array;
  /** The blend's held-out scores, each row's from weights that never saw that row. */
  readonly heldOut: DenseMatrix;
}

/** The share of a candidate's loss that is taken on its raw scores. */
const RAW_SHARE = 0.2;
const SHARPNESS = 0.7;

function squaredErrors({ rows, columns, data }: DenseMatrix, Y: DenseMatrix): Float64Array {
  return new DenseMatrix(rows, columns, addScaled(data.slice(), Y.data, -1)).squaredRowNorms();
}

/**
 * Classes are judged mostly on calibrated probabilities. On raw scores alone, a ridge's shrunken but well-ordered
 * scores would lose to a graph's sharp and wrong ones, the more so the more classes there are.
 */
export function enter(candidate: Candidate, { judged, Y, numeric }: Jury): Entry {
  const heldOut = candidate.heldOut.selectRows(judged);
  const raw = squaredErrors(heldOut, Y);
  if (numeric) return { candidate, gain: 1, heldOut, losses: raw, total: sum(raw) };
  const slope = fitSlope(heldOut, Y);
  const losses = squaredErrors(softmax(heldOut, slope), Y).map(
    (loss, i) => (1 - RAW_SHARE) * loss + RAW_SHARE * raw[i],
  );
  return { candidate, gain: slope / usualSlope(Y.columns), heldOut, losses, total: sum(losses) };
}

/** Added to a mean loss, so that no candidate wins everything by a lucky zero. */
export function lossFloor({ Y, numeric }: Jury): number {
  const means = Y.columnMeans();
  return numeric ? 1e-12 + 0.004 * (dot(Y.data, Y.data) / Y.rows - dot(means, means)) : 0.02;
}

/** The softmax of ln prior − 0.7·m^0.75·ln(mean loss + floor) over the best entries, on the m judged rows but `without`. */
function weightsOf(entries: readonly Entry[], jury: Jury, floor: number, without = -1): Float64Array {
  const count = Math.max(1, jury.judged.length - Number(without >= 0));
  const merits = Float64Array.from(entries, ({ candidate, losses, total }) => {
    const loss = Math.max(0, total - (losses[without] ?? 0)) / count;
    return Math.log(candidate.prior) - SHARPNESS * count ** 0.75 * Math.log(loss + floor);
  });
  const best = merits.slice().sort().slice(-jury.most);
  const weights = merits.map((merit) => (merit >= best[0] - 1e-9 ? Math.exp(merit - best[best.length - 1]) : 0));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

async function weigh(entries: readonly Entry[], jury: Jury, monitor: Monitor): Promise<Weighing> {
  const floor = lossFloor(jury);
  const heldOut = new DenseMatrix(jury.Y.rows, jury.Y.columns);
  for (let i = 0; i < heldOut.rows; i++) {
    for (const [c, weight] of weightsOf(entries, jury, floor, i).entries())
      if (weight > 0) addScaled(heldOut.row(i), entries[c].heldOut.row(i), weight * entries[c].gain);
    await monitor.checkpoint();
  }
  return { weights: weightsOf(entries, jury, floor), heldOut };
}

const isSupervised = ({ candidate }: Entry): boolean =>
  candidate.family === 'base' && candidate.view.name === 'standard';

export interface Verdict extends Weighing {
  /** The held-out scores of ordinary supervised models, blended likewise. */
  readonly supervised: DenseMatrix;
  readonly beatsSupervised: boolean;
}

/** Weighs the entries. Unless they beat the supervised ones among them, those get half of the weight. */
export async function judge(entries: readonly Entry[], jury: Jury, monitor: Monitor): Promise<Verdict> {
  const { Y, numeric } = jury;
  if (Y.rows === 0) return { weights: blindWeights(entries), heldOut: Y, supervised: Y, beatsSupervised: false };
  const plain = entries.filter(isSupervised);
  const [all, own] = [await weigh(entries, jury, monitor), await weigh(plain, jury, monitor)];
  const lossOf = ({ heldOut }: Weighing): number =>
    sum(squaredErrors(numeric ? heldOut : softmax(heldOut, usualSlope(Y.columns)), Y));
  if (lossOf(all) < lossOf(own)) return { ...all, supervised: own.heldOut, beatsSupervised: true };
  return {
    weights: all.weights.map((weight, c) => (weight + (own.weights[plain.indexOf(entries[c])] ?? 0)) / 2),
    heldOut: new DenseMatrix(
      Y.rows,
      Y.columns,
      all.heldOut.data.map((score, at) => (score + own.heldOut.data[at]) / 2),
    ),
    supervised: own.heldOut,
    beatsSupervised: false,
  };
}

/** With one label per class nothing can be judged: half goes to label spreading, and half to the supervised models. */
function blindWeights(entries: readonly Entry[]): Float64Array {
  const spreading = Float64Array.from(entries, ({ candidate }) =>
    candidate.family === 'spreading' ? candidate.prior : 0,
  );
  const plain = Float64Array.from(entries, (entry) => Number(isSupervised(entry)));
  const [spread, count] = [sum(spreading), sum(plain)];
  return plain.map((own, c) => (spread > 0 ? (own / count + spreading[c] / spread) / 2 : own / count));
}
