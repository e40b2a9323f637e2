import { SMALLEST_PIVOT, strengthened } from './ilu0';
import { addF64, f32At, f64At, i32At, pairAt, setF32 } from './memory';
import {
  flush,
  flushQuad,
  loadNode,
  quadAt,
  setQuad,
  singleSplatAt,
  SMALLEST_ENTRY,
  SMALLEST_VALUE,
  storeNode,
  subtractProduct,
} from './single';

// The kernels of ilu0.ts for dense blocks of `width` by `width`, with one scale per unknown. A block of the factors is
// stored as `width` columns of four lanes.

function blockAt(blocks: usize, k: i32, width: i32): usize {
  return blocks + ((<usize>k * <usize>width) << 4);
}

/** quad - block times the vector at an address. */
function subtractBlock(quad: v128, block: usize, width: i32, vector: usize): v128 {
  let sum = subtractProduct(f32x4.splat(0), quadAt(block, 0), singleSplatAt(vector, 0));
  sum = subtractProduct(sum, quadAt(block, 1), singleSplatAt(vector, 1));
  if (width > 2) sum = subtractProduct(sum, quadAt(block, 2), singleSplatAt(vector, 2));
  if (width > 3) sum = subtractProduct(sum, quadAt(block, 3), singleSplatAt(vector, 3));
  return f32x4.add(quad, sum);
}

function timesBlock(block: usize, width: i32, vector: usize): v128 {
  return f32x4.neg(subtractBlock(f32x4.splat(0), block, width, vector));
}

function swapColumns(block: usize, a: i32, b: i32): void {
  const column = quadAt(block, a);
  setQuad(block, a, quadAt(block, b));
  setQuad(block, b, column);
}

/** Gauss-Jordan by columns, with pivoting. Destroys the block, and returns how many pivots it had to move. */
function invert(block: usize, width: i32, inverse: usize): i32 {
  let moved = 0;
  for (let e = 0; e < 4 * width; e++) setF32(inverse, e, e % 5 === 0 ? 1 : 0);
  for (let r = 0; r < width; r++) {
    for (let c = r + 1; c < width; c++) {
      if (abs(f32At(block, 4 * c + r)) <= abs(f32At(block, 5 * r))) continue;
      swapColumns(block, r, c);
      swapColumns(inverse, r, c);
    }
    const found = f32At(block, 5 * r);
    if (abs(found) < SMALLEST_PIVOT) moved++;
    const pivot = f32x4.splat(copysign(max(abs(found), SMALLEST_PIVOT), found));
    setQuad(block, r, f32x4.div(quadAt(block, r), pivot));
    setQuad(inverse, r, f32x4.div(quadAt(inverse, r), pivot));
    for (let c = 0; c < width; c++) {
      if (c === r) continue;
      const multiplier = singleSplatAt(block, 4 * c + r);
      setQuad(block, c, subtractProduct(quadAt(block, c), multiplier, quadAt(block, r)));
      setQuad(inverse, c, subtractProduct(quadAt(inverse, c), multiplier, quadAt(inverse, r)));
    }
  }
  return moved;
}

// prettier-ignore
export function blockIluFactorise(
  task: i32, tasks: i32, bounds: usize, order: usize, scale: usize,
  lowerStart: usize, lowerColumn: usize, lower: usize, upperStart: usize, upperColumn: usize, upper: usize,
  inversePivot: usize, width: i32, rows: i32, rowStart: usize, columnIndex: usize, values: usize, place: usize,
  shift: f64, scratch: usize, moved: usize,
): void {
  const row = blockAt(scratch, task * rows, width);
  for (let i = i32At(bounds, task), last = i32At(bounds, task + 1); i < last; i++) {
    const source = i32At(order, i);
    const pivot = blockAt(row, i, width);
    for (let c = 0; c < width; c++) setQuad(pivot, c, f32x4.splat(0));
    for (let r = 0; r < width; r++) {
      const rowScale = f64At(scale, source * width + r);
      let sum: f32 = 0;
      for (let k = i32At(rowStart, source), end = i32At(rowStart, source + 1); k < end; k++) {
        const j = i32At(columnIndex, k);
        for (let c = 0; c < width; c++) {
          const entry = <f32>(rowScale * f64At(values, (k * width + r) * width + c) * f64At(scale, j * width + c));
          setF32(blockAt(row, i32At(place, j), width), 4 * c + r, flush(entry, SMALLEST_ENTRY));
          sum += abs(entry);
        }
      }
      setF32(pivot, 5 * r, strengthened(f32At(pivot, 5 * r), shift, sum - abs(f32At(pivot, 5 * r))));
    }

    for (let l = i32At(lowerStart, i), lowerEnd = i32At(lowerStart, i + 1); l < lowerEnd; l++) {
      const k = i32At(lowerColumn, l);
      const multiplier = blockAt(lower, l, width);
      for (let c = 0; c < width; c++) {
        const column = timesBlock(blockAt(row, k, width), width, blockAt(inversePivot, k, width) + 16 * c);
        setQuad(multiplier, c, flushQuad(column, SMALLEST_ENTRY));
      }
      for (let u = i32At(upperStart, k), end = i32At(upperStart, k + 1); u < end; u++) {
        const target = blockAt(row, i32At(upperColumn, u), width);
        for (let c = 0; c < width; c++) {
          const column = blockAt(upper, u, width) + 16 * c;
          setQuad(target, c, inline.always(subtractBlock(quadAt(target, c), multiplier, width, column)));
        }
      }
    }
    for (let u = i32At(upperStart, i), end = i32At(upperStart, i + 1); u < end; u++) {
      const block = blockAt(row, i32At(upperColumn, u), width);
      for (let c = 0; c < width; c++) setQuad(blockAt(upper, u, width), c, flushQuad(quadAt(block, c), SMALLEST_ENTRY));
    }
    addF64(moved, task, invert(pivot, width, blockAt(inversePivot, i, width)));
  }
}

function scaledPair(gain: f64, scale: usize, first: i32): v128 {
  return f64x2.mul(f64x2.splat(gain), pairAt(scale, first));
}

/** The last two factors of a node. With three components, the fourth belongs to another node, or to none. */
function highPair(gain: f64, scale: usize, node: i32, width: i32): v128 {
  return width === 4 ? scaledPair(gain, scale, 4 * node + 2) : f64x2.splat(gain * f64At(scale, width * (node + 1) - 1));
}

/** quad - row i of the blocks, times work. It reads the row the way that the sweep goes, which keeps prefetching on. */
// prettier-ignore
function subtractRow(
  quad: v128, start: usize, column: usize, blocks: usize, i: i32, width: i32, work: usize, way: i32,
): v128 {
  let k = way > 0 ? i32At(start, i) : i32At(start, i + 1) - 1;
  for (let left = i32At(start, i + 1) - i32At(start, i); left > 0; left--, k += way) {
    quad = inline.always(subtractBlock(quad, blockAt(blocks, k, width), width, blockAt(work, i32At(column, k), 1)));
  }
  return quad;
}

// prettier-ignore
export function blockIluForward(
  task: i32, tasks: i32, bounds: usize, order: usize, scale: usize, start: usize, column: usize, lower: usize,
  width: i32, gainAt: usize, x: usize, work: usize,
): void {
  const gain = f64At(gainAt, 0);
  for (let i = i32At(bounds, task), last = i32At(bounds, task + 1); i < last; i++) {
    const node = i32At(order, i);
    const given = loadNode(x, node, width, scaledPair(gain, scale, width * node), highPair(gain, scale, node, width));
    setQuad(work, i, flushQuad(subtractRow(given, start, column, lower, i, width, work, 1), SMALLEST_VALUE));
  }
}

// prettier-ignore
export function blockIluBackward(
  task: i32, tasks: i32, bounds: usize, order: usize, scale: usize, start: usize, column: usize, upper: usize,
  inversePivot: usize, width: i32, gainAt: usize, work: usize, y: usize,
): void {
  const gain = f64At(gainAt, 0);
  for (let i = i32At(bounds, task + 1) - 1, first = i32At(bounds, task); i >= first; i--) {
    const node = i32At(order, i);
    setQuad(work, i, subtractRow(quadAt(work, i), start, column, upper, i, width, work, -1));
    const value = flushQuad(timesBlock(blockAt(inversePivot, i, width), width, blockAt(work, i, 1)), SMALLEST_VALUE);
    setQuad(work, i, value);
    storeNode(y, node, width, scaledPair(gain, scale, width * node), highPair(gain, scale, node, width), value);
  }
}
