import { cellsAlong, clearWalls, isInnerRow, positionOf, rowCount, strideOf } from './lattice';
import { f64At, shareStart } from './memory';
// prettier-ignore
import {
  addDerivative, addExcess, addFilter, addGradient, addLamb, addStretching, addUpwind, setDiffusion, setDivergence,
} from './vvh-terms';

// The three linear systems of the VVH solver. Each kernel finishes one row, term by term, while it is in the first
// cache. A saddle-point vector is three components at the vertices and then a multiplier at the cells. Inputs are read
// on the walls too; results are zero there.

function clearVectorWalls(lattice: usize, inner: bool, sc: usize, y: usize): void {
  for (let c: usize = 0; c < 3; c++) clearWalls(cellsAlong(lattice, 0), inner, y + c * sc);
}

/** y = -nu Lap f + u . grad f */
function setTransport(lattice: usize, row: i32, sy: usize, sz: usize, nu: f64, u: usize, f: usize, y: usize): void {
  const sc = sz * <usize>(cellsAlong(lattice, 2) + 1);
  setDiffusion(lattice, sy, sz, nu, f, y);
  addUpwind(lattice, row, sy, 0, 8, u, f, y);
  addUpwind(lattice, row, sy, 1, sy, u + sc, f, y);
  addUpwind(lattice, row, sy, 2, sz, u + 2 * sc, f, y);
}

/** With x = (v, q): adds grad q to the vector part of y, and sets the rest to div v - alpha h^2 Lap q. */
function constrain(lattice: usize, row: i32, sy: usize, sz: usize, sc: usize, alpha: f64, x: usize, y: usize): void {
  const inner = isInnerRow(lattice, row);
  if (inner) addGradient(lattice, sy, sz, sc, 1, x + 3 * sc, y, y);
  clearVectorWalls(lattice, inner, sc, y);
  if (positionOf(lattice, row, 1) < cellsAlong(lattice, 1) && positionOf(lattice, row, 2) < cellsAlong(lattice, 2)) {
    setDivergence(lattice, sy, sz, sc, x, y + 3 * sc);
    addFilter(lattice, row, sy, sz, alpha, x + 3 * sc, y + 3 * sc);
  } else clearWalls(cellsAlong(lattice, 0), false, y + 3 * sc);
}

/** With x = (u, P): y = (-nu Lap u + w x u + grad P, div u - alpha h^2 Lap P) */
// prettier-ignore
export function vvhMomentum(
  task: i32, tasks: i32, lattice: usize, nu: f64, alpha: f64, w: usize, x: usize, y: usize,
): void {
  const sy = strideOf(lattice, 1), sz = strideOf(lattice, 2), sc = strideOf(lattice, 3);
  const end = shareStart(task + 1, tasks, rowCount(lattice));
  for (let row = shareStart(task, tasks, rowCount(lattice)); row < end; row++) {
    const at = <usize>row * sy;
    if (isInnerRow(lattice, row)) {
      for (let c: usize = 0; c < 3; c++) setDiffusion(lattice, sy, sz, nu, x + at + c * sc, y + at + c * sc);
      addLamb(sy, sc, w + at, x + at, y + at);
    }
    constrain(lattice, row, sy, sz, sc, alpha, x + at, y + at);
  }
}

/** With x = (w, q): y = (-nu Lap w + 2 D(w) u + grad q, div w - alpha h^2 Lap q) */
// prettier-ignore
export function vvhVorticity(
  task: i32, tasks: i32, lattice: usize, nu: f64, alpha: f64, u: usize, x: usize, y: usize,
): void {
  const sy = strideOf(lattice, 1), sz = strideOf(lattice, 2), sc = strideOf(lattice, 3);
  const end = shareStart(task + 1, tasks, rowCount(lattice));
  for (let row = shareStart(task, tasks, rowCount(lattice)); row < end; row++) {
    const at = <usize>row * sy;
    if (isInnerRow(lattice, row)) {
      for (let axis = 0; axis < 3; axis++) {
        const component = at + <usize>axis * sc;
        setTransport(lattice, row, sy, sz, nu, u + at, x + component, y + component);
        addStretching(lattice, sy, sc, axis, strideOf(lattice, axis), u + at, x + at, y + component);
      }
    }
    constrain(lattice, row, sy, sz, sc, alpha, x + at, y + at);
  }
}

/** y = -mu Lap x + u . grad x */
// prettier-ignore
export function vvhHeat(task: i32, tasks: i32, lattice: usize, mu: f64, u: usize, x: usize, y: usize): void {
  const sy = strideOf(lattice, 1), sz = strideOf(lattice, 2);
  const end = shareStart(task + 1, tasks, rowCount(lattice));
  for (let row = shareStart(task, tasks, rowCount(lattice)); row < end; row++) {
    const at = <usize>row * sy;
    const inner = isInnerRow(lattice, row);
    if (inner) setTransport(lattice, row, sy, sz, mu, u + at, x + at, y + at);
    clearWalls(cellsAlong(lattice, 0), inner, y + at);
  }
}

/** y = -nu Lap x, for a scalar. */
// prettier-ignore
export function vvhDiffusion(task: i32, tasks: i32, lattice: usize, nu: f64, x: usize, y: usize): void {
  const sy = strideOf(lattice, 1), sz = strideOf(lattice, 2);
  const end = shareStart(task + 1, tasks, rowCount(lattice));
  for (let row = shareStart(task, tasks, rowCount(lattice)); row < end; row++) {
    const at = <usize>row * sy;
    const inner = isInnerRow(lattice, row);
    if (inner) setDiffusion(lattice, sy, sz, nu, x + at, y + at);
    clearWalls(cellsAlong(lattice, 0), inner, y + at);
  }
}

/** y += (T - reference) up, or with `curl` set, y += curl (T up). */
// prettier-ignore
export function vvhBuoyancy(
  task: i32, tasks: i32, lattice: usize, curl: bool, up: usize, reference: f64, T: usize, y: usize,
): void {
  const sy = strideOf(lattice, 1), sc = strideOf(lattice, 3);
  const end = shareStart(task + 1, tasks, rowCount(lattice));
  for (let row = shareStart(task, tasks, rowCount(lattice)); row < end; row++) {
    if (!isInnerRow(lattice, row)) continue;
    const at = <usize>row * sy;
    for (let a = 0; a < 3; a++) {
      const b = (a + 1) % 3, c = (a + 2) % 3;
      const target = y + at + <usize>a * sc;
      if (curl) {
        addDerivative(lattice, sy, b, strideOf(lattice, b), f64At(up, c), T + at, target);
        addDerivative(lattice, sy, c, strideOf(lattice, c), -f64At(up, b), T + at, target);
      } else addExcess(sy, f64At(up, a), reference, T + at, target);
    }
    clearVectorWalls(lattice, true, sc, y + at);
  }
}

/** With x = (v, q): y = v + scale grad q */
// prettier-ignore
export function vvhAddGradient(task: i32, tasks: i32, lattice: usize, scale: f64, x: usize, y: usize): void {
  const sy = strideOf(lattice, 1), sz = strideOf(lattice, 2), sc = strideOf(lattice, 3);
  const end = shareStart(task + 1, tasks, rowCount(lattice));
  for (let row = shareStart(task, tasks, rowCount(lattice)); row < end; row++) {
    const at = <usize>row * sy;
    const inner = isInnerRow(lattice, row);
    if (inner) addGradient(lattice, sy, sz, sc, scale, x + at + 3 * sc, x + at, y + at);
    clearVectorWalls(lattice, inner, sc, y + at);
  }
}
