import { cellCount, cellVertices } from '@oseen/geometry';
import { Halo, sparseVector, type SparseVector } from '@oseen/linalg';
import type { FunctionSpace } from '../spaces/function-space.js';
import { shareOf, type Share } from './share.js';

const halos = new WeakMap<Int32Array, Halo>();

/** Two processes meet the cells that they share in the same order, and so agree on the lists without a message. */
function findHalo(
  { mesh, reference, cellNodes, nodesPerCell, nodeCount }: FunctionSpace,
  { owners, communicator }: Share,
): Halo {
  const lists = new Map<number, { sends: Set<number>; receives: Set<number> }>();
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const vertices = cellVertices(mesh, cell);
    const others = vertices.map((vertex) => owners[vertex]).filter((owner) => owner !== communicator.rank);
    if (others.length === 0) continue;
    for (const other of others) if (!lists.has(other)) lists.set(other, { sends: new Set(), receives: new Set() });
    for (let i = 0; i < nodesPerCell; i++) {
      const node = cellNodes[cell * nodesPerCell + i];
      const owner = owners[Math.min(...(reference.supports?.[i].map((k) => vertices[k]) ?? vertices))];
      if (owner !== communicator.rank) lists.get(owner)?.receives.add(node);
      else for (const other of others) lists.get(other)?.sends.add(node);
    }
  }
  const neighbors = [...lists].map(([rank, { sends, receives }]) => ({
    rank,
    sends: Int32Array.from(sends),
    receives: Int32Array.from(receives),
  }));
  return new Halo(nodeCount, neighbors, communicator);
}

/** Which of a space's nodes other processes own. On a whole mesh, none. */
export function haloOf(space: FunctionSpace): Halo {
  const share = shareOf(space.mesh);
  const halo = halos.get(space.cellNodes) ?? (share ? findHalo(space, share) : new Halo(space.nodeCount));
  halos.set(space.cellNodes, halo);
  return halo;
}

/** The functional with these weights for a space's values. On a part of a mesh, they need be right only at owned nodes. */
export function functionalOn(space: FunctionSpace, weights: Float64Array): SparseVector {
  const halo = haloOf(space);
  return sparseVector(halo.owned(weights), halo.communicator);
}

/** Those nodes that any process has listed as their owner. */
export function agreedNodes(space: FunctionSpace, nodes: Int32Array): Int32Array {
  if (!shareOf(space.mesh)) return nodes;
  const marks = new Float64Array(space.nodeCount);
  for (const node of nodes) marks[node] = 1;
  return sparseVector(haloOf(space).update(marks)).indices;
}
