import {
  cellCount,
  facetsPerCell,
  meshMeasure,
  surfaceMeasures,
  topology,
  verticesPerCell,
  type Mesh,
} from '@oseen/geometry';
import { singleProcess, type Communicator } from '@oseen/linalg';
import { onFirstRank, sumOverRanks } from '@oseen/linalg/internal';

/** The size of a whole mesh. */
export interface Extent {
  readonly cells: number;
  readonly measure: number;
  /** The measure of its boundary. */
  readonly surface: number;
}

/**
 * How one process's mesh lies in a whole one. Each vertex has an owner, who has all cells around it. A cell or a node
 * belongs to the owner of its lowest vertex, so whatever is assembled for an owned node is complete.
 */
export interface Share {
  readonly communicator: Communicator;
  /** The number of each cell in the whole mesh, ascending. */
  readonly cells: Int32Array;
  /** The same for the vertices. */
  readonly vertices: Int32Array;
  /** The process that owns each vertex. */
  readonly owners: Int32Array;
  /** The facets that are exterior here, and not in the whole mesh. */
  readonly cut: Int32Array;
  readonly extent: Extent;
  /** The first process has it. */
  readonly whole?: Mesh;
}

/** One process's part of a mesh, with a layer of ghost cells. It lists all boundaries and regions, if only as empty ones. */
export interface MeshPart extends Mesh {
  readonly share: Share;
}

/** Undefined for a mesh that is whole. */
export const shareOf = (mesh: Mesh): Share | undefined => (mesh as Partial<MeshPart>).share;

/** The processes that have the parts of a mesh. */
export const communicatorOf = (mesh: Mesh): Communicator => shareOf(mesh)?.communicator ?? singleProcess;

/** Plain data that is found from the whole mesh. For a part, the first process finds it, and all must ask. */
export function fromWhole<T>(mesh: Mesh, find: (whole: Mesh) => T): T {
  const share = shareOf(mesh);
  return share ? onFirstRank(share.communicator, () => find(share.whole as Mesh)) : find(mesh);
}

/** The number of cells in the whole mesh. */
export const wholeCellCount = (mesh: Mesh): number => shareOf(mesh)?.extent.cells ?? cellCount(mesh);

/** The area or volume of the whole mesh. */
export const wholeMeasure = (mesh: Mesh): number => shareOf(mesh)?.extent.measure ?? meshMeasure(mesh);

/** The measure of some facets of the whole mesh, of which each process lists its own; by default of all its boundary. */
export function wholeArea(mesh: Mesh, facets?: Iterable<number>): number {
  if (!facets) return shareOf(mesh)?.extent.surface ?? surfaceMeasures(mesh, topology(mesh).exteriorFacets).measure;
  return sumOverRanks(surfaceMeasures(mesh, ownedFacets(mesh, facets)).measure, communicatorOf(mesh));
}

/** Whether a list is empty on every process that has a part of the mesh. */
export const noneOf = (mesh: Mesh, list: ArrayLike<unknown>): boolean =>
  sumOverRanks(list.length, communicatorOf(mesh)) === 0;

/** Whether this process is the one that counts a cell. */
export function ownsCell(mesh: Mesh, cell: number): boolean {
  const [share, corners] = [shareOf(mesh), verticesPerCell(mesh)];
  return (
    !share ||
    share.owners[Math.min(...mesh.cells.subarray(cell * corners, (cell + 1) * corners))] === share.communicator.rank
  );
}

/** Those of some cells, by default of all, that this process counts. */
export const ownedCells = (mesh: Mesh, cells: Iterable<number> = new Int32Array(cellCount(mesh)).keys()): Int32Array =>
  Int32Array.from(cells).filter((cell) => ownsCell(mesh, cell));

/** Those of some facets that this process counts. */
export const ownedFacets = (mesh: Mesh, facets: Iterable<number>): Int32Array =>
  Int32Array.from(facets).filter((facet) => ownsCell(mesh, Math.floor(facet / facetsPerCell(mesh))));

/** The facets here that lie on the boundary of the whole mesh. */
export function outerFacets(mesh: Mesh): Int32Array {
  const cut = new Set(shareOf(mesh)?.cut);
  const { exteriorFacets } = topology(mesh);
  return cut.size > 0 ? exteriorFacets.filter((facet) => !cut.has(facet)) : exteriorFacets;
}

/** The place of a number in an ascending list, or -1. */
export function placeIn(list: Int32Array, number: number): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (list[middle] < number) low = middle + 1;
    else high = middle;
  }
  return list[low] === number ? low : -1;
}
