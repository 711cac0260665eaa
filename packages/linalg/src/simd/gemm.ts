import type { Steps } from '@twinfold/core';
import type { Block } from './block.ts';
import { type Scratch, stepsWithScratch } from './scratch.ts';
import { parallel } from './threads.ts';

/** A panel of this depth stays in the first-level cache, and a tile's share of B in the second. */
const DEPTH = 256;
const TILE_ENTRIES_OF_B = 16384;
const TILE_ROWS = 64;
const PACK_ROWS = 64;
const FLOPS_PER_STEP = 1e9;

const roundUp = (count: number): number => Math.ceil(count / 4) * 4;

/** Rows laid out for the product kernel. Pack once what is multiplied many times. */
export interface Panels {
  readonly start: number;
  readonly rows: number;
  readonly depth: number;
}

export function panelRoom(scratch: Scratch, rows: number, depth: number): Float64Array {
  return scratch.float64(roundUp(rows) * depth);
}

export function packPanels(room: Float64Array, { start, rows, columns, rowStride, columnStride }: Block): Panels {
  const chunks = Math.ceil(rows / PACK_ROWS);
  parallel(
    'pack',
    chunks,
    12 * rows * columns,
    PACK_ROWS,
    room.byteOffset,
    start,
    rows,
    columns,
    rowStride,
    columnStride,
  );
  return { start: room.byteOffset, rows, depth: columns };
}

export interface ProductOptions {
  alpha?: number;
  /** Add to C rather than overwrite it. */
  add?: boolean;
  /** Only the lower triangle of C is needed; the rest is left undefined. */
  lower?: boolean;
}

/** C = alpha·A·Bᵀ for rows `top` … of packed A. C is row-major and says how many rows are wanted. */
export function multiplyPanels(
  c: Block,
  a: Panels,
  b: Panels,
  { alpha = 1, add, lower }: ProductOptions = {},
  top = 0,
): void {
  const { rows, columns } = c;
  const { depth } = a;
  const tileColumns = Math.min(512, roundUp(TILE_ENTRIES_OF_B / depth));
  const tiles = Math.ceil(rows / TILE_ROWS) * Math.ceil(columns / tileColumns);
  const operands = [c.start, c.rowStride, a.start + 8 * top * depth, b.start, rows, columns, depth] as const;
  parallel(
    'multiplyTile',
    tiles,
    2 * rows * columns * (depth + 4),
    TILE_ROWS,
    tileColumns,
    ...operands,
    alpha,
    add ? 1 : 0,
    lower ? top : columns,
  );
}

/** C = alpha·A·Bᵀ on blocks of any strides, but for C, of which one must be 1. A has at least one column. */
export function gemm(c: Block, a: Block, b: Block, options: ProductOptions = {}): Steps<void> {
  if (c.columnStride !== 1) return gemm(c.transposed(), b, a, options);
  return stepsWithScratch((scratch) => multiplyBySlabs(scratch, c, a, b, options));
}

function* multiplyBySlabs(scratch: Scratch, c: Block, a: Block, b: Block, options: ProductOptions): Steps<void> {
  const slab = Math.ceil(a.columns / Math.ceil(a.columns / DEPTH));
  const rowsPerStep = Math.ceil(FLOPS_PER_STEP / (2 * c.columns * slab * TILE_ROWS)) * TILE_ROWS;
  const roomOfA = panelRoom(scratch, a.rows, slab);
  const roomOfB = a === b ? roomOfA : panelRoom(scratch, b.rows, slab);
  for (let left = 0; left < a.columns; left += slab) {
    const depth = Math.min(slab, a.columns - left);
    const packedA = packPanels(roomOfA, a.part(0, left, a.rows, depth));
    const packedB = a === b ? packedA : packPanels(roomOfB, b.part(0, left, b.rows, depth));
    for (let top = 0; top < c.rows; top += rowsPerStep) {
      const band = c.part(top, 0, Math.min(rowsPerStep, c.rows - top), c.columns);
      multiplyPanels(band, packedA, packedB, { ...options, add: options.add || left > 0 }, top);
      yield;
    }
  }
}
