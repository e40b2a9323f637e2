import { cellVertices, submesh, type Mesh } from '@oseen/geometry';
import { functionSpace, type FunctionSpace } from '../spaces/function-space.js';
import { cellsTouching } from './distribute.js';
import { fromWhole, placeIn, shareOf } from './share.js';

/** A small piece of a whole mesh, which every process has a copy of, such as the cells at an inlet that several share. */
export interface Surroundings {
  readonly mesh: Mesh;
  /** A space of the process's own mesh on this one, and for each of its nodes the node there, or -1. */
  copyOf(space: FunctionSpace): { readonly space: FunctionSpace; readonly nodes: Int32Array };
}

/** The cells that `select` finds in the whole mesh, and those that touch them. A mesh that is whole stands for itself. */
export function surroundings(mesh: Mesh, select: (whole: Mesh) => Iterable<number>): Surroundings {
  const share = shareOf(mesh);
  if (!share)
    return { mesh, copyOf: (space) => ({ space, nodes: new Int32Array(space.nodeCount).map((_, node) => node) }) };
  const piece = fromWhole(mesh, (whole) => {
    const vertices = new Set([...select(whole)].flatMap((cell) => cellVertices(whole, cell)));
    return submesh(
      whole,
      cellsTouching(whole, (vertex) => vertices.has(vertex)),
      '',
    );
  });
  return {
    mesh: piece.mesh,
    copyOf({ element, components, cellNodes, nodesPerCell }) {
      const space = functionSpace(piece.mesh, element, components);
      const nodes = new Int32Array(space.nodeCount).fill(-1);
      piece.parents.forEach((parent, cell) => {
        const own = placeIn(share.cells, parent);
        for (let i = 0; own >= 0 && i < nodesPerCell; i++)
          nodes[space.cellNodes[cell * nodesPerCell + i]] = cellNodes[own * nodesPerCell + i];
      });
      return { space, nodes };
    },
  };
}
