import type { Steps } from '@twinfold/core';
import { simd } from '@twinfold/linalg/simd';
import type { Iterate } from './iterate.ts';

/**
 * Greedy coordinate descent on an explicit Q: Peng, Chen and Kong, "A clipping dual coordinate descent algorithm for
 * solving support vector machines", 2014. It stops on the projected gradient: the usual test on g²/Qᵢᵢ lets a large
 * violation pass when Q is badly scaled. Returns the KKT violation.
 */
export function* clipDcd(point: Iterate, tolerance: number, maxVisits: number): Steps<number> {
  const { size } = point.problem;
  const operands = [point.variables.byteOffset, point.rows.byteOffset, size, point.state.byteOffset] as const;
  for (;;) {
    const violation = point.refresh();
    if (violation <= tolerance || point.visits >= maxVisits) return violation;
    for (let settled = false; !settled && point.visits < maxVisits; yield) {
      const limit = Math.min(maxVisits - point.visits, Math.ceil(2e6 / size));
      const steps = simd().stepGreedily(...operands, tolerance, limit);
      point.visits += Math.max(1, steps);
      settled = steps < limit;
    }
  }
}
