import { describeValue, type FitCache, indicesWhere, pick } from '@twinfold/core';
import type { Kernel } from '@twinfold/kernels';
import type { AnyMatrix } from '@twinfold/linalg';
import { UNLABELLED } from '../input/labels.ts';
import { type Side, selectSide } from '../input/side.ts';
import type { LabelledRows } from '../tasks/classifier.ts';

/** What all the two-class problems of a fit share. */
export interface WholeProblem extends LabelledRows {
  /** From the option `kernel`, resolved on all rows; linear if the method has none. */
  readonly kernel: Kernel;
  /** From the option `basis`, drawn from all rows; undefined if it is `full`. */
  readonly basis: Int32Array | undefined;
  /** Unlike the context's cache, this one is the same for every two-class problem. */
  readonly cache: FitCache;
}

/** One side of a two-class problem. */
export interface BinaryClass {
  readonly sign: 1 | -1;
  /** For messages: `class "a"`, or `the rest`. */
  readonly name: string;
  /** Names its rows in a cache key; the same in every pair that has them. */
  readonly key: string;
  /** Its positions among the problem's rows. */
  readonly members: Int32Array;
}

/** Two classes of a training set, or one class and the rest. */
export class BinaryProblem {
  readonly whole: WholeProblem;
  /** Its rows' indices in the whole training set, ascending. Unlabelled rows belong to every problem. */
  readonly rows: Int32Array;
  /** ±1 for each of its rows, and 0 for an unlabelled one. */
  readonly signs: Float64Array;
  readonly positive: BinaryClass;
  readonly negative: BinaryClass;
  /** Against the rest, only the positive class's plane or sphere is ever read. */
  readonly againstRest: boolean;
  readonly key: string;
  #X: AnyMatrix | undefined;

  /** Without `negative`, the class of code `positive` stands against the rest. */
  constructor(whole: WholeProblem, positive: number, negative?: number) {
    const { codes, classes } = whole;
    this.whole = whole;
    this.againstRest = negative === undefined;
    const rows = new Int32Array(codes.length);
    let count = 0;
    for (let row = 0; row < codes.length; row++) {
      const code = codes[row];
      if (negative === undefined || code === positive || code === negative || code === UNLABELLED) rows[count++] = row;
    }
    this.rows = rows.slice(0, count);
    this.signs = new Float64Array(count);
    for (let k = 0; k < count; k++)
      this.signs[k] = codes[rows[k]] === positive ? 1 : codes[rows[k]] === UNLABELLED ? 0 : -1;
    const side = (sign: 1 | -1, code: number | undefined): BinaryClass => ({
      sign,
      name: code === undefined ? 'the rest' : `class ${describeValue(classes[code])}`,
      key: code === undefined ? `not${positive}` : String(code),
      members: indicesWhere(this.signs, (rowSign) => rowSign === sign),
    });
    this.positive = side(1, positive);
    this.negative = side(-1, negative);
    this.key = `${this.negative.key}-${this.positive.key}`;
  }

  get X(): AnyMatrix {
    const { X } = this.whole;
    this.#X ??= this.rows.length === X.rows ? X : X.selectRows(this.rows);
    return this.#X;
  }

  get side(): Side {
    return selectSide(this.whole.side, this.rows);
  }

  get kernel(): Kernel {
    return this.whole.kernel;
  }

  /** The basis, as indices in the whole training set. `full` means this problem's rows. */
  get basis(): Int32Array {
    return this.whole.basis ?? this.rows;
  }

  opponentOf(own: BinaryClass): BinaryClass {
    return own.sign === 1 ? this.negative : this.positive;
  }

  /** The rows of one side. */
  rowsOf({ members }: BinaryClass): AnyMatrix {
    return this.whole.X.selectRows(pick(this.rows, members));
  }
}
