import { gather } from '../arrays.js';
import { MeshError } from '../mesh/mesh-error.js';
import { checkCells, sortedSet, usedVertices } from '../mesh/mesh-input.js';
import { cellCount, facetsPerCell, verticesPerCell, type Boundary, type CurvedCells, type Mesh } from '../mesh/mesh.js';
import { topology } from '../mesh/topology.js';

/** A part of a mesh, and where it lies in the whole. */
export interface Submesh {
  /** Each cell keeps the order of its vertices, and so its reference coordinates and the numbering of its facets. */
  readonly mesh: Mesh;
  /** The number of each cell in the whole mesh, in ascending order. */
  readonly parents: Int32Array;
  /** The number of each vertex in the whole mesh, in ascending order. */
  readonly parentVertices: Int32Array;
}

function curvedAmong({ cells, midpoints }: CurvedCells, renumbered: Int32Array): { curved?: CurvedCells } {
  const slots = cells.map((_, slot) => slot).filter((slot) => renumbered[cells[slot]] >= 0);
  if (slots.length === 0) return {};
  const kept = gather(midpoints, slots, midpoints.length / cells.length);
  return { curved: { cells: slots.map((slot) => renumbered[cells[slot]]), midpoints: kept } };
}

/** Adds facets to the boundary of that name, which is made if there is none. */
function withFacets(boundaries: readonly Boundary[], name: string, facets: Int32Array): Boundary[] {
  if (!boundaries.some((tag) => tag.name === name)) {
    return [...boundaries, { id: Math.max(0, ...boundaries.map(({ id }) => id)) + 1, name, facets }];
  }
  return boundaries.map((tag) => (tag.name === name ? { ...tag, facets: sortedSet([...tag.facets, ...facets]) } : tag));
}

/**
 * The mesh of some of the cells, with what lies there of the boundaries, regions and curves. Facets that were inside
 * the whole mesh and are now exposed go to the boundary `exposed`. Tags that are left empty are dropped.
 */
export function submesh(whole: Mesh, cells: ArrayLike<number>, exposed = 'interface'): Submesh {
  const { shape, dimension } = whole;
  checkCells(whole, cells, 'A submesh');
  if (cells.length === 0) throw new MeshError('A submesh needs at least one cell.');
  const parents = sortedSet(cells);
  const cellNumbers = new Int32Array(cellCount(whole)).fill(-1);
  parents.forEach((parent, cell) => (cellNumbers[parent] = cell));
  const corners = gather(whole.cells, parents, verticesPerCell(whole));
  const { points, renumbered } = usedVertices({ dimension, points: whole.points, cells: corners });

  const sides = facetsPerCell(whole);
  const isKept = (facet: number): boolean => cellNumbers[Math.floor(facet / sides)] >= 0;
  const restrict = <Part extends { facets: Int32Array }>(parts: readonly Part[]): Part[] =>
    parts
      .map((part) => ({
        ...part,
        facets: part.facets.filter(isKept).map((f) => cellNumbers[Math.floor(f / sides)] * sides + (f % sides)),
      }))
      .filter(({ facets }) => facets.length > 0);
  const { neighbors } = topology(whole);
  const cut: number[] = [];
  for (const cell of parents) {
    for (let facet = cell * sides; facet < (cell + 1) * sides; facet++) {
      if (neighbors[facet] >= 0 && !isKept(neighbors[facet])) cut.push(facet);
    }
  }
  const roundSurfaces = restrict(whole.roundSurfaces ?? []);
  const mesh: Mesh = {
    shape,
    dimension,
    points,
    cells: corners.map((vertex) => renumbered[vertex]),
    boundaries: restrict(withFacets(whole.boundaries, exposed, Int32Array.from(cut))),
    regions: whole.regions
      .map((tag) => ({ ...tag, cells: tag.cells.map((cell) => cellNumbers[cell]).filter((cell) => cell >= 0) }))
      .filter((tag) => tag.cells.length > 0),
    ...(whole.curved && curvedAmong(whole.curved, cellNumbers)),
    ...(roundSurfaces.length > 0 && { roundSurfaces }),
  };
  const parentVertices = renumbered.map((to, from) => (to < 0 ? -1 : from)).filter((vertex) => vertex >= 0);
  return { mesh, parents, parentVertices };
}
