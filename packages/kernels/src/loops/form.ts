import { kernel } from '../kernel.js';

/** Bytes in a slot of scratch space, which holds one number for each cell of a batch of 8. */
export const SLOT_BYTES = 64;

/**
 * The instructions of a form program, by code. Each is followed by its operands, as 32-bit words. Slots and their
 * strides are byte offsets into the scratch space, tables are heap addresses, and `array` is an index into the
 * addresses given to `runForm`. The row counts of contract, combine and outer are even.
 */
export const FORM_INSTRUCTIONS = [
  'end',
  'set', // out, address of a number
  'gather', // out, nodes per cell, components, node table, array
  'load', // slot, points, stride, cell table, array, components, component
  'store', // the same as load
  'contract', // out, rows, terms, table[term, row], slot[term]
  'combine', // out, rows, terms, table[point, term, row], points, slot[point, term]
  'outer', // out, rows, columns, points, products, (test slot, trial slot)[product]
  'scatterMatrix', // slot, rows, columns, node table, offset table, row starts, array, values per entry, first, count
  'scatterVector', // slot, nodes per cell, node table, array, components, component, stride
  'multiplyAdd', // like those below, with a third operand and its stride
  // The rest work point by point: out, points, a, stride of a, b, stride of b.
  'add',
  'multiply',
  'min',
  'max',
  'reciprocal',
  'sqrt',
  'abs',
  'positive',
  'power',
  'exp',
  'log',
  'sin',
  'cos',
  'tanh',
] as const;

/** Runs a form program over (start, end) ranges of cells that share no node. Each task has `slots` of scratch. */
export const runForm =
  kernel<
    [
      program: Int32Array,
      arrays: Int32Array,
      rangeCount: number,
      ranges: Int32Array,
      scratch: Float64Array,
      slots: number,
    ]
  >('runForm');

/** For local matrices of m rows and n columns, where each entry lies within its row of a pattern that holds them all. */
export const localOffsets =
  kernel<
    [
      cells: number,
      m: number,
      rows: Int32Array,
      n: number,
      columns: Int32Array,
      rowStart: Int32Array,
      columnIndex: Int32Array,
      offsets: Uint16Array,
    ]
  >('localOffsets');
