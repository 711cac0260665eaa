import { type BinaryClass, BinaryProblem, type WholeProblem } from '@twinfold/estimator';

/** The class code of a side that is not "the rest". */
export function codeOf({ whole, rows }: BinaryProblem, { members }: BinaryClass): number {
  return whole.codes[rows[members[0]]];
}

/** The same two sides in a changed training set, which needs a cache of its own. */
export function restate(
  problem: BinaryProblem,
  changes: Partial<WholeProblem> & Pick<WholeProblem, 'cache'>,
): BinaryProblem {
  const negative = problem.againstRest ? undefined : codeOf(problem, problem.negative);
  return new BinaryProblem({ ...problem.whole, ...changes }, codeOf(problem, problem.positive), negative);
}

/** The sides whose planes a model reads. */
export function sidesToFit({ positive, negative, againstRest }: BinaryProblem): BinaryClass[] {
  return againstRest ? [positive] : [positive, negative];
}
