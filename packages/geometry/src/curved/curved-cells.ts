import { MeshError } from '../mesh/mesh-error.js';
import type { CurvedEdges } from '../mesh/mesh-input.js';
import { cellCount, vertexCount, verticesPerCell, type Mesh } from '../mesh/mesh.js';
import { referenceCells } from '../mesh/reference-cell.js';
import { describeCell } from '../mesh/topology.js';
import { TupleIndex } from '../mesh/tuple-index.js';
import { cross, dot, midpoint, norm, pointAt, subtract, type Vector } from '../vector.js';
import { cellBulges, cellMap } from '../maps/mesh-maps.js';

/** An edge is straight if its midpoint is off the chord by less than this part of its length. */
const STRAIGHTNESS = 1e-7;

function isOnChord(from: Vector, to: Vector, middle: Vector): boolean {
  const chord = subtract(to, from);
  return norm(cross(chord, subtract(middle, from))) <= STRAIGHTNESS * dot(chord, chord);
}

export function checkCurvable({ shape }: Mesh): void {
  if (referenceCells[shape].isSimplex) return;
  throw new MeshError(
    `Only triangles and tetrahedra can be curved, and each cell here is a ${shape}. ` +
      'Use straight cells (in Gmsh, Mesh.ElementOrder = 1), or a mesh of simplices.',
  );
}

/** Gives every cell round a curved edge that edge's first listed midpoint. Edges with an end below 0 are ignored. */
export function bendEdges(mesh: Mesh, { ends, midpoints }: CurvedEdges): Mesh {
  const { dimension, points } = mesh;
  const point = (vertex: number): Vector => pointAt(points, dimension, vertex);
  const edges = new TupleIndex(2);
  const middles: (Vector | undefined)[] = [];
  const isEnd = new Uint8Array(vertexCount(mesh));
  for (let i = 0; 2 * i < ends.length; i++) {
    if (Math.min(ends[2 * i], ends[2 * i + 1]) < 0 || edges.add(ends, 2 * i) < middles.length) continue;
    const middle = pointAt(midpoints, dimension, i);
    middles.push(isOnChord(point(ends[2 * i]), point(ends[2 * i + 1]), middle) ? undefined : middle);
    if (middles.at(-1)) isEnd[ends[2 * i]] = isEnd[ends[2 * i + 1]] = 1;
  }
  const { curved: previous, ...straight } = mesh;
  if (!middles.some(Boolean)) return previous ? straight : mesh;
  checkCurvable(mesh);

  const local = referenceCells[mesh.shape].edges;
  const width = verticesPerCell(mesh);
  const cells: number[] = [];
  const coordinates: number[] = [];
  for (let cell = 0, count = cellCount(mesh); cell < count; cell++) {
    let curvedEnds = 0;
    for (let k = 0; k < width; k++) curvedEnds += isEnd[mesh.cells[cell * width + k]];
    if (curvedEnds < 2) continue;
    const pairs = local.map(([a, b]) => [mesh.cells[cell * width + a], mesh.cells[cell * width + b]]);
    const own = pairs.map((pair) => middles[edges.find(pair)]);
    if (!own.some(Boolean)) continue;
    cells.push(cell);
    pairs.forEach(([a, b], k) => coordinates.push(...(own[k] ?? midpoint(point(a), point(b))).slice(0, dimension)));
  }
  if (cells.length === 0) return straight;
  return { ...straight, curved: { cells: new Int32Array(cells), midpoints: new Float64Array(coordinates) } };
}

/** The same, but throws a `MeshError` if a cell folds. */
export function withCurvedCells(mesh: Mesh, edges: CurvedEdges, cellIds?: ArrayLike<number>): Mesh {
  const result = bendEdges(mesh, edges);
  const folded = result.curved?.cells.find((cell) => !cellMap(result, cell).isValid());
  if (folded === undefined) return result;
  throw new MeshError(
    `Curved edges turn part of ${describeCell(mesh, folded, cellIds)} inside out. ` +
      'Use shorter cells along the curve there (in Gmsh, Mesh.HighOrderOptimize may do), or a straight mesh.',
  );
}

/** The curved edges of a mesh, once for each cell round them. */
export function curvedEdges(mesh: Mesh): { ends: number[]; midpoints: number[] } {
  const width = verticesPerCell(mesh);
  const ends: number[] = [];
  const midpoints: number[] = [];
  for (const cell of mesh.curved?.cells ?? []) {
    const map = cellMap(mesh, cell);
    for (const { a, b } of cellBulges(mesh, cell)) {
      ends.push(mesh.cells[cell * width + a], mesh.cells[cell * width + b]);
      midpoints.push(
        ...map.position(map.corners.map((_, k) => (k === a || k === b ? 0.5 : 0))).slice(0, mesh.dimension),
      );
    }
  }
  return { ends, midpoints };
}
