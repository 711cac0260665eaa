import type { RowCache } from '@twinfold/kernels/internal';
import { type Scratch, simd } from '@twinfold/linalg/simd';
import type { PendingProduct } from './pending.ts';
import type { SignedProblem } from './problem.ts';

const PADDING = -1;
/** The rows of a matrix larger than this do not stay in the processor's cache. */
const LONG_ROW = 2000;

/** A group's positions in the active arrays, and the extremes of v = target − Kβ there. */
interface Span {
  from: number;
  to: number;
  /** The position of the largest v that can rise. */
  leader: number;
  top: number;
  bottom: number;
}

/** The variables that SMO is still working on, packed group by group for the routines of `assembly/smo.ts`. */
export class ActiveSet {
  /** The number of variables in the set. */
  count = 0;
  readonly #problem: SignedProblem;
  readonly #cache: RowCache;
  readonly #beta: Float64Array;
  readonly #pending: PendingProduct;
  readonly #variable: Int32Array;
  readonly #column: Int32Array;
  readonly #v: Float64Array;
  readonly #upMask: Float64Array;
  readonly #lowMask: Float64Array;
  readonly #diagonal: Float64Array;
  readonly #extremes: Float64Array;
  readonly #zeroRow: number;
  #spans: Span[] = [];

  /** Each step changes `beta` in place, and is noted in `pending`. */
  constructor(scratch: Scratch, problem: SignedProblem, cache: RowCache, beta: Float64Array, pending: PendingProduct) {
    const room = beta.length + problem.groups.length;
    this.#problem = problem;
    this.#cache = cache;
    this.#beta = beta;
    this.#pending = pending;
    this.#variable = new Int32Array(room);
    this.#column = scratch.int32(room);
    this.#v = scratch.float64(room);
    this.#upMask = scratch.float64(room);
    this.#lowMask = scratch.float64(room);
    this.#diagonal = scratch.float64(room);
    this.#extremes = scratch.float64(2);
    this.#zeroRow = scratch.zeros(problem.source.diagonal.length).byteOffset;
  }

  /** Makes these variables the active ones; `v` is indexed by variable. */
  assign(groups: readonly ArrayLike<number>[], v: Float64Array): void {
    const { rowOf, source } = this.#problem;
    let at = 0;
    this.count = groups.reduce((count, group) => count + group.length, 0);
    this.#spans = groups.map((group) => {
      const from = at;
      for (let k = 0; k < group.length + (group.length % 2); k++, at++) {
        const variable = k < group.length ? group[k] : PADDING;
        this.#variable[at] = variable;
        this.#column[at] = variable === PADDING ? 0 : rowOf[variable];
        this.#v[at] = variable === PADDING ? 0 : v[variable];
        this.#diagonal[at] = source.diagonal[this.#column[at]];
        this.#setMasks(at);
      }
      return { from, to: at, leader: -1, top: 0, bottom: 0 };
    });
    this.#update(this.#zeroRow, this.#zeroRow, 0);
  }

  /** Writes the active variables' v into a list indexed by variable. */
  readInto(v: Float64Array): void {
    for (let at = 0; at < this.#spans[this.#spans.length - 1].to; at++) {
      if (this.#variable[at] !== PADDING) v[this.#variable[at]] = this.#v[at];
    }
  }

  /** By group, the variables that are free or in some violating pair. */
  promising(): number[][] {
    return this.#spans.map(({ from, to, top, bottom }) => {
      const kept: number[] = [];
      for (let at = from; at < to; at++) {
        if (this.#v[at] + this.#upMask[at] >= bottom || this.#v[at] + this.#lowMask[at] <= top)
          kept.push(this.#variable[at]);
      }
      return kept;
    });
  }

  /** The group of largest gap. */
  worst(): Span {
    let worst = this.#spans[0];
    for (const span of this.#spans) if (span.top - span.bottom > worst.top - worst.bottom) worst = span;
    return worst;
  }

  /** Moves the span's leader up and its best partner down. False if rounding leaves no pair to move. */
  step(span: Span): boolean {
    const { low, high } = this.#problem;
    const beta = this.#beta;
    const up = span.leader;
    const upRow = this.#row(up, span);
    const down = simd().choosePartner(
      span.from,
      span.to,
      this.#v.byteOffset,
      this.#lowMask.byteOffset,
      this.#diagonal.byteOffset,
      this.#column.byteOffset,
      upRow,
      span.top,
      this.#diagonal[up],
    );
    if (down < 0) return false;
    const downRow = this.#row(down, span);
    const i = this.#variable[up];
    const j = this.#variable[down];
    const curvature = Math.max(
      this.#diagonal[up] + this.#diagonal[down] - 2 * this.#cache.entry(this.#column[up], this.#column[down]),
      1e-12,
    );
    const roomUp = high[i] - beta[i];
    const roomDown = beta[j] - low[j];
    const length = Math.min((span.top - this.#v[down]) / curvature, roomUp, roomDown);
    beta[i] = length === roomUp ? high[i] : beta[i] + length;
    beta[j] = length === roomDown ? low[j] : beta[j] - length;
    this.#pending.moves[this.#column[up]] += length;
    this.#pending.moves[this.#column[down]] -= length;
    this.#setMasks(up);
    this.#setMasks(down);
    this.#update(upRow, downRow, length);
    return true;
  }

  #update(upRow: number, downRow: number, length: number): void {
    for (const span of this.#spans) {
      span.leader = simd().updateAndRank(
        span.from,
        span.to,
        this.#v.byteOffset,
        this.#upMask.byteOffset,
        this.#lowMask.byteOffset,
        this.#column.byteOffset,
        upRow,
        downRow,
        length,
        this.#extremes.byteOffset,
      );
      span.top = this.#extremes[0];
      span.bottom = this.#extremes[1];
    }
  }

  #setMasks(at: number): void {
    const variable = this.#variable[at];
    const real = variable !== PADDING;
    this.#upMask[at] = real && this.#beta[variable] < this.#problem.high[variable] ? 0 : NaN;
    this.#lowMask[at] = real && this.#beta[variable] > this.#problem.low[variable] ? 0 : NaN;
  }

  /** The address of a position's row. A miss also fetches the worst violators, whose turn is likely to come. */
  #row(at: number, span: Span): number {
    const cache = this.#cache;
    const row = this.#column[at];
    if (!cache.has(row)) {
      const others = cache.batch > 1 ? this.#uncachedViolators(span, cache.batch - 1, row) : [];
      cache.load([...new Set([row, ...others])], this.#pending.settle);
    }
    const address = cache.address(row);
    const { length } = this.#problem.source.diagonal;
    if (length > LONG_ROW && 4 * this.count > length) simd().prefetchRow(address, length);
    return address;
  }

  #uncachedViolators({ from, to, top, bottom }: Span, count: number, except: number): number[] {
    const [v, upMask, lowMask, column, cache] = [this.#v, this.#upMask, this.#lowMask, this.#column, this.#cache];
    const rows: number[] = [];
    const urgencies: number[] = [];
    const middle = (top + bottom) / 2;
    for (let at = from, bar = 0; at < to; at++) {
      const urgency = Math.abs(v[at] - middle);
      if (urgency <= bar || (v[at] > middle ? upMask[at] : lowMask[at]) !== 0) continue;
      if (cache.has(column[at]) || column[at] === except) continue;
      let place = Math.min(rows.length, count - 1);
      for (; place > 0 && urgencies[place - 1] < urgency; place--) {
        urgencies[place] = urgencies[place - 1];
        rows[place] = rows[place - 1];
      }
      urgencies[place] = urgency;
      rows[place] = column[at];
      if (rows.length === count) bar = urgencies[count - 1];
    }
    return rows;
  }
}
