import { combine, contract, LANES, mapLanes, mapPairs, Op, outer, set, SLOT, word } from './form-arithmetic';
import { addF64, f64At, i32At, setF64, shareStart } from './memory';

// A batch is `count` consecutive cells from `first`. Spare lanes repeat the last cell, and are never written out.

function gather(at: usize, scratch: usize, arrays: usize, first: i32, count: i32): void {
  const size = i32At(at, 2);
  const components = i32At(at, 3);
  const values = word(arrays, i32At(at, 5));
  for (let lane = 0; lane < LANES; lane++) {
    const nodes = word(at, 4) + 4 * <usize>((first + min(lane, count - 1)) * size);
    const out = scratch + word(at, 1) + 8 * lane;
    for (let i = 0; i < size; i++) {
      const node = i32At(nodes, i) * components;
      for (let c = 0; c < components; c++) setF64(out, (c * size + i) * LANES, f64At(values, node + c));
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

function scatterMatrix(at: usize, scratch: usize, arrays: usize, first: i32, count: i32): void {
  const rows = i32At(at, 2);
  const columns = word(at, 3);
  const rowBytes = ((columns + 1) & ~1) * SLOT;
  const rowStart = word(at, 6);
  const values = word(arrays, i32At(at, 7)) + 8 * word(at, 9);
  const stride = 8 * word(at, 8);
  let offset = word(at, 5) + 2 * <usize>first * rows * columns;
  for (let lane = 0; lane < count; lane++) {
    for (let i = 0; i < rows; i++) {
      const row = values + word(rowStart, i32At(word(at, 4), (first + lane) * rows + i)) * stride;
      let local = scratch + word(at, 1) + i * rowBytes + 8 * lane;
      for (const end = offset + 2 * columns; offset < end; offset += 2, local += SLOT) {
        const entry = row + <usize>load<u16>(offset) * stride;
        store<f64>(entry, load<f64>(entry) + load<f64>(local));
      }
    }
  }
}

function scatterVector(at: usize, scratch: usize, arrays: usize, first: i32, count: i32): void {
  const size = i32At(at, 2);
  const values = word(arrays, i32At(at, 4)) + 8 * word(at, 6);
  const components = i32At(at, 5);
  for (let lane = 0; lane < count; lane++) {
    for (let i = 0; i < size; i++) {
      const node = i32At(word(at, 3), (first + lane) * size + i);
      addF64(values, node * components, f64At(scratch + word(at, 1), i * LANES + lane));
    }
  }
}

function elementwise(op: Op, at: usize, scratch: usize): void {
  if (op === Op.Multiply) inline.always(mapPairs(Op.Multiply, at, scratch));
  else if (op === Op.Add) inline.always(mapPairs(Op.Add, at, scratch));
  else if (op === Op.Min) inline.always(mapPairs(Op.Min, at, scratch));
  else if (op === Op.Max) inline.always(mapPairs(Op.Max, at, scratch));
  else if (op === Op.Reciprocal) inline.always(mapPairs(Op.Reciprocal, at, scratch));
  else if (op === Op.Sqrt) inline.always(mapPairs(Op.Sqrt, at, scratch));
  else if (op === Op.Abs) inline.always(mapPairs(Op.Abs, at, scratch));
  else if (op === Op.Positive) inline.always(mapPairs(Op.Positive, at, scratch));
  else mapLanes(op, at, scratch);
}

function runBatch(at: usize, scratch: usize, arrays: usize, first: i32, count: i32): void {
  for (let op = i32At(at, 0); op !== Op.End; op = i32At(at, 0)) {
    if (op >= Op.Add) {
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
      at += 40;
    } else if (op === Op.ScatterVector) {
      scatterVector(at, scratch, arrays, first, count);
      at += 28;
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
