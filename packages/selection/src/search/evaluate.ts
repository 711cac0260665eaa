import { FitCache, TwinfoldError } from '@twinfold/core';
import type { Predictions } from '../metrics/named.ts';
import type { Candidate } from './space.ts';
import type { FoldOutcome } from './trials.ts';

/**
 * Tries candidates in turn on one split. They share a cache that lives for this call alone, so that the outcomes do
 * not depend on what else a thread has run. A refusal is an outcome; a cancellation or a fault is not.
 */
export async function tryCandidates(
  candidates: readonly Candidate[],
  attempt: (
    candidate: Candidate,
    cache: FitCache | undefined,
  ) => Promise<{ predictions: Predictions; converged: boolean }>,
  deadline = Infinity,
): Promise<FoldOutcome[]> {
  const cache = candidates.length > 1 ? new FitCache() : undefined;
  const tryAll = async (): Promise<FoldOutcome[]> => {
    const outcomes: FoldOutcome[] = [];
    for (const candidate of candidates) {
      const start = performance.now();
      try {
        outcomes.push({ ...(await attempt(candidate, cache)), seconds: (performance.now() - start) / 1000 });
      } catch (error) {
        if (!(error instanceof TwinfoldError) || error.code === 'cancelled') throw error;
        outcomes.push({ failure: { code: error.code, message: error.message } });
      }
      if (Date.now() > deadline) break;
    }
    return outcomes;
  };
  return cache ? cache.during(tryAll) : tryAll();
}
