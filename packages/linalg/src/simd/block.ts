/** A strided window on scratch memory. Entry (i, j) is the float64 at byte `start` + 8·(i·rowStride + j·columnStride). */
export class Block {
  readonly start: number;
  readonly rows: number;
  readonly columns: number;
  readonly rowStride: number;
  readonly columnStride: number;

  constructor(start: number, rows: number, columns: number, rowStride = columns, columnStride = 1) {
    this.start = start;
    this.rows = rows;
    this.columns = columns;
    this.rowStride = rowStride;
    this.columnStride = columnStride;
  }

  /** A row-major block on an array from a `Scratch`. */
  static on(values: Float64Array, rows: number, columns: number): Block {
    return new Block(values.byteOffset, rows, columns);
  }

  part(top: number, left: number, rows: number, columns: number): Block {
    const start = this.start + 8 * (top * this.rowStride + left * this.columnStride);
    return new Block(start, rows, columns, this.rowStride, this.columnStride);
  }

  transposed(): Block {
    return new Block(this.start, this.columns, this.rows, this.columnStride, this.rowStride);
  }
}
