import type { Monitor } from '@twinfold/core';
import type { ClusterModel } from '@twinfold/estimator';
import { adjustedRandIndex, gaussianScore } from '@twinfold/selection';
import { curvedSettings, settingsOf, suitable } from './candidates.ts';
import { type Candidate, figure, MOST_COLUMNS, type TangentCut, type Trials, UNLINKED_GAP } from './trials.ts';

export interface Choice extends Candidate {
  readonly model: ClusterModel;
  readonly reasons: string[];
}

type Fitted = Omit<Choice, 'reasons'>;

async function fitAll(trials: Trials, candidates: Candidate[], shared: object, monitor: Monitor): Promise<Fitted[]> {
  const fits: Fitted[] = [];
  for (const [done, { method, options }] of candidates.entries()) {
    const candidate = { method, options: { ...shared, ...options } };
    fits.push({
      ...candidate,
      model: await trials.fit(candidate, monitor.part(done / candidates.length, (done + 1) / candidates.length)),
    });
  }
  return fits;
}

/** The first with the highest score, among those that use the most clusters. */
function best(fits: Fitted[], score: (labels: readonly number[]) => number): Fitted & { score: number } {
  return fits
    .map((fit) => ({ ...fit, used: new Set(fit.model.labels).size, score: score(fit.model.labels) }))
    .reduce((kept, fit) => ((fit.used - kept.used || fit.score - kept.score) > 1e-9 ? fit : kept));
}

/** Chooses whichever of method, start and penalties the caller left open. */
export async function search(
  trials: Trials,
  method: string | undefined,
  clusters: number,
  monitor: Monitor,
): Promise<Choice> {
  const { X, given } = trials;
  if (X.columns > MOST_COLUMNS) {
    const [fit] = await fitAll(
      trials,
      [{ method: method ?? suitable(given, ['kmeans'])[0], options: {} }],
      { clusters },
      monitor,
    );
    return {
      ...fit,
      reasons: [`With ${X.columns} columns, fits cannot be compared without labels, so the defaults were kept.`],
    };
  }
  const cut = await trials.tangentCut(clusters, monitor.part(0, 0.3));
  const rest = monitor.part(0.3, 1);
  if (cut && (cut.clear || given.init === 'tangent')) return followShapes(trials, method, clusters, cut, rest);

  const starts = 'init' in given ? [{}] : ['kmeans', 'nng', ...(cut ? ['tangent'] : [])].map((init) => ({ init }));
  // Flats are tried only where the rows are thin: on ordinary tables they score well and cluster badly.
  const methods = method
    ? [method]
    : suitable(given, ['kmeans', 'tbsvc', ...(cut && cut.thickness <= 0.15 ? ['kfc', 'mfpc'] : [])]);
  const candidates = methods.flatMap((id) =>
    starts.flatMap((start) =>
      settingsOf(id, trials, clusters).map(({ options }) => ({ method: id, options: { ...start, ...options } })),
    ),
  );
  const fits = await fitAll(trials, candidates, { clusters }, rest);
  const winner = best(fits, (labels) => gaussianScore(X, labels));
  const reasons = cut
    ? [
        `The rows do not clearly lie on distinct shapes (${evidence(cut)}). If you expect shapes that cross, set init to tangent.`,
      ]
    : [];
  if (fits.length > 1) reasons.push(likeliest(fits, winner.score));
  return { ...winner, reasons };
}

/** From the tangent start: flats if they explain the shapes, else whatever keeps the shapes best. */
async function followShapes(
  trials: Trials,
  method: string | undefined,
  clusters: number,
  cut: TangentCut,
  monitor: Monitor,
): Promise<Choice> {
  const { X, given } = trials;
  const shared = { clusters, init: 'tangent' };
  const reasons = [
    cut.clear
      ? `The rows lie on distinct shapes (${evidence(cut)}), so the start follows their tangents.`
      : `The tangent start is not clear-cut (${evidence(cut)}).`,
  ];
  const methods = method ? [method] : suitable(given, ['kmeans', 'kfc', 'mfpc']);
  const candidates = methods.flatMap((id) =>
    settingsOf(id, trials, clusters).slice(0, id === 'mfpc' && !method ? 1 : undefined),
  );
  const fits = await fitAll(trials, candidates, shared, monitor.part(0, 0.6));
  const agreement = (labels: readonly number[]): number => adjustedRandIndex(cut.labels, labels);
  // Shapes that cross are often mislabelled near the crossing; shapes that do not touch are not.
  const faithful = fits.filter(({ model }) => agreement(model.labels) >= (cut.gap >= UNLINKED_GAP ? 0.8 : 0.5));
  if (faithful.length > 0) {
    const winner = best(faithful, (labels) => gaussianScore(X, labels));
    // Flats must explain the rows as well as the start does, and clearly better if they move many of them.
    const gain = winner.score - gaussianScore(X, cut.labels);
    if (gain >= (agreement(winner.model.labels) >= 0.8 ? -0.02 : 0.05)) {
      return { ...winner, reasons: fits.length > 1 ? [...reasons, likeliest(fits, winner.score)] : reasons };
    }
  }
  if (!('kernel' in given || 'gamma' in given)) {
    const curved = curvedSettings(method ?? suitable(given, ['mfpc'])[0], trials);
    fits.push(...(await fitAll(trials, curved, shared, monitor.part(0.6, 1))));
  }
  const winner = best(fits, agreement);
  if (fits.length > 1)
    reasons.push(
      `Of ${fits.length} fits, this one keeps those shapes best (ARI ${figure(winner.score)} with the start).`,
    );
  return { ...winner, reasons };
}

/** A gap from 5 and a thickness up to 0.15 are clear. */
const evidence = ({ gap, thickness }: TangentCut): string =>
  `spectral gap ${figure(gap)}, thickness ${figure(Math.round(1000 * thickness) / 1000)}`;

const likeliest = (fits: Fitted[], score: number): string =>
  `Of ${fits.length} fits of ${[...new Set(fits.map(({ method }) => method))].join(', ')}, this one has the best Gaussian score (${figure(score)}).`;
