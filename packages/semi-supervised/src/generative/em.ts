// The EM loop of Nigam, McCallum and Mitchell (2006), for any family of component densities.
import { groupIndices, range, sum, TwinfoldError } from '@twinfold/core';
import { type FitContext, type LabelledRows, UNLABELLED } from '@twinfold/estimator';
import { DenseMatrix, multiply } from '@twinfold/linalg';
import { munkres } from 'munkres';
import { unlabelledRows } from '../core/classes.ts';
import { normaliseLogs } from '../core/probabilities.ts';
import { keepGivenLabels } from '../core/transduce.ts';
import { classPosteriors, type Mixture } from './mixture.ts';
import type { EmOptions } from './options.ts';

export interface Family<Components> {
  /** The M step. `weights` is components × rows, and `masses` its row sums. `penalty` is the components' log prior. */
  estimate(
    weights: DenseMatrix,
    masses: Float64Array,
    previous?: Components,
  ): Promise<{ components: Components; penalty: number }>;
  /** Training rows × components. */
  logDensities(components: Components): Promise<DenseMatrix>;
  /** Deals some rows out among `count` components. */
  split(rows: Int32Array, count: number): Promise<ArrayLike<number>>;
}

/** A mixture, with log(prior × density) on the training rows, and its log prior. */
interface Estimate<Components> {
  mixture: Mixture<Components>;
  joint: DenseMatrix;
  penalty: number;
}

class Em<Components> {
  readonly #data: LabelledRows;
  readonly #family: Family<Components>;
  readonly #options: EmOptions;
  readonly #context: FitContext;
  readonly #owners: Int32Array;

  constructor(
    data: LabelledRows,
    family: Family<Components>,
    owners: Int32Array,
    options: EmOptions,
    context: FitContext,
  ) {
    this.#data = data;
    this.#family = family;
    this.#owners = owners;
    this.#options = options;
    this.#context = context;
  }

  #weightOf(row: number): number {
    return this.#data.codes[row] === UNLABELLED ? this.#options.unlabeledWeight : 1;
  }

  /** One M step on rows that each belong to one component, or to none (−1). */
  start(assigned: Int32Array): Promise<Estimate<Components>> {
    return this.maximise(
      DenseMatrix.fromFunction(assigned.length, this.#owners.length, (i, j) => Number(assigned[i] === j)),
    );
  }

  async maximise(responsibilities: DenseMatrix, previous?: Estimate<Components>): Promise<Estimate<Components>> {
    const { smoothing } = this.#options;
    const owners = this.#owners;
    const weights = responsibilities
      .scaleRows(Float64Array.from(this.#data.codes, (_, row) => this.#weightOf(row)))
      .transpose();
    const masses = Float64Array.from(owners, (_, j) => sum(weights.row(j)));
    const members = groupIndices(owners, this.#data.classes.length);
    const classMasses = members.map((own) => sum(Array.from(own, (j) => masses[j])));
    const logShares = classMasses.map((mass) =>
      Math.log((smoothing + mass) / (smoothing * members.length + sum(masses))),
    );
    const logWithin = masses.map((mass, j) =>
      Math.log((smoothing + mass) / (smoothing * members[owners[j]].length + classMasses[owners[j]])),
    );
    const logPriors = logWithin.map((within, j) => within + logShares[owners[j]]);
    const { components, penalty } = await this.#family.estimate(weights, masses, previous?.mixture.components);
    const joint = await this.#family.logDensities(components);
    for (let at = 0; at < joint.data.length; at++) joint.data[at] += logPriors[at % owners.length];
    await this.#context.monitor.checkpoint();
    return {
      mixture: { owners, logPriors, components },
      joint,
      penalty: smoothing * (sum(logShares) + sum(logWithin) + penalty),
    };
  }

  /** The E step at inverse temperature `beta`; at 1, `objective` is the penalised log likelihood. */
  expect({ joint, penalty }: Estimate<Components>, beta = 1): { responsibilities: DenseMatrix; objective: number } {
    const { codes } = this.#data;
    const allowed = (i: number, j: number): boolean => codes[i] === UNLABELLED || codes[i] === this.#owners[j];
    const responsibilities = DenseMatrix.fromFunction(joint.rows, joint.columns, (i, j) =>
      allowed(i, j) ? beta * joint.get(i, j) : -Infinity,
    );
    return {
      responsibilities,
      objective: penalty + sum(normaliseLogs(responsibilities).map((logTotal, row) => logTotal * this.#weightOf(row))),
    };
  }

  async climb(
    start: Estimate<Components>,
  ): Promise<Estimate<Components> & { responsibilities: DenseMatrix; objective: number }> {
    const { tolerance, maxIterations } = this.#options;
    let current = { ...start, ...this.expect(start) };
    let [iterations, converged] = [0, false];
    for (; iterations < maxIterations && !converged; iterations++) {
      const next = await this.maximise(current.responsibilities, current);
      const before = current.objective;
      current = { ...next, ...this.expect(next) };
      converged = current.objective - before <= tolerance * start.joint.rows;
    }
    this.#context.report.record({ converged, iterations }, 'EM');
    return current;
  }

  /** Annealing may end with the components swapped; `rematch` gives each the class that plain EM gives its rows. */
  async anneal(start: Estimate<Components>): Promise<Estimate<Components>> {
    const { annealStart, annealRate, rematch } = this.#options;
    const { codes, classes } = this.#data;
    let current = start;
    for (let beta = annealStart; beta < 1; beta *= annealRate)
      current = await this.maximise(this.expect(current, beta).responsibilities, current);
    if (current === start || !rematch || this.#owners.length > classes.length) return current;
    const unlabelled = unlabelledRows(codes);
    const plain = (await this.climb(start)).responsibilities.selectRows(unlabelled);
    const { responsibilities } = this.expect(current);
    const overlaps = multiply(plain.transpose(), responsibilities.selectRows(unlabelled)).to2DArray();
    const partners = new Map(munkres(overlaps.map((row) => row.map((overlap) => -overlap))));
    for (const row of unlabelled)
      responsibilities
        .row(row)
        .set(responsibilities.row(row).map((_, code, shares) => shares[partners.get(code) ?? code]));
    return this.maximise(responsibilities, current);
  }
}

/** Each component's class. */
function ownersOf({ componentsPerClass }: EmOptions, { classes, X }: LabelledRows): Int32Array {
  const counts = typeof componentsPerClass === 'number' ? classes.map(() => componentsPerClass) : componentsPerClass;
  if (counts.length !== classes.length || counts.some((count) => count > X.rows)) {
    throw new TwinfoldError(
      'invalid-option',
      `componentsPerClass needs a count of at most ${X.rows} for each of the ${classes.length} classes.`,
    );
  }
  return Int32Array.from(counts.flatMap((count, code) => Array<number>(count).fill(code)));
}

function givenStart(init: readonly (number | null)[], owners: Int32Array, { codes }: LabelledRows): Int32Array {
  if (init.length !== codes.length)
    throw new TwinfoldError('invalid-option', `init has ${init.length} entries for ${codes.length} rows.`);
  const wrong = init.findIndex((component) => component !== null && component >= owners.length);
  if (wrong >= 0)
    throw new TwinfoldError(
      'invalid-option',
      `init gives row ${wrong} the component ${init[wrong]}, but they are 0 … ${owners.length - 1}.`,
    );
  return Int32Array.from(init, (component) => component ?? -1);
}

export async function fitMixture<Components>(
  data: LabelledRows,
  family: Family<Components>,
  options: EmOptions,
  context: FitContext,
): Promise<{
  mixture: Mixture<Components>;
  labels: Int32Array;
  trainingScores: DenseMatrix;
  details: { objective: number };
}> {
  const { codes, classes } = data;
  const owners = ownersOf(options, data);
  let assigned = options.init ? givenStart(options.init, owners, data) : codes;
  if (!options.init && owners.length > classes.length) {
    // Components that start equal stay equal, so a fit with one per class is split among them.
    const { labels } = await fitMixture(data, family, { ...options, componentsPerClass: 1 }, context);
    const counted = labels.map((label, row) =>
      codes[row] === UNLABELLED && options.unlabeledWeight === 0 ? -1 : label,
    );
    assigned = counted.slice();
    for (const [code, rows] of groupIndices(counted, classes.length).entries()) {
      const count = Math.min(rows.length, owners.lastIndexOf(code) + 1 - owners.indexOf(code));
      const parts = count > 1 ? await family.split(rows, count) : new Int32Array(rows.length);
      for (const k of range(rows.length)) assigned[rows[k]] = owners.indexOf(code) + parts[k];
    }
  }
  const em = new Em(data, family, owners, options, context);
  const { mixture, joint, objective } = await em.climb(await em.anneal(await em.start(assigned)));
  const trainingScores = classPosteriors(joint, owners);
  const labels = keepGivenLabels(codes, trainingScores);
  return { mixture, labels, trainingScores, details: { objective } };
}
