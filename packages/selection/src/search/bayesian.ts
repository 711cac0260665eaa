import { argMax, Random } from '@twinfold/core';
import { metrics } from '../metrics/named.ts';
import { thinSplit } from '../splits.ts';
import type { Candidate } from './space.ts';
import { expectedImprovement } from './surrogate.ts';
import { rankTrials, runTrials, type Trial, type TrialPlan } from './trials.ts';

const SEEDS = 5;
const PATIENCE = 20;
const PROPOSALS = 1000;

/** A numeric option, and its range as 0 … 1. */
interface Axis {
  name: string;
  toUnit(value: number): number;
  fromUnit(unit: number): number;
}

/**
 * The two-stage search of Qu, Guo, De Leone, Huang and Li (2025): the grid on half the rows, then Bayesian optimisation
 * around its five best points, until 20 trials bring no gain. Both stages use the same folds, so that their scores compare.
 */
export async function refine(
  candidates: readonly Candidate[],
  plan: TrialPlan,
  mostTrials: number,
  seed: number,
): Promise<Trial[]> {
  const { metric, monitor, deadline = Infinity } = plan;
  const halved = {
    ...plan,
    splits: plan.splits.map((split) => thinSplit(split, Math.max(50, split.train.length >> 1), Infinity, seed)),
  };
  const trials = await runTrials(candidates, { ...halved, monitor: monitor.part(0, 0.6) });

  const [{ method, options: base }] = trials;
  // The optimisation moves only numbers, so it stays with the leader's method and its other options.
  const akin = (other: Candidate): boolean =>
    other.method === method &&
    Object.keys({ ...base, ...other.options }).every((name) =>
      typeof base[name] === 'number'
        ? typeof other.options[name] === 'number'
        : JSON.stringify(base[name]) === JSON.stringify(other.options[name]),
    );
  const scored = (): Trial[] => rankTrials(trials, metric).filter((trial) => akin(trial) && !Number.isNaN(trial.mean));
  const axes =
    scored().length > 0
      ? Object.keys(base).flatMap((name) => axisOf(name, candidates.filter(akin), scored().slice(0, SEEDS)))
      : [];
  const pointOf = ({ options }: Candidate): number[] => axes.map(({ name, toUnit }) => toUnit(options[name] as number));
  const random = new Random(seed);
  for (
    let count = 0, idle = 0;
    axes.length > 0 && count < mostTrials && idle < PATIENCE && Date.now() <= deadline;
    count++
  ) {
    const known = scored().filter((trial) => pointOf(trial).every((unit) => unit > -1e-9 && unit < 1 + 1e-9));
    const gain = expectedImprovement(
      known.map(pointOf),
      known.map(({ mean }) => (metrics[metric].loss ? -mean : mean)),
    );
    const tried = new Set(trials.filter(akin).map((trial) => String(pointOf(trial))));
    const proposals = Array.from({ length: PROPOSALS }, () => ({
      method,
      options: { ...base, ...Object.fromEntries(axes.map(({ name, fromUnit }) => [name, fromUnit(random.uniform())])) },
    })).filter((proposal) => !tried.has(String(pointOf(proposal))));
    if (proposals.length === 0) break;
    const progress = 0.95 - (0.35 * PATIENCE) / (PATIENCE + count);
    const [trial] = await runTrials([proposals[argMax(proposals.map((proposal) => gain(pointOf(proposal))))]], {
      ...halved,
      monitor: monitor.part(progress, progress),
    });
    trials.push(trial);
    idle = scored()[0] === trial ? 0 : idle + 1;
  }

  const [winner, ...rest] = rankTrials(trials, metric).map((trial) => ({ ...trial, predictions: undefined }));
  return [
    ...(await runTrials([{ method, options: winner.options }], { ...plan, monitor: monitor.part(0.95, 1) })),
    ...rest,
  ];
}

/** The leaders' range, widened by one step of the grid; logarithmic if the grid spans a factor of 16 or more. */
function axisOf(name: string, grid: readonly Candidate[], leaders: readonly Candidate[]): Axis[] {
  const valuesOf = (list: readonly Candidate[]): number[] =>
    [...new Set(list.map(({ options }) => options[name] as number))].sort((a, b) => a - b);
  const values = valuesOf(grid);
  if (typeof values[0] !== 'number' || values.length < 2) return [];
  const logarithmic = values[0] > 0 && values[values.length - 1] > 15 * values[0];
  const [warp, unwarp] = logarithmic ? [Math.log, Math.exp] : [Number, Number];
  const steps = values.map((value) => warp(value));
  const chosen = valuesOf(leaders).map((value) => values.indexOf(value));
  // Past its ends only a logarithmic grid can be continued without leaving the option's range.
  const beyond = (end: number, inner: number): number => (logarithmic ? 2 * steps[end] - steps[inner] : steps[end]);
  const low = steps[chosen[0] - 1] ?? beyond(0, 1);
  const high = steps[chosen[chosen.length - 1] + 1] ?? beyond(steps.length - 1, steps.length - 2);
  const tidy = values.every(Number.isInteger)
    ? (value: number) => Math.max(Math.min(1, values[0]), Math.round(value))
    : (value: number) => Number(value.toPrecision(3));
  return [
    {
      name,
      toUnit: (value) => (warp(value) - low) / (high - low),
      fromUnit: (unit) => tidy(unwarp(low + unit * (high - low))),
    },
  ];
}
