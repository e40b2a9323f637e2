import { cellCount, localityOrder, TupleIndex, vertexCount, verticesPerCell, type Mesh } from '@oseen/geometry';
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

  const byWidth = new Map<number, { index: TupleIndex; nodes: number[] }>();
  for (const { length } of keys)
    if (length > 1 && !byWidth.has(length))
      byWidth.set(length, { index: new TupleIndex(length, cellCount(mesh)), nodes: [] });
  const shared = keys.map(({ length }) => byWidth.get(length));
  const vertexNodes = new Int32Array(vertexCount(mesh)).fill(-1);
  const tuple = new Int32Array(Math.max(...keys.map(({ length }) => length)));
  const corners = verticesPerCell(mesh);
  let nodeCount = 0;
  for (const cell of localityOrder(mesh)) {
    for (let i = 0; i < perCell; i++) {
      const [key, table] = [keys[i], shared[i]];
      for (let k = 0; k < key.length; k++) tuple[k] = mesh.cells[cell * corners + key[k]];
      if (key.length === 1 && vertexNodes[tuple[0]] < 0) vertexNodes[tuple[0]] = nodeCount++;
      if (table) cellNodes[cell * perCell + i] = table.nodes[table.index.add(tuple)] ??= nodeCount++;
      else cellNodes[cell * perCell + i] = key.length === 1 ? vertexNodes[tuple[0]] : nodeCount++;
    }
  }
  return { cellNodes, nodeCount };
}

/** The first cell that has a node sees it with the sign 1, and the second with -1. */
export function nodeSigns(cellNodes: Int32Array, nodeCount: number): Int8Array {
  const seen = new Uint8Array(nodeCount);
  return Int8Array.from(cellNodes, (node) => (seen[node]++ ? -1 : 1));
}
