import type { Expansion, FitContext, KernelFunction, LabelledRows } from '@twinfold/estimator';
import { joinFunctions } from '@twinfold/estimator/internal';
import { LINEAR_KERNEL } from '@twinfold/kernels/internal';
import { dot } from '@twinfold/linalg';
import { type SmoothProblem, solveLbfgs } from '@twinfold/solvers';
import { logSigmoid, sigmoid } from '../../core/probabilities.ts';
import { signedProblems } from '../../core/signs.ts';
import { CentredRows } from '../centred.ts';

interface Settings {
  lambda: number;
  densityVariance: number;
  tolerance: number;
  maxIterations: number;
}

/** A plane of log odds for each two-class problem, and the sum of their objectives. */
export async function fitLogistic(
  data: LabelledRows,
  settings: Settings,
  { monitor, report }: FitContext,
): Promise<{ planes: Expansion; objective: number }> {
  const rows = new CentredRows(data.X);
  const problems = signedProblems(data);
  const planes: KernelFunction[] = [];
  let objective = 0;
  for (const signs of problems) {
    const problem = { start: new Float64Array(rows.size), evaluate: criterion(rows, signs, settings) };
    const solution = report.record(await solveLbfgs(problem, { ...settings, monitor }), 'L-BFGS');
    if (settings.densityVariance === 0 && rows.values(solution.x).every((f, i) => signs[i] === 0 || signs[i] * f > 0))
      report.warn(
        'With densityVariance 0 and labelled rows that a plane separates there is no minimum, so the model depends on where the solver stopped. Raise densityVariance.',
      );
    planes.push(rows.plane(solution.x));
    objective += solution.objective;
    await monitor.checkpoint(planes.length / problems.length);
  }
  return { planes: joinFunctions(LINEAR_KERNEL, data.X, planes), objective };
}

/**
 * Σ_labelled log(1 + e^(−sign·f)) + λ·s·mean h, where s = ‖w‖² and h is σ(f)σ(−f), or for τ > 0 its average over a
 * Gaussian about the row: exp(−f²/(4v))/(4√v) with v = 1 + τs/2.
 */
function criterion(
  rows: CentredRows,
  signs: Float64Array,
  { lambda, densityVariance: tau }: Settings,
): SmoothProblem['evaluate'] {
  const perRow = lambda / signs.length;
  return (x, gradient) => {
    const s = dot(x.subarray(0, -1), x.subarray(0, -1));
    const v = 1 + (tau * s) / 2;
    const slopes = rows.values(x);
    let total = 0;
    let slopeInS = 0;
    for (let i = 0; i < signs.length; i++) {
      const f = slopes[i];
      const h = tau > 0 ? Math.exp(-(f * f) / (4 * v)) / (4 * Math.sqrt(v)) : sigmoid(f) * sigmoid(-f);
      total += perRow * s * h;
      slopeInS += perRow * h * (1 + ((s * tau) / 2) * ((f * f) / (4 * v * v) - 1 / (2 * v)));
      slopes[i] = perRow * s * h * (tau > 0 ? -f / (2 * v) : 1 - 2 * sigmoid(f));
      if (signs[i] === 0) continue;
      total -= logSigmoid(signs[i] * f);
      slopes[i] -= signs[i] * sigmoid(-signs[i] * f);
    }
    rows.writeGradient(x, slopes, 2 * slopeInS, gradient);
    return total;
  };
}
