import { atCenter, cellMean, pointwiseDot, toVertices } from './calculus.js';
import { AXES, componentOf, forEachCell, type Grid } from './grid.js';
import { streamFunction } from './potentials.js';
import type { VvhState } from './state.js';
import type { Discretization } from './systems.js';
import { clearWalls } from './walls.js';

/**
 * Values at the vertices. Vertex (i, j, k) has the number i + (nx + 1) (j + (ny + 1) k), and lies at (i hx, j hy, k hz).
 * Vectors hold x, y and z of one vertex after another.
 */
export interface VvhFields {
  readonly velocity: Float64Array;
  readonly vorticity: Float64Array;
  readonly temperature: Float64Array;
  /** Static pressure plus |u|^2 / 2. */
  readonly bernoulliPressure: Float64Array;
  /** Static, with zero mean, and without the weight of fluid midway between the coldest and the hottest wall. */
  readonly pressure: Float64Array;
  readonly helicalDensity: Float64Array;
  /** |u . w| / (|u| |w|): 0 where the flow is locally plane or at rest, and 1 where it turns about its own direction. */
  readonly normalizedHelicalDensity: Float64Array;
  /** The vector potential: curl psi = u. */
  readonly streamFunction: Float64Array;
}

/** Shifts a field at the cells to the mean of `target`, a field at the vertices. */
function withMeanOf(grid: Grid, target: Float64Array, atCells: Float64Array): Float64Array {
  const shift = cellMean(grid, (cell) => atCenter(grid, target, cell) - atCells[cell]);
  const shifted = new Float64Array(grid.vertices);
  forEachCell(grid, (cell) => (shifted[cell] = atCells[cell] + shift));
  return shifted;
}

/** eta at the cells, with the constant that brings it closest to u . w. */
export function cellHelicalDensity(grid: Grid, { velocity, vorticity, helicalDensity }: VvhState): Float64Array {
  return withMeanOf(grid, pointwiseDot(grid, velocity, vorticity), helicalDensity);
}

/** eta at the vertices. On the walls it is zero, like u. */
export function vertexHelicalDensity(grid: Grid, state: VvhState): Float64Array {
  const eta = toVertices(grid, cellHelicalDensity(grid, state));
  clearWalls(grid, eta);
  return eta;
}

/** It takes u . w for eta, whose own error would swamp the ratio near the walls, where u vanishes. */
export function normalizedHelicalDensity(grid: Grid, { velocity: u, vorticity: w }: VvhState): Float64Array {
  const [uu, ww] = [pointwiseDot(grid, u, u), pointwiseDot(grid, w, w)];
  return pointwiseDot(grid, u, w).map((uw, v) => (uw === 0 ? 0 : Math.min(1, Math.abs(uw) / Math.sqrt(uu[v] * ww[v]))));
}

function interleaved(grid: Grid, field: Float64Array): Float64Array {
  const result = new Float64Array(field.length);
  for (const c of AXES) componentOf(grid, field, c).forEach((value, vertex) => (result[3 * vertex + c] = value));
  return result;
}

/** The fields that cost no solve. */
export type VvhPrimaryFields = Pick<
  VvhFields,
  'velocity' | 'pressure' | 'temperature' | 'vorticity' | 'helicalDensity'
>;

const kineticEnergy = (grid: Grid, u: Float64Array): Float64Array =>
  pointwiseDot(grid, u, u).map((square) => square / 2);

export function primaryFields(grid: Grid, state: VvhState): VvhPrimaryFields {
  const kinetic = kineticEnergy(grid, state.velocity);
  const bernoulliPressure = toVertices(grid, withMeanOf(grid, kinetic, state.bernoulliPressure));
  return {
    velocity: interleaved(grid, state.velocity),
    vorticity: interleaved(grid, state.vorticity),
    temperature: state.temperature.slice(),
    pressure: bernoulliPressure.map((value, vertex) => value - kinetic[vertex]),
    helicalDensity: vertexHelicalDensity(grid, state),
  };
}

export function vertexFields(discretization: Discretization, state: VvhState): VvhFields {
  const { grid } = discretization;
  const primary = primaryFields(grid, state);
  return {
    ...primary,
    bernoulliPressure: kineticEnergy(grid, state.velocity).map((value, vertex) => value + primary.pressure[vertex]),
    normalizedHelicalDensity: normalizedHelicalDensity(grid, state),
    streamFunction: interleaved(grid, streamFunction(discretization, state.velocity)),
  };
}
