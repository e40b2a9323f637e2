import { AXES, componentOf, forEachInPlane, positionOf, type Grid } from './grid.js';
import type { Coefficients } from './parameters.js';
import type { VvhState } from './state.js';
import { wallOf, WALLS, type VvhWall } from './walls.js';

/** The mean over a plane of vertices, by the trapezoidal rule. */
function planeMean(grid: Grid, axis: number, position: number, value: (vertex: number) => number): number {
  const [a, b] = AXES.filter((other) => other !== axis);
  const weight = (vertex: number, along: number): number =>
    (positionOf(grid, vertex, along) % grid.cells[along] === 0 ? 0.5 : 1) / grid.cells[along];
  let sum = 0;
  forEachInPlane(grid, axis, position, (vertex) => (sum += weight(vertex, a) * weight(vertex, b) * value(vertex)));
  return sum;
}

/**
 * The mean of Re Pr u T - grad T along an axis, over a plane of vertices across it. On a wall with a temperature and no
 * slip d2T/dn2 = 0, so the difference over one cell is of second order.
 */
export function planeFlux(
  grid: Grid,
  state: VvhState,
  coefficients: Coefficients,
  axis: number,
  position: number,
): number {
  const { diffusivity, reference, adiabatic } = coefficients;
  const [first, last] = [position === 0, position === grid.cells[axis]];
  if ((first && adiabatic[2 * axis]) || (last && adiabatic[2 * axis + 1])) return 0;
  const [T, u] = [state.temperature, componentOf(grid, state.velocity, axis)];
  const [behind, ahead] = [first, last].map((isWall) => (isWall ? 0 : grid.strides[axis]));
  const distance = (first || last ? 1 : 2) * grid.spacing[axis];
  const flux = (v: number): number =>
    (u[v] * (T[v] - reference)) / diffusivity - (T[v + ahead] - T[v - behind]) / distance;
  return planeMean(grid, axis, position, flux);
}

/** The mean of -dT/dn over each wall, with n outwards. */
export function wallFluxes(grid: Grid, state: VvhState, coefficients: Coefficients): Record<VvhWall, number> {
  const entries = WALLS.map((name, wall) => {
    const { axis, position, sign } = wallOf(grid, wall);
    // Subtracting from zero keeps an adiabatic wall from reporting -0.
    return [name, 0 - sign * planeFlux(grid, state, coefficients, axis, position)];
  });
  return Object.fromEntries(entries) as Record<VvhWall, number>;
}
