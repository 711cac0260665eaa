import { Monitor } from '@twinfold/core';
import type { Outcome, SolverSettings } from './solution.ts';

/** A convex function plus a piecewise linear concave one. A `Piece` (a sign or a flag per row) picks a tangent of the latter. */
export interface CccpProblem<Piece extends ArrayLike<number>, Solution> {
  start: Piece;
  /** Solves the convex problem on this piece. `previous` is the last round's answer, for a warm start. */
  solve(piece: Piece, previous: Solution | undefined): Solution | Promise<Solution>;
  /** The piece that a solution lies on, as a new list. */
  pieceAt(solution: Solution, current: Piece): Piece;
}

export interface CccpSolution<Piece, Solution> extends Outcome {
  solution: Solution;
  /** The piece on which `solution` was found. */
  piece: Piece;
}

/**
 * The concave-convex procedure: Yuille and Rangarajan, 2003. No round raises the objective. It stops, at a local minimum,
 * when a solution lies on the piece that it was found on, or after `maxIterations` solves (30).
 */
export async function solveCccp<Piece extends ArrayLike<number>, Solution>(
  problem: CccpProblem<Piece, Solution>,
  { maxIterations = 30, monitor = new Monitor() }: Omit<SolverSettings, 'tolerance'> = {},
): Promise<CccpSolution<Piece, Solution>> {
  let piece = problem.start;
  let solution: Solution | undefined;
  for (let iterations = 1; ; iterations++) {
    await monitor.checkpoint();
    solution = await problem.solve(piece, solution);
    const next = problem.pieceAt(solution, piece);
    const converged = sameEntries(next, piece);
    if (converged || iterations >= maxIterations) return { solution, piece, converged, iterations };
    piece = next;
  }
}

function sameEntries(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return a.length === b.length;
}
