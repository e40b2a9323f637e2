import { atCenter, curl, derivative, integral, interpolate, pointwiseDot } from './calculus.js';
import { cellHelicalDensity, normalizedHelicalDensity, vertexHelicalDensity } from './fields.js';
import { componentOf, forEachCell, perAxis, type Grid, type Triple } from './grid.js';
import { planeFlux } from './heat-flux.js';
import type { Coefficients } from './parameters.js';
import { streamFunction } from './potentials.js';
import type { VvhState } from './state.js';
import type { Discretization } from './systems.js';

export interface Peak {
  readonly value: number;
  readonly position: number;
}

/** The figures by which solutions for the heated cavity are compared. Norms are L2 norms over the box. */
export interface VvhStatistics {
  /** At the centre of the box. */
  readonly streamFunction: Triple;
  /** At the centre. */
  readonly vorticity: Triple;
  /** dT/dz at the centre. */
  readonly stratification: number;
  /** The largest u1 on the centre line along z. */
  readonly maxU1: Peak;
  /** The largest u3 on the centre line along x. */
  readonly maxU3: Peak;
  /** Nu(x), the mean of Re Pr u1 T - dT/dx, on each plane of vertices from x = 0. */
  readonly nusselt: Float64Array;
  readonly maxHelicalDensity: number;
  /** The norm of |u . w| / (|u| |w|). */
  readonly normalizedHelicalDensity: number;
  /** The density of that ratio's distribution by volume, on equal parts of [0, 1]. Its mean is 1. */
  readonly helicalDistribution: Float64Array;
  /** The norm of w - curl u, which measures the error of the discretisation. */
  readonly vorticityDefect: number;
  /** The norm of u . w - eta, which does too. */
  readonly helicalDefect: number;
}

const DISTRIBUTION_BINS = 50;

/** The top of the parabola through the largest value on a centre line and its two neighbours. */
function peakAlong(grid: Grid, f: Float64Array, axis: number): Peak {
  const line = Array.from({ length: grid.cells[axis] + 1 }, (_, i) =>
    interpolate(
      grid,
      f,
      perAxis((other) => (other === axis ? i : grid.cells[other] / 2)),
    ),
  );
  const top = line.reduce((best, value, i) => (value > line[best] ? i : best), 0);
  if (top === 0 || top === grid.cells[axis]) return { value: line[top], position: top * grid.spacing[axis] };
  const slope = (line[top + 1] - line[top - 1]) / 2;
  const offset = slope / (2 * line[top] - line[top - 1] - line[top + 1]);
  return { value: line[top] + (slope * offset) / 2, position: (top + offset) * grid.spacing[axis] };
}

/** The L2 norm of a field, from its squares at the vertices. */
const normOf = (grid: Grid, squares: Float64Array): number =>
  Math.sqrt(integral(grid, (cell) => atCenter(grid, squares, cell)));

function distributionOf(grid: Grid, ratio: Float64Array): Float64Array {
  const counts = new Float64Array(DISTRIBUTION_BINS);
  forEachCell(
    grid,
    (cell) => counts[Math.min(counts.length - 1, Math.floor(counts.length * atCenter(grid, ratio, cell)))]++,
  );
  const [nx, ny, nz] = grid.cells;
  return counts.map((count) => (count * counts.length) / (nx * ny * nz));
}

export function statisticsOf(
  discretization: Discretization,
  state: VvhState,
  coefficients: Coefficients,
): VvhStatistics {
  const { grid } = discretization;
  const { velocity: u, vorticity: w, temperature: T } = state;
  const center = perAxis((axis) => grid.cells[axis] / 2);
  const vectorAtCenter = (field: Float64Array): Triple =>
    perAxis((c) => interpolate(grid, componentOf(grid, field, c), center));
  const [eta, uw] = [cellHelicalDensity(grid, state), pointwiseDot(grid, u, w)];
  const ratio = normalizedHelicalDensity(grid, state);
  const squaredRatio = ratio.map((value) => value ** 2);
  const defect = curl(grid, u).map((value, i) => w[i] - value);
  return {
    streamFunction: vectorAtCenter(streamFunction(discretization, u)),
    vorticity: vectorAtCenter(w),
    stratification: interpolate(grid, derivative(grid, T, 2), center),
    maxU1: peakAlong(grid, componentOf(grid, u, 0), 2),
    maxU3: peakAlong(grid, componentOf(grid, u, 2), 0),
    nusselt: Float64Array.from({ length: grid.cells[0] + 1 }, (_, i) => planeFlux(grid, state, coefficients, 0, i)),
    maxHelicalDensity: vertexHelicalDensity(grid, state).reduce((most, value) => Math.max(most, Math.abs(value)), 0),
    normalizedHelicalDensity: normOf(grid, squaredRatio),
    helicalDistribution: distributionOf(grid, ratio),
    vorticityDefect: normOf(grid, pointwiseDot(grid, defect, defect)),
    helicalDefect: Math.sqrt(integral(grid, (cell) => (atCenter(grid, uw, cell) - eta[cell]) ** 2)),
  };
}
