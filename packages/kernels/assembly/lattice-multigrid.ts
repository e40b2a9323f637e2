import { cellsAlong, clearWalls, isInnerRow, pair, positionOf, rowCount, strideOf } from './lattice';
import { addF64, addProduct, f64At, i32At, setF64, shareStart, splatAt } from './memory';

// Multigrid on a lattice, with everything a product of three one-dimensional tables. Fields are zero on the walls.
//
// The Laplacian is (L x)_i = sum over axes of behind_i (x_i - x_(i-1)) + ahead_i (x_i - x_(i+1)). An axis of n cells
// has a table of n + 1 values of `behind`, then n + 1 of `ahead`.

/** y = L x if omega is 0, or else the damped Jacobi sweep y = x + omega (b - L x) / diag L. */
// prettier-ignore
export function latticeSweep(
  task: i32, tasks: i32, lattice: usize, tableX: usize, tableY: usize, tableZ: usize,
  omega: f64, b: usize, x: usize, y: usize,
): void {
  const sy = strideOf(lattice, 1), sz = strideOf(lattice, 2);
  const end = shareStart(task + 1, tasks, rowCount(lattice));
  for (let row = shareStart(task, tasks, rowCount(lattice)); row < end; row++) {
    const first = <usize>row * sy;
    const inner = isInnerRow(lattice, row);
    const j = positionOf(lattice, row, 1), k = positionOf(lattice, row, 2);
    const south = splatAt(tableY, j), north = splatAt(tableY, cellsAlong(lattice, 1) + 1 + j);
    const below = splatAt(tableZ, k), above = splatAt(tableZ, cellsAlong(lattice, 2) + 1 + k);
    const sideways = f64x2.add(f64x2.add(south, north), f64x2.add(below, above));
    for (let i: usize = 8; inner && i < sy - 8; i += 16) {
      const at = x + first + i;
      const west = pair(tableX + i), east = pair(tableX + sy + i);
      const diagonal = f64x2.add(sideways, f64x2.add(west, east));
      let neighbours = addProduct(f64x2.mul(west, pair(at - 8)), east, pair(at + 8));
      neighbours = f64x2.add(neighbours, addProduct(f64x2.mul(south, pair(at - sy)), north, pair(at + sy)));
      neighbours = f64x2.add(neighbours, addProduct(f64x2.mul(below, pair(at - sz)), above, pair(at + sz)));
      let result = f64x2.sub(f64x2.mul(diagonal, pair(at)), neighbours);
      if (omega !== 0) {
        result = addProduct(pair(at), f64x2.div(f64x2.splat(omega), diagonal), f64x2.sub(pair(b + first + i), result));
      }
      v128.store(y + first + i, result);
    }
    clearWalls(cellsAlong(lattice, 0), inner, y + first);
  }
}

/** y = omega b / diag L: the sweep from zero. */
// prettier-ignore
export function latticeFirstSweep(
  task: i32, tasks: i32, lattice: usize, tableX: usize, tableY: usize, tableZ: usize, omega: f64, b: usize, y: usize,
): void {
  const sy = strideOf(lattice, 1);
  const end = shareStart(task + 1, tasks, rowCount(lattice));
  for (let row = shareStart(task, tasks, rowCount(lattice)); row < end; row++) {
    const first = <usize>row * sy;
    const inner = isInnerRow(lattice, row);
    const j = positionOf(lattice, row, 1), k = positionOf(lattice, row, 2);
    const sideways = f64x2.splat(
      f64At(tableY, j) + f64At(tableY, cellsAlong(lattice, 1) + 1 + j) +
      f64At(tableZ, k) + f64At(tableZ, cellsAlong(lattice, 2) + 1 + k),
    );
    for (let i: usize = 8; inner && i < sy - 8; i += 16) {
      const diagonal = f64x2.add(sideways, f64x2.add(pair(tableX + i), pair(tableX + sy + i)));
      v128.store(y + first + i, f64x2.mul(f64x2.div(f64x2.splat(omega), diagonal), pair(b + first + i)));
    }
    clearWalls(cellsAlong(lattice, 0), inner, y + first);
  }
}

// A transfer along an axis gives target i the sum over t < taps of weights[taps i + t] times source first[i] + t.

/** Transfers each of `rows` rows along x, from `from` to `to` entries. */
// prettier-ignore
export function latticeTransferAlong(
  task: i32, tasks: i32, rows: i32, from: i32, to: i32, taps: i32, first: usize, weights: usize, x: usize, y: usize,
): void {
  const end = shareStart(task + 1, tasks, rows);
  for (let row = shareStart(task, tasks, rows); row < end; row++) {
    for (let i = 0; i < to; i++) {
      const source = row * from + i32At(first, i);
      let sum: f64 = 0;
      for (let t = 0; t < taps; t++) sum += f64At(weights, taps * i + t) * f64At(x, source + t);
      setF64(y, row * to + i, sum);
    }
  }
}

/** Transfers rows of `length` entries along y and z. */
// prettier-ignore
export function latticeTransferAcross(
  task: i32, tasks: i32, length: i32, fromY: i32, toY: i32, toZ: i32,
  tapsY: i32, firstY: usize, weightsY: usize, tapsZ: i32, firstZ: usize, weightsZ: usize, x: usize, y: usize,
): void {
  const bytes = (<usize>length) << 3;
  const end = shareStart(task + 1, tasks, toY * toZ);
  for (let row = shareStart(task, tasks, toY * toZ); row < end; row++) {
    const j = row % toY, k = row / toY;
    const target = y + <usize>row * bytes;
    memory.fill(target, 0, bytes);
    for (let tz = 0; tz < tapsZ; tz++) {
      for (let ty = 0; ty < tapsY; ty++) {
        const weight = f64At(weightsY, tapsY * j + ty) * f64At(weightsZ, tapsZ * k + tz);
        if (weight === 0) continue;
        const source = x + <usize>((i32At(firstZ, k) + tz) * fromY + i32At(firstY, j) + ty) * bytes;
        const factor = f64x2.splat(weight);
        for (let i: usize = 0; i + 8 < bytes; i += 16) {
          v128.store(target + i, addProduct(pair(target + i), factor, pair(source + i)));
        }
        if (length % 2 === 1) addF64(target, length - 1, weight * f64At(source, length - 1));
      }
    }
  }
}
