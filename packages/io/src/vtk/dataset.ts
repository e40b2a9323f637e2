import type { NoticeListener } from '@oseen/geometry';
import { elementKind, SUPPORTED_ELEMENTS, type ElementKind, type ElementShape } from '../mesh/element-kinds.js';
import type { Elements } from '../mesh/element-list.js';
import { MeshCollector } from '../mesh/mesh-collector.js';
import type { Scanner } from '../decoding/scanner.js';

export interface VtkCells {
  readonly connectivity: Float64Array;
  /** Where each cell ends in `connectivity`. */
  readonly ends: Float64Array;
  /** VTK's number for the type of each cell, or of all. */
  readonly types: Float64Array | number;
  /** Where they are in the file. */
  readonly offset: number;
}

/** What the legacy and the XML formats have in common. */
export interface VtkPiece {
  readonly points: Float64Array;
  readonly cells: readonly VtkCells[];
  /** Arrays with one value for each cell of all those lists in turn. They are decoded only if they are asked for. */
  readonly cellData: ReadonlyMap<string, () => Float64Array>;
}

export const ONE_GRID = 'In ParaView, apply Merge Blocks and save the result as one .vtu file';

const [PIXEL, VOXEL, STRIP] = [8, 11, 6];
/** The lists of cells in polygonal data, in the order of their cell data, with their types. */
export const POLYDATA_TYPES = { Verts: 2, Lines: 4, Polys: 7, Strips: STRIP };

const TYPES: [ElementShape, number[]][] = [
  ['lines', [3, 21, 35, 68]],
  ['triangles', [5, 22, 34, 69]],
  ['quadrilaterals', [PIXEL, 9, 23, 28, 70]],
  ['polygons', [7]],
  ['tetrahedra', [10, 24, 71]],
  ['hexahedra', [VOXEL, 12, 25, 29, 33, 72]],
  ['prisms', [13, 26, 31, 32, 73]],
  ['pyramids', [14, 27]],
];
const SHAPES = new Map(TYPES.flatMap(([shape, types]) => types.map((type) => [type, shape] as const)));
const [LINE, TRIANGLE] = [elementKind('lines', 2), elementKind('triangles', 3)];

/** The arrays that tag cells, in order of preference: those of SimVascular, VMTK and Gmsh, meshio, and others. */
const TAG_ARRAYS = [
  /^ModelFaceID$/i,
  /^CellEntityIds$/i,
  /^(gmsh:physical|medit:ref)$/i,
  /^ModelRegionID$/i,
  /^(boundary|face|material|region|physical|cell)?_?(id|tag|marker|label)s?$|^(boundary|material|region)$/i,
];

function tagsOf({ cellData }: VtkPiece, onNotice: NoticeListener): Float64Array | undefined {
  for (const pattern of TAG_ARRAYS) {
    for (const [name, read] of cellData) {
      // These number the cells themselves.
      if (!pattern.test(name) || /^(cell_?)?ids?$/i.test(name)) continue;
      const values = read();
      if (values.every(Number.isSafeInteger)) return values;
      onNotice(`The array "${name}" does not hold whole numbers, so it does not tag cells.`);
    }
  }
  return undefined;
}

/** Adds one VTK cell as the elements it stands for. */
function cellAdder(
  scanner: Scanner,
  collector: MeshCollector,
): (type: number, id: number, nodes: number[], groups: readonly number[]) => void {
  const kinds = new Map<number, ElementKind>();
  return (type, id, nodes, groups) => {
    if (type === 0 || type === 1 || type === POLYDATA_TYPES.Verts) return;
    if (type === POLYDATA_TYPES.Lines || type === STRIP) {
      const kind = type === STRIP ? TRIANGLE : LINE;
      for (let k = 0; k + kind.nodes <= nodes.length; k++) {
        const part = nodes.slice(k, k + kind.nodes);
        // A strip turns round by repeating a point, and every other triangle of it is listed backwards.
        if (new Set(part).size === kind.nodes) collector.addElement(kind, id, k % 2 ? part.reverse() : part, groups);
      }
      return;
    }
    const shape = SHAPES.get(type) ?? scanner.fail(`VTK cell type ${type} is not supported`, SUPPORTED_ELEMENTS);
    if (shape === 'polygons' && nodes.length < 3) return;
    const key = 256 * nodes.length + type;
    const kind =
      kinds.get(key) ??
      elementKind(shape === 'polygons' && nodes.length === 4 ? 'quadrilaterals' : shape, nodes.length);
    kinds.set(key, kind);
    const inTurn = type === PIXEL || type === VOXEL ? nodes.map((_, k) => nodes[k ^ ((k >> 1) & 1)]) : nodes;
    collector.addElement(kind, id, inTurn, groups);
  };
}

/** The elements of all pieces, which are joined where their points coincide. Ghost cells are left out. */
export function collectPieces(
  scanner: Scanner,
  pieces: readonly VtkPiece[],
  isSurface: boolean,
  onNotice: NoticeListener,
): Elements {
  const collector = new MeshCollector(scanner, 0);
  const points = new Float64Array(pieces.reduce((sum, piece) => sum + piece.points.length, 0));
  pieces.reduce((start, piece) => (points.set(piece.points, start), start + piece.points.length), 0);
  const nodeIds = collector.addNodes(points, { welded: pieces.length > 1 });
  const add = cellAdder(scanner, collector);
  const untagged: number[] = [];
  let [firstPoint, id] = [0, 0];
  for (const piece of pieces) {
    const own = nodeIds.subarray(firstPoint, (firstPoint += piece.points.length / 3));
    const tags = tagsOf(piece, onNotice);
    const ghosts = (piece.cellData.get('vtkGhostType') ?? piece.cellData.get('vtkGhostLevels'))?.();
    let cell = 0;
    for (const { connectivity, ends, types, offset } of piece.cells) {
      scanner.start = offset;
      for (let k = 0, start = 0; k < ends.length; start = ends[k++], cell++, id++) {
        if (!(ends[k] >= start && ends[k] <= connectivity.length))
          scanner.fail(`the offset of cell ${id} is out of order`);
        if (ghosts && ghosts[cell] % 2 === 1) continue;
        const nodes: number[] = [];
        for (let i = start; i < ends[k]; i++) {
          const point = connectivity[i];
          nodes.push(own[point] ?? scanner.fail(`cell ${id} uses point ${point}, but there are ${own.length} points`));
        }
        add(typeof types === 'number' ? types : types[k], id, nodes, tags ? collector.group(tags[cell]) : untagged);
      }
    }
  }
  return collector.finish({ isSurface });
}
