import { expPair, logPair, powerPair } from './exponentials';
import { addProduct, f64At, i32At, setF64, splatAt } from './memory';

// The arithmetic of form programs. A slot holds one number for each of 8 cells, as four SIMD pairs.

export const LANES: i32 = 8;
export const SLOT: usize = 64;

/** The instruction set. src/loops/form.ts lists it in the same order, with each instruction's operands. */
// prettier-ignore
export const enum Op {
  End, Set, Gather, Load, Store, Contract, Combine, Outer, ScatterMatrix, ScatterVector, MultiplyAdd,
  Add, Multiply, Min, Max, Reciprocal, Sqrt, Abs, Positive, Power, Exp, Log, Sin, Cos, Tanh,
}

export function word(instruction: usize, k: i32): usize {
  return <usize>i32At(instruction, k);
}

function pairwise(op: Op, a: v128, b: v128): v128 {
  if (op === Op.Add) return f64x2.add(a, b);
  if (op === Op.Multiply) return f64x2.mul(a, b);
  if (op === Op.Min) return f64x2.pmin(a, b);
  if (op === Op.Max) return f64x2.pmax(a, b);
  if (op === Op.Reciprocal) return f64x2.div(f64x2.splat(1), a);
  if (op === Op.Sqrt) return f64x2.sqrt(a);
  if (op === Op.Abs) return f64x2.abs(a);
  if (op === Op.Power) return inline.always(powerPair(a, b));
  if (op === Op.Exp) return inline.always(expPair(a));
  if (op === Op.Log) return inline.always(logPair(a));
  return v128.and(f64x2.gt(a, f64x2.splat(0)), f64x2.splat(1));
}

/** Inlined with a constant `op`, so that the choice of operation leaves the loop. */
export function mapPairs(op: Op, at: usize, scratch: usize): void {
  let out = scratch + word(at, 1);
  const end = out + word(at, 2) * SLOT;
  const strideA = word(at, 4);
  const strideB = word(at, 6);
  for (let a = scratch + word(at, 3), b = scratch + word(at, 5); out < end; out += SLOT, a += strideA, b += strideB) {
    v128.store(out, inline.always(pairwise(op, v128.load(a), v128.load(b))));
    v128.store(out, inline.always(pairwise(op, v128.load(a, 16), v128.load(b, 16))), 16);
    v128.store(out, inline.always(pairwise(op, v128.load(a, 32), v128.load(b, 32))), 32);
    v128.store(out, inline.always(pairwise(op, v128.load(a, 48), v128.load(b, 48))), 48);
  }
}

/** out = a b + c */
export function multiplyAdd(at: usize, scratch: usize): void {
  let out = scratch + word(at, 1);
  const end = out + word(at, 2) * SLOT;
  // prettier-ignore
  let a = scratch + word(at, 3), b = scratch + word(at, 5), c = scratch + word(at, 7);
  for (; out < end; out += SLOT, a += word(at, 4), b += word(at, 6), c += word(at, 8)) {
    v128.store(out, addProduct(v128.load(c), v128.load(a), v128.load(b)));
    v128.store(out, addProduct(v128.load(c, 16), v128.load(a, 16), v128.load(b, 16)), 16);
    v128.store(out, addProduct(v128.load(c, 32), v128.load(a, 32), v128.load(b, 32)), 32);
    v128.store(out, addProduct(v128.load(c, 48), v128.load(a, 48), v128.load(b, 48)), 48);
  }
}

function transcendental(op: Op, a: f64): f64 {
  if (op === Op.Sin) return Math.sin(a);
  return op === Op.Cos ? Math.cos(a) : Math.tanh(a);
}

export function mapLanes(op: Op, at: usize, scratch: usize): void {
  for (let q: usize = 0; q < word(at, 2); q++) {
    const out = scratch + word(at, 1) + q * SLOT;
    const a = scratch + word(at, 3) + q * word(at, 4);
    for (let lane = 0; lane < LANES; lane++) setF64(out, lane, transcendental(op, f64At(a, lane)));
  }
}

function storeSlot(out: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(out, a);
  v128.store(out, b, 16);
  v128.store(out, c, 32);
  v128.store(out, d, 48);
}

export function set(at: usize, scratch: usize): void {
  const value = splatAt(word(at, 2), 0);
  inline.always(storeSlot(scratch + word(at, 1), value, value, value, value));
}

/** out[r] = sum_k table[k, r] in_k, for an even number of rows r. The slot in_k is given by `operands[k]`. */
function weightedSums(out: usize, rows: i32, terms: i32, table: usize, base: usize, operands: usize): void {
  for (let r = 0; r < rows; r += 2, out += 2 * SLOT) {
    // prettier-ignore
    let a0 = f64x2.splat(0), a1 = a0, a2 = a0, a3 = a0, b0 = a0, b1 = a0, b2 = a0, b3 = a0;
    for (let k = 0, entry = table + ((<usize>r) << 3); k < terms; k++, entry += (<usize>rows) << 3) {
      const slot = base + word(operands, k);
      const a = v128.load64_splat(entry);
      const b = v128.load64_splat(entry, 8);
      let value = v128.load(slot);
      a0 = addProduct(a0, a, value);
      b0 = addProduct(b0, b, value);
      value = v128.load(slot, 16);
      a1 = addProduct(a1, a, value);
      b1 = addProduct(b1, b, value);
      value = v128.load(slot, 32);
      a2 = addProduct(a2, a, value);
      b2 = addProduct(b2, b, value);
      value = v128.load(slot, 48);
      a3 = addProduct(a3, a, value);
      b3 = addProduct(b3, b, value);
    }
    inline.always(storeSlot(out, a0, a1, a2, a3));
    inline.always(storeSlot(out + SLOT, b0, b1, b2, b3));
  }
}

/** A table times a list of slots. Returns the next instruction. */
export function contract(at: usize, scratch: usize): usize {
  const terms = i32At(at, 3);
  inline.always(weightedSums(scratch + word(at, 1), i32At(at, 2), terms, word(at, 4), scratch, at + 20));
  return at + 20 + 4 * terms;
}

/** One such product for each point, each with its own table and list. Returns the next instruction. */
export function combine(at: usize, scratch: usize): usize {
  const rows = i32At(at, 2);
  const terms = i32At(at, 3);
  let operands = at + 24;
  for (let q = 0; q < i32At(at, 5); q++, operands += 4 * terms) {
    const table = word(at, 4) + ((<usize>(q * terms * rows)) << 3);
    inline.always(
      weightedSums(scratch + word(at, 1) + <usize>(q * rows) * SLOT, rows, terms, table, scratch, operands),
    );
  }
  return operands;
}

/** Two rows and `width` columns of the local matrix, for two cells, summed in registers over all products. */
function outerTile(width: i32, at: usize, out: usize, tests: usize, trials: usize): void {
  const testStride = word(at, 2) * SLOT;
  const trialStride = word(at, 3) * SLOT;
  // prettier-ignore
  let a0 = f64x2.splat(0), a1 = a0, a2 = a0, a3 = a0, b0 = a0, b1 = a0, b2 = a0, b3 = a0;
  for (let product = 0; product < i32At(at, 5); product++) {
    let test = tests + word(at, 6 + 2 * product);
    let trial = trials + word(at, 7 + 2 * product);
    for (let q = i32At(at, 4); q > 0; q--, test += testStride, trial += trialStride) {
      const a = v128.load(test);
      const b = v128.load(test, 64);
      let value = v128.load(trial);
      a0 = addProduct(a0, a, value);
      b0 = addProduct(b0, b, value);
      value = v128.load(trial, 64);
      a1 = addProduct(a1, a, value);
      b1 = addProduct(b1, b, value);
      if (width === 2) continue;
      value = v128.load(trial, 128);
      a2 = addProduct(a2, a, value);
      b2 = addProduct(b2, b, value);
      value = v128.load(trial, 192);
      a3 = addProduct(a3, a, value);
      b3 = addProduct(b3, b, value);
    }
  }
  v128.store(out, a0);
  v128.store(out, a1, 64);
  v128.store(out + trialStride, b0);
  v128.store(out + trialStride, b1, 64);
  if (width === 2) return;
  v128.store(out, a2, 128);
  v128.store(out, a3, 192);
  v128.store(out + trialStride, b2, 128);
  v128.store(out + trialStride, b3, 192);
}

/** out[i, j] = sum over products and points q of test[q, i] trial[q, j]. Returns the next instruction. */
export function outer(at: usize, scratch: usize): usize {
  const columns = word(at, 3);
  for (let i: usize = 0; i < word(at, 2); i += 2) {
    for (let j: usize = 0; j < columns; j += 4) {
      for (let pair = scratch; pair < scratch + SLOT; pair += 16) {
        const out = pair + word(at, 1) + (i * columns + j) * SLOT;
        if (j + 2 === columns) inline.always(outerTile(2, at, out, pair + i * SLOT, pair + j * SLOT));
        else inline.always(outerTile(4, at, out, pair + i * SLOT, pair + j * SLOT));
      }
    }
  }
  return at + 24 + 8 * word(at, 5);
}
