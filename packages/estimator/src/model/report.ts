export interface Report {
  /** False if any solver reached its cap; `warnings` then says which. */
  readonly converged: boolean;
  /** Summed over all solves, each in the units of its `maxIterations`. */
  readonly iterations: number;
  readonly warnings: readonly string[];
  /** For convex problems: the largest violation of the optimality conditions. */
  readonly kktViolation?: number;
}

/** Collects the report during a fit. */
export class ReportBuilder {
  readonly #warnings = new Set<string>();
  #converged = true;
  #iterations = 0;
  #kktViolation: number | undefined;

  warn(message: string): void {
    this.#warnings.add(message);
  }

  /** Notes how a solve ended, and passes its solution on. `cap` names the option that would let it run longer, if any does. */
  record<Solution extends Omit<Report, 'warnings'>>(
    solution: Solution,
    subject = 'The solver',
    cap: string | null = 'maxIterations',
  ): Solution {
    const { converged, iterations, kktViolation } = solution;
    this.#iterations += iterations;
    if (kktViolation !== undefined) this.#kktViolation = Math.max(this.#kktViolation ?? 0, kktViolation);
    if (!converged) {
      this.#converged = false;
      this.warn(
        `${subject} did not converge in ${iterations} iterations. ${cap ? `Raise ${cap}, loosen` : 'Loosen'} the tolerance or standardise the columns.`,
      );
    }
    return solution;
  }

  /** Takes in the report of a model that was fitted as a part of this one. */
  include(report: Report): void {
    this.record({ ...report, converged: true });
    this.#converged &&= report.converged;
    for (const warning of report.warnings) this.warn(warning);
  }

  build(): Report {
    const kkt = this.#kktViolation === undefined ? {} : { kktViolation: this.#kktViolation };
    return { converged: this.#converged, iterations: this.#iterations, warnings: [...this.#warnings], ...kkt };
  }
}
