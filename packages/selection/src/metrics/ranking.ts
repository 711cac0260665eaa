import { mean, range } from '@twinfold/core';
import type { Label } from '@twinfold/estimator';
import { asMatrix, type MatrixInput } from '@twinfold/linalg';
import { requirePaired } from './checks.ts';

export interface RocCurve {
  label: Label;
  /** [false positive rate, true positive rate], from [0, 0] to [1, 1]. */
  points: [number, number][];
  area: number;
}

/**
 * The curve of each class against the rest, ranking rows by the class's lead over the best other score. Two classes
 * give one curve, that of the second. A class that `truth` lacks, or that is all of it, has none.
 */
export function rocCurves(truth: ArrayLike<Label>, scores: MatrixInput, classes: readonly Label[]): RocCurve[] {
  const matrix = asMatrix(scores, 'scores').toDense();
  requirePaired(truth, { length: matrix.rows });
  return classes.flatMap((label, k) => {
    const positives = Array.from(truth).filter((other) => other === label).length;
    if ((classes.length === 2 && k === 0) || positives === 0 || positives === truth.length) return [];
    const lead = Array.from(
      truth,
      (_, i) =>
        matrix.get(i, k) -
        matrix.row(i).reduce((best, score, j) => (j === k ? best : Math.max(best, score)), -Infinity),
    );
    const order = range(truth.length).sort((a, b) => lead[b] - lead[a]);
    const points: [number, number][] = [[0, 0]];
    let [found, area] = [0, 0];
    order.forEach((row, at) => {
      if (truth[row] === label) found++;
      if (lead[order[at + 1]] === lead[row]) return;
      const [x, y] = [(at + 1 - found) / (truth.length - positives), found / positives];
      const [lastX, lastY] = points[points.length - 1];
      area += ((x - lastX) * (y + lastY)) / 2;
      points.push([x, y]);
    });
    return [{ label, points, area }];
  });
}

/** The mean area under `rocCurves`; NaN if `truth` has only one class. */
export function auc(truth: ArrayLike<Label>, scores: MatrixInput, classes: readonly Label[]): number {
  return mean(rocCurves(truth, scores, classes).map(({ area }) => area));
}
