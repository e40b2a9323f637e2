import { f64At, setF64 } from './memory';

// The vertices of a box of nx by ny by nz equal cells, numbered with x running fastest. A lattice is described by
// six numbers: nx, ny, nz, 1/hx, 1/hy, 1/hz. Kernels share out its rows along x, and take two vertices at a time. A
// last pair may end on the wall, so whatever writes a row clears its ends afterwards.

export function cellsAlong(lattice: usize, axis: i32): i32 {
  return <i32>f64At(lattice, axis);
}

export function inverseSpacing(lattice: usize, axis: i32): f64 {
  return f64At(lattice, 3 + axis);
}

export function rowCount(lattice: usize): i32 {
  return (cellsAlong(lattice, 1) + 1) * (cellsAlong(lattice, 2) + 1);
}

/** The distance in bytes between neighbours along an axis. Along axis 3, that between the components of a field. */
export function strideOf(lattice: usize, axis: i32): usize {
  let stride: usize = 8;
  for (let lower = 0; lower < axis; lower++) stride *= <usize>(cellsAlong(lattice, lower) + 1);
  return stride;
}

/** Where a row lies along axis 1 or 2. */
export function positionOf(lattice: usize, row: i32, axis: i32): i32 {
  const rowsPerPlane = cellsAlong(lattice, 1) + 1;
  return axis === 1 ? row % rowsPerPlane : row / rowsPerPlane;
}

export function isInnerRow(lattice: usize, row: i32): bool {
  const j = positionOf(lattice, row, 1);
  const k = positionOf(lattice, row, 2);
  return j > 0 && j < cellsAlong(lattice, 1) && k > 0 && k < cellsAlong(lattice, 2);
}

/** Sets the wall vertices of the row that starts at y to zero. */
export function clearWalls(nx: i32, inner: bool, y: usize): void {
  for (let i = 0; i <= nx; i += inner ? nx : 1) setF64(y, i, 0);
}

/** The two values at an address. */
export function pair(address: usize): v128 {
  return v128.load(address);
}

/** Adds to the two values at an address. */
export function addTo(address: usize, value: v128): void {
  v128.store(address, f64x2.add(v128.load(address), value));
}

/** The pair one stride ahead of an address, less the pair one stride behind it. */
export function across(address: usize, stride: usize): v128 {
  return f64x2.sub(v128.load(address + stride), v128.load(address - stride));
}

/** The sum of the pairs at an address and one stride ahead of it. */
export function withNext(address: usize, stride: usize): v128 {
  return f64x2.add(v128.load(address), v128.load(address + stride));
}
