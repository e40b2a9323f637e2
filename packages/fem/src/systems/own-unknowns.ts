import type { FunctionSpace } from '../spaces/function-space.js';
import { isOwnNode } from '../spaces/numbering.js';
import type { Unknowns } from './unknowns.js';

/**
 * For each unknown, the one cell that has it, or -1 if it is shared or not in `spaces`. These are the groups that
 * linalg's `condensed` eliminates: bubbles, interior nodes and discontinuous functions.
 */
export function ownUnknowns(unknowns: Unknowns, spaces: readonly FunctionSpace[] = unknowns.spaces): Int32Array {
  const owners = new Int32Array(unknowns.size).fill(-1);
  unknowns.free.forEach(({ space, indexOf }, k) => {
    if (!spaces.includes(space)) return;
    const { mesh, reference, cellNodes, nodesPerCell, components: n } = space;
    const own = reference.nodes.map((_, i) => isOwnNode(mesh, reference, i));
    cellNodes.forEach((node, place) => {
      const first = unknowns.offsets[k] + indexOf[node] * n;
      if (own[place % nodesPerCell] && indexOf[node] >= 0)
        owners.fill(Math.floor(place / nodesPerCell), first, first + n);
    });
  });
  return owners;
}
