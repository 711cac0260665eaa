import { argMax, FitCache, pick, Random } from '@twinfold/core';
import {
  type BinaryProblem,
  evaluateExpansion,
  type FitContext,
  type KernelFunction,
  ReportBuilder,
} from '@twinfold/estimator';
import { joinFunctions } from '@twinfold/estimator/internal';
import { restate } from '../core/classes.ts';
import { TwinDesign } from '../core/design.ts';
import { hingePlane } from '../core/hinge-plane.ts';
import { type Distance, scaledPlane } from '../core/planes.ts';

/** Each row's fold, with each class dealt out evenly. A class's only row is in none, so that every fold trains on both. */
function dealFolds({ positive, negative, rows }: BinaryProblem, folds: number, seed: number): Int32Array {
  const random = new Random(seed);
  const foldOf = new Int32Array(rows.length).fill(-1);
  let dealt = 0;
  for (const { members } of [negative, positive]) {
    if (members.length > 1) for (const member of random.shuffle(members.slice())) foldOf[member] = dealt++ % folds;
  }
  return foldOf;
}

/**
 * The pair [λ1, λ2] of best mean accuracy over the folds; both lists decrease, and ties go to the larger λ2, then λ1.
 * A fold needs one warm-started solve per candidate, which costs less than its path.
 */
export async function chooseLambdas(
  problem: BinaryProblem,
  [first, second]: number[][],
  { folds, seed, ridge, distance }: { folds: number; seed: number; ridge: number; distance: Distance },
  { monitor, report }: FitContext,
): Promise<number[]> {
  const { whole, kernel, signs } = problem;
  const accuracy = new Float64Array(first.length * second.length);
  const foldOf = dealFolds(problem, folds, seed);
  const foldReport = new ReportBuilder();
  for (let fold = 0; accuracy.length > 1 && foldOf.includes(fold); fold++) {
    const held = foldOf.map((_, member) => member).filter((member) => foldOf[member] === fold);
    const heldRows = pick(problem.rows, held);
    // A code that no class has takes a row out of the problem.
    const codes = whole.codes.slice();
    for (const row of heldRows) codes[row] = whole.classes.length;
    const cache = new FitCache();
    const training = restate(problem, { codes, cache });
    const design = new TwinDesign(training, { monitor, report: foldReport, cache, searching: true });
    const planes: KernelFunction[] = [];
    for (const own of [training.positive, training.negative]) {
      for (const lambda of own.sign > 0 ? first : second) {
        planes.push(
          await scaledPlane(design, await hingePlane(design, own, { penalty: 1 / lambda, ridge }, { seed }), distance),
        );
      }
    }
    const values = evaluateExpansion(joinFunctions(kernel, whole.X, planes), whole.X.selectRows(heldRows));
    for (const [i, member] of held.entries()) {
      const distances = values.row(i).map(Math.abs);
      for (let pair = 0; pair < accuracy.length; pair++) {
        const positive = distances[pair % first.length] < distances[first.length + Math.floor(pair / first.length)];
        if (positive === signs[member] > 0) accuracy[pair] += 1 / held.length;
      }
    }
    await monitor.checkpoint(0.3 + (0.7 * (fold + 1)) / folds);
  }
  if (!foldReport.build().converged)
    report.warn(
      'Some solves of the cross-validation did not converge, so the lambdas may be poorly chosen. Standardise the columns.',
    );
  // Rounded, so that equal means are ties whatever their order of summation.
  const best = argMax(accuracy.map((total) => Math.round(total * 1e9)));
  return [first[best % first.length], second[Math.floor(best / first.length)]];
}
