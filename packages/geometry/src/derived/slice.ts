import { cellMap } from '../maps/mesh-maps.js';
import { MeshError } from '../mesh/mesh-error.js';
import { cellCount, cellVertices, vertexCount, verticesPerCell, type Mesh } from '../mesh/mesh.js';
import { referenceCells } from '../mesh/reference-cell.js';
import { splitIntoSimplices } from '../refinement/splits.js';
import { closestWeights } from '../search/closest-point.js';
import { submesh } from './submesh.js';
import { topology } from '../mesh/topology.js';
import { TupleIndex } from '../mesh/tuple-index.js';
import {
  addScaled,
  combine,
  cross,
  distance,
  dot,
  norm,
  pointAt,
  subtract,
  toVector,
  UP,
  type Vector,
} from '../vector.js';

/** A plane through a point, or a line in 2D. */
export interface SliceOptions {
  readonly point: readonly number[];
  /** Of any length. */
  readonly normal: readonly number[];
  /** Keeps only the connected piece nearest to `point`, such as one branch of a tree. */
  readonly nearestPiece?: boolean;
}

/** Triangles, or segments in 2D, whose corners are ordered like those of a facet with the plane's normal. */
export interface Slice {
  /** The cell that each one lies in. */
  readonly cells: Int32Array;
  /** For each one, `dimension` corners of `dimension` coordinates. */
  readonly corners: Float64Array;
  /** The same corners in the reference coordinates of the cell. */
  readonly references: Float64Array;
  /** A number for each corner, from 0, which those share that are the same point. */
  readonly joints: Int32Array;
}

/** Where the plane crosses the edge between two vertices; or one vertex twice, if it lies in the plane. */
type Crossing = readonly [number, number];

interface Patch {
  readonly cell: number;
  readonly crossings: Crossing[];
  readonly corners: Vector[];
  readonly references: Vector[];
}

/** The height of each vertex over the plane, which is zero if it differs from that by rounding only. */
function heightsOver(mesh: Mesh, point: Vector, normal: Vector): Float64Array {
  return new Float64Array(vertexCount(mesh)).map((_, vertex) => {
    const position = pointAt(mesh.points, mesh.dimension, vertex);
    const height = dot(subtract(position, point), normal);
    return Math.abs(height) > 16 * Number.EPSILON * (norm(position) + norm(point)) * norm(normal) ? height : 0;
  });
}

/** The corners of a cell's cut, in order round it. A facet in the plane goes to the cell below, if there is one. */
function cutPolygon(mesh: Mesh, cell: number, heights: Float64Array): Crossing[] {
  const vertices = cellVertices(mesh, cell);
  const width = vertices.length;
  const [below, level, above] = [-1, 0, 1].map((sign) => vertices.filter((v) => Math.sign(heights[v]) === sign));
  if (below.length === 0 && topology(mesh).neighbors[cell * width + vertices.indexOf(above[0])] >= 0) return [];
  const crossings = below.flatMap((a, i) => (i === 1 ? above.toReversed() : above).map((b): Crossing => [a, b]));
  return [...level.map((vertex): Crossing => [vertex, vertex]), ...crossings];
}

/** The cells that the plane crosses or touches. */
function cellsMet(mesh: Mesh, heights: Float64Array): number[] {
  const width = verticesPerCell(mesh);
  const met: number[] = [];
  for (let cell = 0, count = cellCount(mesh); cell < count; cell++) {
    let signs = 0;
    for (let k = 0; k < width; k++) signs += Math.sign(heights[mesh.cells[cell * width + k]]);
    if (Math.abs(signs) < width) met.push(cell);
  }
  return met;
}

function cutSimplices(mesh: Mesh, point: Vector, normal: Vector): Patch[] {
  const { dimension, points } = mesh;
  const heights = heightsOver(mesh, point, normal);
  const along = ([a, b]: Crossing, at: (vertex: number) => Vector): Vector =>
    a === b ? at(a) : addScaled(at(a), heights[a] / (heights[a] - heights[b]), subtract(at(b), at(a)));
  const inSpace = (vertex: number): Vector => pointAt(points, dimension, vertex);
  const patches: Patch[] = [];
  for (const cell of cellsMet(mesh, heights)) {
    const vertices = cellVertices(mesh, cell);
    const inCell = (vertex: number): Vector => toVector(referenceCells[mesh.shape].vertices[vertices.indexOf(vertex)]);
    const polygon = cutPolygon(mesh, cell, heights);
    for (let end = dimension; end <= polygon.length; end++) {
      const crossings = [polygon[0], ...polygon.slice(end - dimension + 1, end)];
      const corners = crossings.map((crossing) => along(crossing, inSpace));
      const area = cross(subtract(corners[1], corners[0]), dimension === 2 ? UP : subtract(corners[2], corners[0]));
      if (dot(area, normal) < 0) for (const list of [crossings, corners]) list.reverse();
      patches.push({ cell, crossings, corners, references: crossings.map((crossing) => along(crossing, inCell)) });
    }
  }
  return patches;
}

/** Splits the cells near the plane into simplices, and cuts those. */
function cutTensorCells(mesh: Mesh, point: Vector, normal: Vector): Patch[] {
  const met = cellsMet(mesh, heightsOver(mesh, point, normal));
  if (met.length === 0) return [];
  const layer = submesh(mesh, met).mesh;
  const split = splitIntoSimplices(layer);
  return cutSimplices(split.mesh, point, normal).map(({ cell, crossings, corners }) => {
    const parent = split.parents[cell];
    const map = cellMap(layer, parent);
    const vertices = cellVertices(layer, parent);
    const references = corners.map((corner, k) => {
      // An end that is no vertex of the cell is its centre.
      const [a, b] = crossings[k].map((end) => map.vertices[vertices.indexOf(end)] ?? map.referenceAt(map.center));
      const start = a.map((x, axis) => (x + b[axis]) / 2);
      return toVector(map.invert(corner, start) ?? start);
    });
    return { cell: met[parent], crossings, corners, references };
  });
}

function pieceNearest(patches: Patch[], point: Vector): Patch[] {
  const crossings = new TupleIndex(2);
  const parent: number[] = [];
  const root = (crossing: Crossing): number => {
    let node = crossings.add(crossing);
    while ((parent[node] ??= node) !== node) node = parent[node] = parent[parent[node]];
    return node;
  };
  let nearest = patches[0];
  let least = Infinity;
  for (const patch of patches) {
    const [first, ...others] = patch.crossings.map(root);
    for (const other of others) parent[other] = first;
    const gap = distance(combine(patch.corners, closestWeights(patch.corners, point)), point);
    if (gap < least) [nearest, least] = [patch, gap];
  }
  return patches.filter((patch) => root(patch.crossings[0]) === root(nearest.crossings[0]));
}

/**
 * Cuts a mesh with a plane, or a line in 2D. Curved cells are cut as if they were straight, and a warped face of a
 * hexahedron as if it were two triangles.
 */
export function slice(mesh: Mesh, { point, normal, nearestPiece }: SliceOptions): Slice {
  const { dimension } = mesh;
  const isVector = (values: readonly number[]): boolean => values.length === dimension && values.every(Number.isFinite);
  if (!isVector(point) || !isVector(normal) || normal.every((x) => x === 0)) {
    throw new MeshError(`A slice of this mesh needs a point and a nonzero normal of ${dimension} numbers each.`);
  }
  const cut = referenceCells[mesh.shape].isSimplex ? cutSimplices : cutTensorCells;
  const all = cut(mesh, toVector(point), toVector(normal));
  const patches = nearestPiece ? pieceNearest(all, toVector(point)) : all;
  const flat = (vectors: Vector[]): Float64Array => Float64Array.from(vectors.flatMap((x) => x.slice(0, dimension)));
  const joints = new TupleIndex(2);
  return {
    cells: Int32Array.from(patches, ({ cell }) => cell),
    corners: flat(patches.flatMap(({ corners }) => corners)),
    references: flat(patches.flatMap(({ references }) => references)),
    joints: Int32Array.from(patches.flatMap(({ crossings }) => crossings.map((crossing) => joints.add(crossing)))),
  };
}
