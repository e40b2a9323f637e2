import { evaluationMatrix, gaussJacobi, type FunctionSpace } from '@oseen/fem';
import { cellMeasure, MeshError, pointLocator, type CellLocation, type Mesh } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';
import { fromTriplets, sparseProduct, toCsr, type SparseMatrix } from '@oseen/linalg';
import type { Point } from '../points.js';
import type { ClosedCurve } from './curves.js';

/** A hole that the mesh ignores. */
export interface Inclusion {
  readonly curve: ClosedCurve;
  /** How many equal pieces carry a multiplier each. By default they are a quarter of a cell long, and at least 16. */
  readonly segments?: number;
}

/** A piece of an inclusion's curve, with a quadrature rule in arc length. */
export interface Segment {
  readonly inclusion: number;
  readonly length: number;
  readonly middle: Point;
  /** h: the legs of the right isosceles triangle with the area of the cell at the middle. */
  readonly meshSize: number;
  readonly nodes: readonly { point: Point; weight: number; location: CellLocation }[];
}

const GAUSS = gaussJacobi(3, 0);
const MAX_SEGMENTS = 100_000;

export function segmentsOf(mesh: Mesh, inclusions: readonly Inclusion[]): Segment[] {
  return inclusions.flatMap(({ curve, segments }, inclusion) => {
    const locate = (point: Point): CellLocation => {
      const location = pointLocator(mesh).locate(point);
      if (location) return location;
      throw new MeshError(
        `An inclusion leaves the mesh at ${formatPoint(point)}. The mesh must cover it, with no hole.`,
      );
    };
    const sizeAt = (point: Point): number => Math.sqrt(2 * cellMeasure(mesh, locate(point).cell));
    const count = segments ?? Math.max(16, Math.ceil((4 * curve.length) / sizeAt(curve.at(0))));
    if (!(Number.isInteger(count) && count >= 1 && count <= MAX_SEGMENTS))
      throw new MeshError(`An inclusion takes from 1 to ${MAX_SEGMENTS} segments, not ${count}.`);
    return Array.from({ length: count }, (_, e) => {
      const [length, middle] = [curve.length / count, curve.at((e + 0.5) / count)];
      const meshSize = sizeAt(middle);
      // The basis has kinks where the segment crosses an edge, so the rule has many short pieces.
      const pieces = Math.max(4, Math.ceil((8 * length) / meshSize));
      const nodes = Array.from({ length: pieces }).flatMap((_, piece) =>
        GAUSS.map(({ point: t, weight }) => {
          const point = curve.at((e + (piece + t) / pieces) / count);
          return { point, weight: (weight * length) / pieces, location: locate(point) };
        }),
      );
      return { inclusion, length, middle, meshSize, nodes };
    });
  });
}

/** C: the integral of each basis function over each segment. The caller owns it. */
export function couplingMatrix(space: FunctionSpace, segments: readonly Segment[]): SparseMatrix {
  const nodes = segments.flatMap((segment, e) => segment.nodes.map((node) => ({ ...node, e })));
  using values = evaluationMatrix(
    space,
    nodes.map(({ location }) => location),
  );
  using weights = fromTriplets(
    segments.length,
    nodes.length,
    nodes.map(({ e, weight }, k) => [e, k, weight] as const),
  );
  using product = sparseProduct(weights, values);
  return toCsr(product);
}
