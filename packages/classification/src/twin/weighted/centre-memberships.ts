import { mean, pick } from '@twinfold/core';
import type { BinaryClass } from '@twinfold/estimator';
import { kernelDiagonal, kernelProduct } from '@twinfold/kernels';
import { DenseMatrix } from '@twinfold/linalg';
import type { TwinDesign } from '../core/design.ts';

/** Each row's distance to the centre of a class, in feature space. */
function distancesToCentre(design: TwinDesign, of: BinaryClass): Promise<Float64Array> {
  const { problem, context } = design;
  const { X, kernel, signs } = problem;
  return design.remember(`centre/${problem.key}/${of.key}`, async () => {
    if (kernel.name === 'linear' && X instanceof DenseMatrix) {
      const centre = problem.rowsOf(of).columnMeans();
      return signs.map((_, i) => Math.sqrt(X.row(i).reduce((total, entry, j) => total + (entry - centre[j]) ** 2, 0)));
    }
    const shares = signs.map((sign) => (sign === of.sign ? 1 / of.members.length : 0));
    let products: Float64Array;
    if (kernel.name === 'linear') products = X.multiplyVector(X.combineRows(shares));
    else if (!problem.whole.basis) products = await design.values(Float64Array.from([...shares, 0]));
    else {
      const weights = new DenseMatrix(1, of.members.length, pick(shares, of.members));
      products = (await context.monitor.run(kernelProduct, kernel, X, problem.rowsOf(of), weights)).data;
    }
    const centreSquare = mean(pick(products, of.members));
    return kernelDiagonal(kernel, X).map((square, i) =>
      Math.sqrt(Math.max(0, square - 2 * products[i] + centreSquare)),
    );
  });
}

/** Falls from the centre of a row's class to its rim; times mu if the other centre is as near, else 1 − mu. */
export async function centreMemberships(
  design: TwinDesign,
  { mu, delta }: { mu: number; delta: number },
): Promise<Float64Array> {
  const { problem } = design;
  const memberships = new Float64Array(problem.rows.length);
  for (const side of [problem.positive, problem.negative]) {
    const own = await distancesToCentre(design, side);
    const other = await distancesToCentre(design, problem.opponentOf(side));
    const radius = side.members.reduce((most, i) => Math.max(most, own[i]), 0);
    const rim = problem.kernel.name === 'linear' ? radius + delta : Math.sqrt(radius ** 2 + delta);
    // Beside a huge radius, delta rounds away; the farthest row must still keep a membership.
    for (const i of side.members)
      memberships[i] = (own[i] >= other[i] ? mu : 1 - mu) * Math.max(1 - own[i] / rim, Number.EPSILON);
  }
  return memberships;
}
