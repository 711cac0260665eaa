export type { BoxQp, BoxQpSettings, BoxQpSolution, Hessian } from './box-qp/problem.ts';
export { solveBoxQp } from './box-qp/solve.ts';
export type { SmoProblem, SmoSettings, SmoSolution } from './smo/problem.ts';
export { solveSmo } from './smo/solve.ts';
export type { Outcome, PerVariable, SolverSettings } from './solution.ts';
