import { simplexRule, type FunctionSpace } from '@oseen/fem';
import { pointLocator, slice, type CellLocation, type SliceOptions } from '@oseen/geometry';
import { shown } from '@oseen/geometry/internal';
import type { SparseVector } from '@oseen/linalg';
import type { BoundaryFunctionals, FlowVariables } from '@oseen/models';
import { HemodynamicsError } from '../hemodynamics-error.js';
import { timeAverage, type Samples } from '../waveforms/polyline.js';

interface QuadraturePoint extends CellLocation {
  readonly weight: number;
}

/** The functional that integrates `direction . u` over the points. */
function functional(
  space: FunctionSpace,
  points: readonly QuadraturePoint[],
  direction: readonly number[],
): SparseVector {
  const sums = new Map<number, number>();
  for (const { cell, reference, weight } of points) {
    space.reference.tabulate(reference).forEach((value, i) => {
      const first = space.cellNodes[cell * space.nodesPerCell + i] * space.components;
      direction.forEach((n, c) => sums.set(first + c, (sums.get(first + c) ?? 0) + weight * value * n));
    });
  }
  const indices = Int32Array.from(sums.keys()).sort();
  return { indices, values: Float64Array.from(indices, (index) => sums.get(index) ?? 0) };
}

/** The ratio of a segment's or a triangle's measure to that of the reference one. */
function stretch([a, b]: number[][]): number {
  if (!b) return Math.hypot(...a);
  return Math.hypot(a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]);
}

/**
 * The flow along `normal` through a plane, and the mean pressure on it. Only the piece nearest to `point` counts,
 * unless `nearestPiece` is false. The integrals are exact on straight cells.
 */
export function cutPlane(
  { mesh, velocity, pressure }: Pick<FlowVariables, 'mesh' | 'velocity' | 'pressure'>,
  plane: SliceOptions,
): BoundaryFunctionals {
  const { dimension } = mesh;
  const { cells, corners } = slice(mesh, { nearestPiece: true, ...plane });
  const rule = simplexRule(dimension - 1, velocity.element.degree);
  const locator = pointLocator(mesh);
  const points = Array.from(cells).flatMap((_, patch) => {
    const [origin, ...others] = Array.from({ length: dimension }, (_, k) => {
      const start = (patch * dimension + k) * dimension;
      return Array.from(corners.subarray(start, start + dimension));
    });
    const edges = others.map((corner) => corner.map((x, axis) => x - origin[axis]));
    return rule.points.map((reference, q) => {
      const point = origin.map((x, axis) => edges.reduce((sum, edge, k) => sum + reference[k] * edge[axis], x));
      return { ...(locator.locate(point) ?? locator.nearest(point)), weight: rule.weights[q] * stretch(edges) };
    });
  });
  const area = points.reduce((sum, { weight }) => sum + weight, 0);
  if (!(area > 0)) {
    throw new HemodynamicsError(
      `The plane through (${plane.point.map(shown).join(', ')}) misses the mesh. Check the point and its unit.`,
    );
  }
  const direction = plane.normal.map((n) => n / Math.hypot(...plane.normal));
  return {
    area,
    flow: functional(velocity, points, direction),
    meanPressure: functional(pressure, points, [1 / area]),
  };
}

/**
 * The mean pressure beyond a stenosis over that before it: numbers for steady flow, or samples over whole cycles.
 * It needs true pressures, as outlets with a resistance give them, and the flow of hyperaemia.
 */
export function fractionalFlowReserve(proximal: number | Samples, distal: number | Samples): number {
  const [before, beyond] = [proximal, distal].map((p) => (typeof p === 'number' ? p : timeAverage(p)));
  if (before > 0 && beyond > 0) return beyond / before;
  throw new HemodynamicsError(
    `FFR needs true pressures, and the means are ${shown(before)} and ${shown(beyond)}. ` +
      'Give the outlets a resistance or a pressure.',
  );
}
