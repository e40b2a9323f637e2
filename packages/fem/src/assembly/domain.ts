import { cellCount, facetsPerCell, facetVertices, topology, verticesPerCell } from '@oseen/geometry';
import type { Mesh } from '@oseen/geometry';
import { localityOrder } from '@oseen/geometry/internal';
import { FormError } from '../language/expression.js';
import type { Domain } from '../language/term.js';
import type { QuadratureRule } from '../quadrature/simplex-rules.js';
import { CellGroup, type GroupKind } from './cell-group.js';

/** Each facet between two cells, once. */
export const interiorFacets = (mesh: Mesh): Int32Array =>
  cellBoundaries(mesh).filter((facet) => topology(mesh).neighbors[facet] > facet);

/** All facets of all cells, so each interior one from both sides. */
export const cellBoundaries = (mesh: Mesh): Int32Array =>
  new Int32Array(cellCount(mesh) * facetsPerCell(mesh)).map((_, facet) => facet);

export const domainSize = (mesh: Mesh, { cells, facets }: Domain): number =>
  (facets ?? cells)?.length ?? cellCount(mesh);

const ranksByMesh = new WeakMap<Mesh, Int32Array>();

/** Each cell's place in the mesh's locality order. */
function ranksOf(mesh: Mesh): Int32Array {
  let ranks = ranksByMesh.get(mesh);
  if (!ranks) {
    const order = localityOrder(mesh);
    ranksByMesh.set(mesh, (ranks = new Int32Array(order.length)));
    for (let k = 0; k < order.length; k++) ranks[order[k]] = k;
  }
  return ranks;
}

/** The places in a list of cells or facets, in the mesh's locality order. */
function localOrder(mesh: Mesh, list: Int32Array, perCell: number): Int32Array {
  const rank = ranksOf(mesh);
  const ranks = list.map((entry) => rank[Math.floor(entry / perCell)]);
  return list.map((_, place) => place).sort((a, b) => ranks[a] - ranks[b]);
}

/** Sorts a domain's cells by kind, and if `twoSided` by how they meet their neighbours. The caller owns the groups. */
export function cellGroups(mesh: Mesh, { cells, facets, rule }: Domain, twoSided = false): CellGroup[] {
  const list = facets ?? cells;
  const perCell = facets ? facetsPerCell(mesh) : 1;
  const stray = list?.find((entry) => entry < 0 || entry >= cellCount(mesh) * perCell);
  if (stray !== undefined) throw new RangeError(`The mesh has no ${facets ? 'facet' : 'cell'} ${stray}.`);
  if (rule && facets) throw new FormError('A rule of your own is for cells, not for facets.');
  const cellAt = (place: number): number => (list ? Math.floor(list[place] / perCell) : place);
  const curvedCells = new Set(mesh.curved?.cells);
  const corners = verticesPerCell(mesh);

  const neighborOf = (facet: number): GroupKind['neighbor'] => {
    const other = topology(mesh).neighbors[facet];
    if (other < 0)
      throw new FormError(
        `Facet ${facet} lies on the boundary, with no cell across. Integrate over interiorFacets(mesh).`,
      );
    const cell = Math.floor(other / perCell);
    const vertices = facetVertices(mesh, facet).map((v) => mesh.cells.indexOf(v, cell * corners) - cell * corners);
    return { curved: curvedCells.has(cell), facet: other % perCell, vertices };
  };

  const rules = new Map<QuadratureRule | undefined, number>();
  const kinds = new Map<number | string, { kind: GroupKind; places: number[] }>();
  for (const place of list ? localOrder(mesh, list, perCell) : localityOrder(mesh)) {
    const cell = cellAt(place);
    const curved = curvedCells.size > 0 && curvedCells.has(cell);
    const facet = facets && facets[place] % perCell;
    const neighbor = twoSided && facets ? neighborOf(facets[place]) : undefined;
    const ownRule = rule?.(cell);
    if (ownRule && !rules.has(ownRule)) rules.set(ownRule, rules.size + 1);
    const code = 2 * (facet ?? (ownRule && rules.get(ownRule)) ?? 0) + Number(curved);
    const key = neighbor ? [code, neighbor.curved, neighbor.vertices].join() : code;
    const known = kinds.get(key);
    if (known) known.places.push(place);
    else kinds.set(key, { kind: { curved, facet, neighbor, ownRule }, places: [place] });
  }
  return [...kinds.values()].map(({ kind, places }) => {
    const order = Int32Array.from(places);
    return new CellGroup(mesh, kind, order.map(cellAt), order);
  });
}
