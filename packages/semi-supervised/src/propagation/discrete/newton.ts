// Minimises ½ Σ_v q_v^(p/2) + c‖f − t‖², where q_v = s² + Σ_{u~v} w_vu (k_u f_u − k_v f_v)², by Newton's method.
import type { FitContext } from '@twinfold/estimator';
import type { CsrMatrix } from '@twinfold/linalg';
import { type NewtonProblem, solveConjugateGradients, solveNewton } from '@twinfold/solvers';

export interface Settings {
  p: number;
  c: number;
  smoothing: number;
  tolerance: number;
  maxIterations: number;
}

/** `scales` are the k_v. Below p = 2 the kink is sharpened in stages, each starting from the last. */
export async function minimiseVariation(
  graph: CsrMatrix,
  scales: Float64Array,
  targets: Float64Array,
  settings: Settings,
  context: FitContext,
): Promise<Float64Array> {
  const { p, c, smoothing, tolerance, maxIterations } = settings;
  const { monitor, report } = context;
  const stages: number[] = [];
  for (let power = 1; p < 2 && 1 / 10 ** power > smoothing; power++) stages.push(1 / 10 ** power);
  stages.push(smoothing);
  let f: Float64Array = new Float64Array(targets.length);
  for (const [stage, s] of stages.entries()) {
    // The objective is strongly convex with modulus 2c, so the gradient's norm over 2c bounds the error.
    const goal = 2 * c * (s === smoothing ? tolerance : Math.max(s, tolerance));
    const problem = { start: f, ...derivatives(graph, scales, targets, { ...settings, smoothing: s }, context) };
    const { x, converged, iterations, kktViolation } = await solveNewton(problem, {
      tolerance: goal,
      maxIterations,
      monitor,
    });
    const outcome = s === smoothing ? { converged, kktViolation: kktViolation / (2 * c) } : { converged: true };
    report.record({ ...outcome, iterations }, 'Newton’s method');
    f = x;
    await monitor.checkpoint((stage + 1) / stages.length);
  }
  return f;
}

function derivatives(
  { rows: n, rowStarts, columnIndices, values }: CsrMatrix,
  scales: Float64Array,
  targets: Float64Array,
  { p, c, smoothing }: Settings,
  { monitor }: FitContext,
): Omit<NewtonProblem, 'start'> {
  // At the last point whose gradient was taken: each edge's difference, and a_v = (p/2)·q^(p/2 − 1) and b_v = (p − 2)·a_v/q.
  const differences = new Float64Array(values.length);
  const [a, b, bends, scaled] = Array.from({ length: 4 }, () => new Float64Array(n));

  const multiply = (z: Float64Array, out: Float64Array): void => {
    for (let v = 0; v < n; v++) scaled[v] = scales[v] * z[v];
    for (let v = 0; v < n; v++) {
      let total = 0;
      for (let at = rowStarts[v]; at < rowStarts[v + 1]; at++)
        total += values[at] * differences[at] * (scaled[columnIndices[at]] - scaled[v]);
      bends[v] = b[v] * total;
    }
    for (let v = 0; v < n; v++) {
      let total = 0;
      for (let at = rowStarts[v]; at < rowStarts[v + 1]; at++) {
        const u = columnIndices[at];
        total += values[at] * ((a[v] + a[u]) * (scaled[u] - scaled[v]) + (bends[v] + bends[u]) * differences[at]);
      }
      out[v] = 2 * c * z[v] - scales[v] * total;
    }
  };
  const sumOverEdges = (v: number, factors?: Float64Array): number => {
    let total = 0;
    for (let at = rowStarts[v]; at < rowStarts[v + 1]; at++)
      total += values[at] * (a[v] + a[columnIndices[at]]) * (factors ? factors[at] : 1);
    return total;
  };

  return {
    gradient(f) {
      for (let v = 0; v < n; v++) {
        let q = smoothing * smoothing;
        for (let at = rowStarts[v]; at < rowStarts[v + 1]; at++) {
          differences[at] = scales[columnIndices[at]] * f[columnIndices[at]] - scales[v] * f[v];
          q += values[at] * differences[at] ** 2;
        }
        a[v] = (p / 2) * q ** (p / 2 - 1);
        b[v] = ((p - 2) * a[v]) / q;
      }
      return f.map((value, v) => 2 * c * (value - targets[v]) - scales[v] * sumOverEdges(v, differences));
    },
    async direction(_, gradient) {
      const preconditioner = scales.map((scale, v) => 2 * c + scale * scale * sumOverEdges(v));
      const rightSide = gradient.map((entry) => -entry);
      return (await solveConjugateGradients({ multiply, rightSide, preconditioner }, { tolerance: 0.1, monitor })).x;
    },
  };
}
