import {
  combine,
  contract,
  LANES,
  mapLanes,
  mapPairs,
  multiplyAdd,
  Op,
  outer,
  set,
  SLOT,
  word,
} from './form-arithmetic';
import { addF64, f64At, i32At, setF64, shareStart } from './memory';

// A batch is `count` consecutive cells from `first`. Spare lanes repeat the last cell, and are never written out.

function gather(at: usize, scratch: usize, arrays: usize, first: i32, count: i32): void {
  const size = word(at, 2);
  const nodeBytes = word(at, 3) << 3;
  const componentBytes = size * SLOT;
  const values = word(arrays, i32At(at, 5));
  for (let lane = 0; lane < LANES; lane += 2) {
    const nodes = word(at, 4) + (size << 2) * <usize>(first + min(lane, count - 1));
    const next: usize = lane + 1 < count ? size << 2 : 0;
    for (let node = nodes, out = scratch + word(at, 1) + 8 * lane; node < nodes + (size << 2); node += 4, out += SLOT) {
      const one = values + word(node, 0) * nodeBytes;
      const other = values + word(node + next, 0) * nodeBytes;
      if (nodeBytes === 24) {
        const a = v128.load(one);
        const b = v128.load(other);
        v128.store(out, v128.shuffle<f64>(a, b, 0, 2));
        v128.store(out + componentBytes, v128.shuffle<f64>(a, b, 1, 3));
        v128.store(out + 2 * componentBytes, f64x2(load<f64>(one, 16), load<f64>(other, 16)));
      } else {
        for (let c: usize = 0, slot = out; c < nodeBytes; c += 8, slot += componentBytes)
          v128.store(slot, f64x2(load<f64>(one + c), load<f64>(other + c)));
      }
    }
  }
}

/** Moves slots from or to an array that is indexed by cell, point and component. */
function transfer(op: Op, at: usize, scratch: usize, arrays: usize, first: i32, count: i32): void {
  const points = i32At(at, 2);
  const values = word(arrays, i32At(at, 5));
  for (let lane = 0; lane < (op === Op.Load ? LANES : count); lane++) {
    const cell = i32At(word(at, 4), first + min(lane, count - 1));
    for (let q = 0; q < points; q++) {
      const slot = scratch + word(at, 1) + <usize>q * word(at, 3);
      const index = (cell * points + q) * i32At(at, 6) + i32At(at, 7);
      if (op === Op.Load) setF64(slot, lane, f64At(values, index));
      else setF64(values, index, f64At(slot, lane));
    }
  }
}

/** Adds a local matrix for each of the `width` values of an entry. Inlined, so that the usual widths are unrolled. */
function scatterBlocks(width: i32, at: usize, scratch: usize, arrays: usize, first: i32, count: i32): void {
  const rows = i32At(at, 2);
  const columns = word(at, 3);
  const rowBytes = ((columns + 1) & ~1) * SLOT;
  const matrixBytes = ((rows + 1) & ~1) * rowBytes;
  const rowStart = word(at, 6);
  const values = word(arrays, i32At(at, 7)) + 8 * word(at, 9);
  const stride = 8 * word(at, 8);
  const slots = scratch + word(at, 1);
  let node = word(at, 4) + 4 * <usize>first * rows;
  let offset = word(at, 5) + 2 * <usize>first * rows * columns;
  for (let lane = 0; lane < count; lane++) {
    for (let i = 0; i < rows; i++, node += 4) {
      const row = values + word(rowStart, load<i32>(node)) * stride;
      let local = slots + i * rowBytes + 8 * lane;
      for (const end = offset + 2 * columns; offset < end; offset += 2, local += SLOT) {
        const entry = row + <usize>load<u16>(offset) * stride;
        if (width === 1) addF64(entry, 0, load<f64>(local));
        else if (width === 3) inline.always(addThree(entry, local, matrixBytes));
        else if (width === 9) {
          inline.always(addThree(entry, local, matrixBytes));
          inline.always(addThree(entry + 24, local + 3 * matrixBytes, matrixBytes));
          inline.always(addThree(entry + 48, local + 6 * matrixBytes, matrixBytes));
        } else for (let k = 0; k < width; k++) addF64(entry, k, load<f64>(local + k * matrixBytes));
      }
    }
  }
}

function addThree(entry: usize, local: usize, gap: usize): void {
  v128.store(entry, f64x2.add(v128.load(entry), f64x2(load<f64>(local), load<f64>(local + gap))));
  addF64(entry, 2, load<f64>(local + 2 * gap));
}

function scatterMatrix(at: usize, scratch: usize, arrays: usize, first: i32, count: i32): void {
  const width = i32At(at, 10);
  if (width === 1) inline.always(scatterBlocks(1, at, scratch, arrays, first, count));
  else if (width === 3) inline.always(scatterBlocks(3, at, scratch, arrays, first, count));
  else if (width === 9) inline.always(scatterBlocks(9, at, scratch, arrays, first, count));
  else scatterBlocks(width, at, scratch, arrays, first, count);
}

function scatterVector(at: usize, scratch: usize, arrays: usize, first: i32, count: i32): void {
  const size = i32At(at, 2);
  const values = word(arrays, i32At(at, 4)) + 8 * word(at, 6);
  const nodeBytes = word(at, 5) << 3;
  const slots = scratch + word(at, 1);
  const stride = word(at, 7);
  let node = word(at, 3) + 4 * <usize>first * size;
  for (let lane = 0; lane < count; lane++) {
    for (let i = 0; i < size; i++, node += 4)
      addF64(values + word(node, 0) * nodeBytes, 0, f64At(slots + i * stride, lane));
  }
}

function elementwise(op: Op, at: usize, scratch: usize): void {
  if (op === Op.Add) inline.always(mapPairs(Op.Add, at, scratch));
  else if (op === Op.Min) inline.always(mapPairs(Op.Min, at, scratch));
  else if (op === Op.Max) inline.always(mapPairs(Op.Max, at, scratch));
  else if (op === Op.Reciprocal) inline.always(mapPairs(Op.Reciprocal, at, scratch));
  else if (op === Op.Sqrt) inline.always(mapPairs(Op.Sqrt, at, scratch));
  else if (op === Op.Abs) inline.always(mapPairs(Op.Abs, at, scratch));
  else if (op === Op.Positive) inline.always(mapPairs(Op.Positive, at, scratch));
  else if (op === Op.Power) inline.always(mapPairs(Op.Power, at, scratch));
  else if (op === Op.Exp) inline.always(mapPairs(Op.Exp, at, scratch));
  else if (op === Op.Log) inline.always(mapPairs(Op.Log, at, scratch));
  else mapLanes(op, at, scratch);
}

function runBatch(at: usize, scratch: usize, arrays: usize, first: i32, count: i32): void {
  for (let op = i32At(at, 0); op !== Op.End; op = i32At(at, 0)) {
    if (op === Op.MultiplyAdd) {
      inline.always(multiplyAdd(at, scratch));
      at += 36;
    } else if (op === Op.Multiply) {
      inline.always(mapPairs(Op.Multiply, at, scratch));
      at += 28;
    } else if (op >= Op.Add) {
      elementwise(op, at, scratch);
      at += 28;
    } else if (op === Op.Contract) at = contract(at, scratch);
    else if (op === Op.Combine) at = combine(at, scratch);
    else if (op === Op.Outer) at = outer(at, scratch);
    else if (op === Op.Set) {
      set(at, scratch);
      at += 12;
    } else if (op === Op.Gather) {
      gather(at, scratch, arrays, first, count);
      at += 24;
    } else if (op === Op.ScatterMatrix) {
      scatterMatrix(at, scratch, arrays, first, count);
      at += 44;
    } else if (op === Op.ScatterVector) {
      scatterVector(at, scratch, arrays, first, count);
      at += 32;
    } else {
      transfer(op, at, scratch, arrays, first, count);
      at += 32;
    }
  }
}

/** Runs a compiled form over ranges of cells, no two of which share a node. */
// prettier-ignore
export function runForm(
  task: i32, tasks: i32, program: usize, arrays: usize, rangeCount: i32, ranges: usize, scratch: usize, slots: i32,
): void {
  const ownScratch = scratch + <usize>(task * slots) * SLOT;
  for (let range = shareStart(task, tasks, rangeCount); range < shareStart(task + 1, tasks, rangeCount); range++) {
    const end = i32At(ranges, 2 * range + 1);
    for (let first = i32At(ranges, 2 * range); first < end; first += LANES) {
      runBatch(program, ownScratch, arrays, first, min(LANES, end - first));
    }
  }
}

// prettier-ignore
export function localOffsets(
  task: i32, tasks: i32, cells: i32, m: i32, rows: usize, n: i32, columns: usize,
  rowStart: usize, columnIndex: usize, offsets: usize,
): void {
  for (let k = m * shareStart(task, tasks, cells), last = m * shareStart(task + 1, tasks, cells); k < last; k++) {
    const start = i32At(rowStart, i32At(rows, k));
    const length = i32At(rowStart, i32At(rows, k) + 1) - start;
    for (let j = 0, first = (k / m) * n; j < n; j++) {
      const column = i32At(columns, first + j);
      // Bisection by arithmetic, since its branches could not be predicted.
      let low = start;
      for (let left = length; left > 1; left -= left >> 1)
        low += (left >> 1) & ((i32At(columnIndex, low + (left >> 1)) - column - 1) >> 31);
      store<u16>(offsets + 2 * (<usize>k * n + j), low - start);
    }
  }
}
