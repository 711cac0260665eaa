export type { BoxQp, BoxQpSettings, BoxQpSolution, Hessian } from './box-qp/problem.ts';
export { solveBoxQp } from './box-qp/solve.ts';
export { type CccpProblem, type CccpSolution, solveCccp } from './cccp.ts';
export {
  type ConjugateGradientSettings,
  type LinearMap,
  type LinearSolution,
  type LinearSystem,
  solveConjugateGradients,
} from './conjugate-gradients.ts';
export { type HingeProblem, type HingeSolution, solveHinge } from './hinge.ts';
export { type HullProblem, type HullSettings, type HullSolution, solveReducedHull } from './hull/solve.ts';
export { type KernelRidge, type KernelRidgeSettings, solveKernelRidge } from './kernel-ridge.ts';
export { type Lp, type LpSolution, solveLp } from './lp/solve.ts';
export { type Qp, type QpSolution, solveQp } from './qp/solve.ts';
export type { SmoProblem, SmoSettings, SmoSolution } from './smo/problem.ts';
export { solveSmo } from './smo/solve.ts';
export { solveTube, type TubeProblem } from './smo/tube.ts';
export { type LbfgsSettings, type LbfgsSolution, type SmoothProblem, solveLbfgs } from './smooth/lbfgs.ts';
export { type NewtonProblem, type NewtonSolution, solveNewton } from './smooth/newton.ts';
export type { Outcome, PerVariable, SolverSettings } from './solution.ts';
