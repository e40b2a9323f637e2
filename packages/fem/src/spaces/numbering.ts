import { cellCount, vertexCount, verticesPerCell, type Mesh } from '@oseen/geometry';
import { localityOrder, TupleIndex } from '@oseen/geometry/internal';
import type { ReferenceElement } from '../elements/element.js';

/** Whether no other cell has a local node. */
export function isOwnNode(mesh: Mesh, { supports }: ReferenceElement, node: number): boolean {
  return !supports || new Set(supports[node]).size === verticesPerCell(mesh);
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** The shortest list of vertices with the same mean. */
function reduced(support: readonly number[]): number[] {
  const divisor = support.map((vertex) => support.filter((other) => other === vertex).length).reduce(gcd);
  return support.toSorted((a, b) => a - b).filter((_, k) => k % divisor === 0);
}

/** Numbers the nodes as they are met along the mesh's locality order, or cell by cell if none is shared. */
export function numberNodes(mesh: Mesh, reference: ReferenceElement): { cellNodes: Int32Array; nodeCount: number } {
  const perCell = reference.nodes.length;
  const cellNodes = new Int32Array(cellCount(mesh) * perCell);
  const keys = (reference.supports ?? []).map((support, i) => (isOwnNode(mesh, reference, i) ? [] : reduced(support)));
  if (keys.every((key) => key.length === 0))
    return { cellNodes: cellNodes.map((_, node) => node), nodeCount: cellNodes.length };

  // First each shared node is known by its vertex, or by its number among the tuples of its width.
  const corners = verticesPerCell(mesh);
  const indexes = new Map<number, TupleIndex>();
  const tuple = new Int32Array(Math.max(...keys.map(({ length }) => length)));
  const cells = localityOrder(mesh);
  for (const width of new Set(keys.map(({ length }) => length)))
    if (width > 1) indexes.set(width, new TupleIndex(width, 2 * cells.length));
  const indexOf = keys.map(({ length }) => indexes.get(length));
  for (let k = 0; k < cells.length; k++) {
    for (let i = 0; i < perCell; i++) {
      const key = keys[i];
      for (let v = 0; v < key.length; v++) tuple[v] = mesh.cells[cells[k] * corners + key[v]];
      cellNodes[cells[k] * perCell + i] = indexOf[i]?.add(tuple) ?? tuple[0];
    }
  }
  const byWidth = new Map(
    [[1, vertexCount(mesh)], ...[...indexes].map(([width, { size }]) => [width, size])].map(([width, size]) => [
      width,
      new Int32Array(size).fill(-1),
    ]),
  );
  return {
    cellNodes,
    nodeCount: renumber(
      cellNodes,
      cells,
      keys.map(({ length }) => byWidth.get(length)),
    ),
  };
}

/** Gives nodes their numbers as they are met. `known` holds those of each local node's kind, or is absent if it is not shared. */
function renumber(cellNodes: Int32Array, cells: Int32Array, known: readonly (Int32Array | undefined)[]): number {
  let count = 0;
  for (let k = 0; k < cells.length; k++) {
    for (let i = 0, place = cells[k] * known.length; i < known.length; i++, place++) {
      const numbers = known[i];
      if (numbers && numbers[cellNodes[place]] < 0) numbers[cellNodes[place]] = count++;
      cellNodes[place] = numbers ? numbers[cellNodes[place]] : count++;
    }
  }
  return count;
}

/** The first cell that has a node sees it with the sign 1, and the second with -1. */
export function nodeSigns(cellNodes: Int32Array, nodeCount: number): Int8Array {
  const seen = new Uint8Array(nodeCount);
  return Int8Array.from(cellNodes, (node) => (seen[node]++ ? -1 : 1));
}
