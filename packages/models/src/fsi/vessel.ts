import { cellCount, facetsPerCell, MeshError, submesh, topology, type Mesh } from '@oseen/geometry';
import type { Wetted } from './interface.js';

/** The solid or the fluid of one mesh. */
export interface VesselPart extends Wetted {
  /** Each cell's number in the whole mesh. */
  readonly parents: Int32Array;
  /** Its own numbers for those of some exterior facets of the whole mesh that it has. */
  facetsOf(facets: Iterable<number>): Int32Array;
}

/** Takes a mesh apart, with an interface that matches. */
export function splitVessel(mesh: Mesh, isSolid: (cell: number) => boolean): { solid: VesselPart; fluid: VesselPart } {
  const [cells, sides] = [new Int32Array(cellCount(mesh)).map((_, cell) => cell), facetsPerCell(mesh)];
  const [solid, fluid] = [true, false].map((wanted): VesselPart => {
    const own = cells.filter((cell) => isSolid(cell) === wanted);
    if (own.length === 0) throw new MeshError(`The mesh has no cell of the ${wanted ? 'solid' : 'fluid'}.`);
    const { mesh: part, parents } = submesh(mesh, own);
    const outer = (facet: number): number => parents[Math.floor(facet / sides)] * sides + (facet % sides);
    const { exteriorFacets } = topology(part);
    return {
      mesh: part,
      parents,
      facets: exteriorFacets.filter((facet) => topology(mesh).neighbors[outer(facet)] >= 0),
      facetsOf(facets) {
        const chosen = new Set(facets);
        return exteriorFacets.filter((facet) => chosen.has(outer(facet)));
      },
    };
  });
  return { solid, fluid };
}
