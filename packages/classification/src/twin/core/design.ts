import { pick, requireMemory } from '@twinfold/core';
import type { BinaryClass, BinaryProblem, FitContext } from '@twinfold/estimator';
import { designRows, kernelKey } from '@twinfold/kernels/internal';
import { type AnyMatrix, columnProducts, DenseMatrix, multiplyTransposed, rowProducts } from '@twinfold/linalg';

/** The most entries of a design on all rows that is worth keeping for every class against the rest. */
const MOST_SHARED_ENTRIES = 2 ** 24;

/**
 * The design rows φ(x) = [K(x, Cᵀ), 1], or [x, 1], of a two-class problem, and their products. Each is computed once
 * for both planes, for every pair that has the class (where the basis is shared) and for every trial of a search.
 */
export class TwinDesign {
  readonly problem: BinaryProblem;
  readonly context: FitContext;
  /** The length of a design row. */
  readonly width: number;
  /** The basis rows C; unused if the kernel is linear. */
  readonly basis: AnyMatrix;
  /** Names the design in a cache key. */
  readonly key: string;
  /** Whether the classes' rows and products are cut from those of all rows, since every class meets the same rest. */
  readonly #shared: boolean;

  constructor(problem: BinaryProblem, context: FitContext) {
    const { kernel, whole, rows } = problem;
    const linear = kernel.name === 'linear';
    this.problem = problem;
    this.context = context;
    this.width = 1 + (linear ? whole.X.columns : problem.basis.length);
    const side = Math.min(this.width, rows.length);
    requireMemory(
      8 * (3 * rows.length * (linear ? side : this.width) + 2 * side ** 2),
      `A twin model on ${rows.length} rows and ${this.width - 1} ${linear ? 'columns' : 'basis rows'}`,
      linear ? 'Use fewer rows or columns, or svm.' : 'Set basis to a smaller number of rows, such as 500.',
    );
    this.basis = whole.X.selectRows(linear ? [] : problem.basis);
    this.key = `twin/${kernelKey(kernel)}/${linear ? '' : (whole.basis?.join() ?? (problem.againstRest ? 'all' : problem.key))}`;
    this.#shared =
      problem.againstRest && !linear && rows.length * Math.max(this.width, rows.length) <= MOST_SHARED_ENTRIES;
  }

  /** Remembers what depends only on this design and on what `key` names. */
  remember<Value>(key: string, compute: () => Promise<Value>): Promise<Value> {
    return this.problem.whole.cache.remember(`${this.key}/${key}`, compute);
  }

  /** One design row for each member of the class. */
  async rows(of: BinaryClass): Promise<AnyMatrix> {
    const { problem, context, basis } = this;
    if (this.#shared) return (await this.#allRows()).selectRows(of.members);
    const { kernel, whole } = problem;
    return this.remember(`rows/${of.key}`, async () =>
      kernel.name === 'linear' && whole.X instanceof DenseMatrix
        ? whole.X.appendColumn(1, pick(problem.rows, of.members))
        : context.monitor.run(designRows, kernel, problem.rowsOf(of), basis),
    );
  }

  #allRows(): Promise<AnyMatrix> {
    const { problem, context, basis } = this;
    return this.remember('rows', () => context.monitor.run(designRows, problem.kernel, problem.X, basis));
  }

  /** The plane's value on each of the problem's rows. */
  async values(plane: Float64Array): Promise<Float64Array> {
    const { positive, negative, rows } = this.problem;
    const values = new Float64Array(rows.length);
    for (const side of [positive, negative]) {
      for (const [k, value] of (await this.rows(side)).multiplyVector(plane).entries()) values[side.members[k]] = value;
    }
    return values;
  }

  /** Some members of a class, as a class of their own. */
  subset(of: BinaryClass, keep: (member: number) => boolean): BinaryClass {
    const members = of.members.filter(keep);
    return members.length === of.members.length
      ? of
      : { ...of, members, key: `rows ${pick(this.problem.rows, members).join()}` };
  }

  /** PᵀP, for the class's design rows P. */
  columnProducts(of: BinaryClass): Promise<DenseMatrix> {
    return this.remember(`columns/${of.key}`, async () =>
      this.context.monitor.run(columnProducts, await this.rows(of)),
    );
  }

  /** P·Nᵀ, for the design rows of two classes or of one class twice. */
  async rowProducts(left: BinaryClass, right: BinaryClass): Promise<DenseMatrix> {
    const { monitor } = this.context;
    if (this.#shared) {
      const all = await this.remember('products', async () => monitor.run(rowProducts, await this.#allRows()));
      return all.selectRows(left.members).selectColumns(right.members);
    }
    if (left.sign > right.sign) return (await this.rowProducts(right, left)).transpose();
    return this.remember(`products/${left.key}/${right.key}`, async () =>
      left === right
        ? monitor.run(rowProducts, await this.rows(left))
        : monitor.run(multiplyTransposed, await this.rows(left), await this.rows(right)),
    );
  }

  /** Notes a ridge that had to be raised before its matrix would factor. */
  checkRidge(own: BinaryClass, asked: number, used: number): void {
    if (used === asked) return;
    this.context.report.warn(
      `The matrix of ${own.name} was too badly conditioned: its regulariser was raised from ${asked} to ${used.toPrecision(2)}. Standardise the columns.`,
    );
  }
}
