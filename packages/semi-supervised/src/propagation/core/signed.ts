// What the graph methods with signed scores share.
import { indicesWhere, pick } from '@twinfold/core';
import type { Expansion, FitContext, KernelFunction } from '@twinfold/estimator';
import { type EncodedLabels, joinFunctions } from '@twinfold/estimator/internal';
import { type Kernel, kernelRowSource } from '@twinfold/kernels';
import type { AnyMatrix, DenseMatrix } from '@twinfold/linalg';
import { solveSmo } from '@twinfold/solvers';
import { classShares, labelledRows } from '../../core/classes.ts';
import { signedProblems } from '../../core/signs.ts';

/** Gives each row outside `reached` the labelled class shares less their mean, and returns those rows. */
export function fillUnreached(scores: DenseMatrix, reached: Int32Array, labels: EncodedLabels): Int32Array {
  const missed = new Uint8Array(scores.rows).fill(1);
  for (const row of reached) missed[row] = 0;
  const fallback = classShares(labels).map((share) => share - 1 / scores.columns);
  const unreached = indicesWhere(missed, Boolean);
  for (const row of unreached) scores.row(row).set(fallback);
  return unreached;
}

/** SVMs on the labelled rows of X: one for two classes, or else each class against the rest. */
export async function svmOnLabelled(
  kernel: Kernel,
  X: AnyMatrix,
  labels: EncodedLabels,
  { c, tolerance }: { c: number; tolerance: number },
  { monitor, report }: FitContext,
): Promise<Expansion> {
  const rows = labelledRows(labels.codes);
  const matrix = kernelRowSource(kernel, X.selectRows(rows));
  const functions: KernelFunction[] = [];
  for (const signs of signedProblems({ ...labels, codes: pick(labels.codes, rows) })) {
    const solution = await solveSmo({ matrix, linear: -1, upper: c, signs }, { tolerance, monitor });
    const { x, offsets } = report.record(solution, 'The SVM', 'tolerance');
    functions.push({ rows, weights: x.map((alpha, i) => alpha * signs[i]), offset: offsets[0] });
  }
  return joinFunctions(kernel, X, functions);
}
