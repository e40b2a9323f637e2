import { across, addTo, cellsAlong, inverseSpacing, pair, positionOf, withNext } from './lattice';
import { addF64, addProduct, f64At, setF64 } from './memory';

// The terms of the VVH equations (Olshanskii, Int. J. Numer. Meth. Fluids, 2012, section 2.1) on one row of a lattice.
// Fields are given by the address of that row. sy, sz and sc are the strides along y, z and the components. A value
// at the centre of a cell is stored at the cell's lowest vertex.

/** y = -nu Lap f, by the 7-point stencil. */
export function setDiffusion(lattice: usize, sy: usize, sz: usize, nu: f64, f: usize, y: usize): void {
  const cx = f64x2.splat(-nu * inverseSpacing(lattice, 0) * inverseSpacing(lattice, 0));
  const cy = f64x2.splat(-nu * inverseSpacing(lattice, 1) * inverseSpacing(lattice, 1));
  const cz = f64x2.splat(-nu * inverseSpacing(lattice, 2) * inverseSpacing(lattice, 2));
  const centre = f64x2.mul(f64x2.splat(-2), f64x2.add(f64x2.add(cx, cy), cz));
  for (let i: usize = 8; i < sy - 8; i += 16) {
    const at = f + i;
    let sum = addProduct(f64x2.mul(centre, pair(at)), cx, f64x2.add(pair(at - 8), pair(at + 8)));
    sum = addProduct(sum, cy, f64x2.add(pair(at - sy), pair(at + sy)));
    v128.store(y + i, addProduct(sum, cz, f64x2.add(pair(at - sz), pair(at + sz))));
  }
}

/** y += u df/dx along one axis, for one component u of the wind: second-order upwind, first-order next to a wall. */
// prettier-ignore
export function addUpwind(
  lattice: usize, row: i32, sy: usize, axis: i32, stride: usize, u: usize, f: usize, y: usize,
): void {
  const cells = cellsAlong(lattice, axis);
  const place = axis === 0 ? 1 : positionOf(lattice, row, axis);
  // The far neighbours that lie outside are masked, but they must not be read from outside the heap.
  const farBehind = axis > 0 && place === 1 ? stride : 2 * stride;
  const farAhead = axis > 0 && place === cells - 1 ? stride : 2 * stride;
  const inverse = f64x2.splat(inverseSpacing(lattice, axis));
  const advance = f64x2.splat(axis === 0 ? 2 : 0);
  const first = f64x2.splat(1);
  const last = f64x2.splat(cells - 1);
  const half = f64x2.splat(0.5);
  let position = f64x2(place, axis === 0 ? 2 : place);
  for (let i: usize = 8; i < sy - 8; i += 16, position = f64x2.add(position, advance)) {
    const at = f + i;
    const wind = pair(u + i);
    const forwards = f64x2.gt(wind, f64x2.splat(0));
    const near = v128.bitselect(pair(at - stride), pair(at + stride), forwards);
    const far = v128.bitselect(pair(at - farBehind), pair(at + farAhead), forwards);
    const secondOrder = v128.bitselect(f64x2.gt(position, first), f64x2.lt(position, last), forwards);
    const slope = f64x2.sub(pair(at), near);
    const curvature = v128.and(f64x2.sub(slope, f64x2.sub(near, far)), secondOrder);
    addTo(y + i, f64x2.mul(f64x2.mul(f64x2.abs(wind), inverse), addProduct(slope, half, curvature)));
  }
}

/** y += w x u, the Lamb vector. */
export function addLamb(sy: usize, sc: usize, w: usize, u: usize, y: usize): void {
  for (let i: usize = 8; i < sy - 8; i += 16) {
    const w1 = pair(w + i);
    const w2 = pair(w + i + sc);
    const w3 = pair(w + i + 2 * sc);
    const u1 = pair(u + i);
    const u2 = pair(u + i + sc);
    const u3 = pair(u + i + 2 * sc);
    addTo(y + i, f64x2.sub(f64x2.mul(w2, u3), f64x2.mul(w3, u2)));
    addTo(y + i + sc, f64x2.sub(f64x2.mul(w3, u1), f64x2.mul(w1, u3)));
    addTo(y + i + 2 * sc, f64x2.sub(f64x2.mul(w1, u2), f64x2.mul(w2, u1)));
  }
}

/** y += u . dw/dx along one axis, by central differences: one component of (grad w)^T u. */
// prettier-ignore
export function addStretching(
  lattice: usize, sy: usize, sc: usize, axis: i32, stride: usize, u: usize, w: usize, y: usize,
): void {
  const weight = f64x2.splat(0.5 * inverseSpacing(lattice, axis));
  for (let i: usize = 8; i < sy - 8; i += 16) {
    let sum = f64x2.mul(pair(u + i), across(w + i, stride));
    sum = addProduct(sum, pair(u + i + sc), across(w + i + sc, stride));
    sum = addProduct(sum, pair(u + i + 2 * sc), across(w + i + 2 * sc, stride));
    addTo(y + i, f64x2.mul(weight, sum));
  }
}

/** y = v + scale grad q, from the eight cells around a vertex. v may be y. */
// prettier-ignore
export function addGradient(
  lattice: usize, sy: usize, sz: usize, sc: usize, scale: f64, q: usize, v: usize, y: usize,
): void {
  const cx = f64x2.splat(0.25 * scale * inverseSpacing(lattice, 0));
  const cy = f64x2.splat(0.25 * scale * inverseSpacing(lattice, 1));
  const cz = f64x2.splat(0.25 * scale * inverseSpacing(lattice, 2));
  for (let i: usize = 8; i < sy - 8; i += 16) {
    // Opposite cells enter every component with opposite signs. The names give the upper cell's side in x and y.
    const low = q + i - 8 - sy - sz;
    const northEast = f64x2.sub(pair(low + 8 + sy + sz), pair(low));
    const northWest = f64x2.sub(pair(low + sy + sz), pair(low + 8));
    const southEast = f64x2.sub(pair(low + 8 + sz), pair(low + sy));
    const southWest = f64x2.sub(pair(low + sz), pair(low + 8 + sy));
    const north = f64x2.add(northEast, northWest);
    const south = f64x2.add(southEast, southWest);
    const eastwards = f64x2.add(f64x2.sub(northEast, northWest), f64x2.sub(southEast, southWest));
    v128.store(y + i, addProduct(pair(v + i), cx, eastwards));
    v128.store(y + i + sc, addProduct(pair(v + i + sc), cy, f64x2.sub(north, south)));
    v128.store(y + i + 2 * sc, addProduct(pair(v + i + 2 * sc), cz, f64x2.add(north, south)));
  }
}

/** y = div v at the cells, from their eight vertices. */
export function setDivergence(lattice: usize, sy: usize, sz: usize, sc: usize, v: usize, y: usize): void {
  const cx = f64x2.splat(0.25 * inverseSpacing(lattice, 0));
  const cy = f64x2.splat(0.25 * inverseSpacing(lattice, 1));
  const cz = f64x2.splat(0.25 * inverseSpacing(lattice, 2));
  for (let i: usize = 0; i < sy - 8; i += 16) {
    const v1 = v + i;
    const v2 = v1 + sc;
    const v3 = v2 + sc;
    const west = f64x2.add(withNext(v1, sy), withNext(v1 + sz, sy));
    const east = f64x2.add(withNext(v1 + 8, sy), withNext(v1 + 8 + sz, sy));
    const south = f64x2.add(withNext(v2, 8), withNext(v2 + sz, 8));
    const north = f64x2.add(withNext(v2 + sy, 8), withNext(v2 + sy + sz, 8));
    const bottom = f64x2.add(withNext(v3, 8), withNext(v3 + sy, 8));
    const top = f64x2.add(withNext(v3 + sz, 8), withNext(v3 + sz + sy, 8));
    const sum = addProduct(f64x2.mul(cx, f64x2.sub(east, west)), cy, f64x2.sub(north, south));
    v128.store(y + i, addProduct(sum, cz, f64x2.sub(top, bottom)));
  }
}

/** y -= alpha h^2 Lap q at the cells, with each axis's own h. Beyond a wall, a cell is its own neighbour. */
export function addFilter(lattice: usize, row: i32, sy: usize, sz: usize, alpha: f64, q: usize, y: usize): void {
  const nx = cellsAlong(lattice, 0);
  const j = positionOf(lattice, row, 1);
  const k = positionOf(lattice, row, 2);
  const south = j > 0 ? q - sy : q;
  const north = j < cellsAlong(lattice, 1) - 1 ? q + sy : q;
  const below = k > 0 ? q - sz : q;
  const above = k < cellsAlong(lattice, 2) - 1 ? q + sz : q;
  for (let i: usize = 0; i < sy - 8; i += 16) {
    let neighbours = f64x2.add(pair(q + i - 8), pair(q + i + 8));
    neighbours = f64x2.add(neighbours, f64x2.add(pair(south + i), pair(north + i)));
    neighbours = f64x2.add(neighbours, f64x2.add(pair(below + i), pair(above + i)));
    addTo(y + i, f64x2.mul(f64x2.splat(alpha), f64x2.sub(f64x2.mul(f64x2.splat(6), pair(q + i)), neighbours)));
  }
  // The loop took the entries on either side of the row for cells.
  addF64(y, 0, alpha * (load<f64>(q - 8) - f64At(q, 0)));
  addF64(y, nx - 1, alpha * (f64At(q, nx) - f64At(q, nx - 1)));
  setF64(y, nx, 0);
}

/** y += weight (f - reference) */
export function addExcess(sy: usize, weight: f64, reference: f64, f: usize, y: usize): void {
  for (let i: usize = 8; i < sy - 8; i += 16) {
    addTo(y + i, f64x2.mul(f64x2.splat(weight), f64x2.sub(pair(f + i), f64x2.splat(reference))));
  }
}

/** y += weight df/dx along one axis, by central differences. */
// prettier-ignore
export function addDerivative(
  lattice: usize, sy: usize, axis: i32, stride: usize, weight: f64, f: usize, y: usize,
): void {
  const factor = f64x2.splat(0.5 * weight * inverseSpacing(lattice, axis));
  for (let i: usize = 8; i < sy - 8; i += 16) addTo(y + i, f64x2.mul(factor, across(f + i, stride)));
}
