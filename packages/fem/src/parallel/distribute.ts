import { cellCount, MeshError, submesh, vertexCount, verticesPerCell, type Mesh } from '@oseen/geometry';
import { partition, patternOf, type Communicator } from '@oseen/linalg';
import { receive, send, together } from '@oseen/linalg/internal';
import { wholeArea, wholeMeasure, type MeshPart, type Share } from './share.js';

/** With fewer, a process would have little but ghosts. */
const FEWEST_CELLS = 32;
/** No file can give a boundary this name. */
const CUT = '\0cut';

type Piece = Pick<Share, 'cells' | 'vertices' | 'owners'> & { readonly mesh: Mesh };

/** The owner of each vertex, so that the cells around a process's vertices are about as many on all. */
function ownersOf(mesh: Mesh, processes: number): Int32Array {
  const [{ cells }, corners, vertices] = [mesh, verticesPerCell(mesh), vertexCount(mesh)];
  if (cellCount(mesh) < FEWEST_CELLS * processes) {
    const most = Math.max(1, Math.floor(cellCount(mesh) / FEWEST_CELLS));
    throw new MeshError(`${cellCount(mesh)} cells are too few for ${processes} processes. Use ${most} at most.`);
  }
  using graph = patternOf(vertices, vertices, (visit) => {
    for (let first = 0; first < cells.length; first += corners)
      for (let a = 1; a < corners; a++) for (let b = 0; b < a; b++) visit(cells[first + a], cells[first + b]);
  });
  const weights = new Int32Array(vertices);
  for (let k = 0; k < cells.length; k++) weights[cells[k]]++;
  return partition(graph, processes, { weights, imbalance: 0.01 });
}

/** The cells of a mesh that have a chosen vertex. */
export function cellsTouching(mesh: Mesh, isChosen: (vertex: number) => boolean): number[] {
  const [cells, corners]: [number[], number] = [[], verticesPerCell(mesh)];
  for (let k = 0; k < mesh.cells.length; k++) {
    const cell = Math.floor(k / corners);
    if (cells[cells.length - 1] !== cell && isChosen(mesh.cells[k])) cells.push(cell);
  }
  return cells;
}

/** The pieces of the processes from `first` to before `end`. Halving keeps the work at cells times log(processes). */
function* piecesOf(piece: Piece, first: number, end: number): Generator<Piece> {
  if (end - first === 1) return yield piece;
  const middle = (first + end) >> 1;
  for (const [from, to] of [
    [first, middle],
    [middle, end],
  ]) {
    const chosen = cellsTouching(piece.mesh, (vertex) => piece.owners[vertex] >= from && piece.owners[vertex] < to);
    const { mesh, parents, parentVertices } = submesh(piece.mesh, chosen, CUT);
    const [vertices, owners] = [piece.vertices, piece.owners].map((list) =>
      parentVertices.map((vertex) => list[vertex]),
    );
    yield* piecesOf({ mesh, cells: parents.map((cell) => piece.cells[cell]), vertices, owners }, from, to);
  }
}

/**
 * Gives each process its part of a mesh, which the first one loads and cuts. Spaces, forms and models on a part are those
 * of the whole mesh, and all processes must make and use them together. One process gets the mesh as it is.
 */
export function distributeMesh(load: () => Mesh, communicator: Communicator): Mesh {
  if (communicator.size === 1) return load();
  const loaded = together(communicator, () => {
    const whole = communicator.rank === 0 ? load() : undefined;
    return whole && { whole, owners: ownersOf(whole, communicator.size) };
  });
  if (!loaded) {
    const part = receive<MeshPart>(0, communicator);
    return { ...part, share: { ...part.share, communicator } } as MeshPart;
  }

  const { whole, owners } = loaded;
  const extent = { cells: cellCount(whole), measure: wholeMeasure(whole), surface: wholeArea(whole) };
  const [cells, vertices] = [extent.cells, owners.length].map((count) => new Int32Array(count).map((_, k) => k));
  const none = new Int32Array(0);
  const partOf = ({ mesh, ...numbers }: Piece): Mesh & { share: Omit<Share, 'communicator'> } => {
    const facetsOf = (name: string): Int32Array => mesh.boundaries.find((tag) => tag.name === name)?.facets ?? none;
    return {
      ...mesh,
      boundaries: whole.boundaries.map((tag) => ({ ...tag, facets: facetsOf(tag.name) })),
      regions: whole.regions.map((tag) => ({
        ...tag,
        cells: mesh.regions.find(({ id }) => id === tag.id)?.cells ?? none,
      })),
      share: { ...numbers, cut: facetsOf(CUT), extent },
    };
  };
  const pieces = piecesOf({ mesh: whole, cells, vertices, owners }, 0, communicator.size);
  const own = partOf(pieces.next().value as Piece);
  let rank = 1;
  for (const piece of pieces) send(partOf(piece), rank++, communicator);
  return { ...own, share: { ...own.share, communicator, whole } } as MeshPart;
}
