import {
  cellCount,
  cellNodes,
  cellVertices,
  facetVertices,
  referenceCells,
  vertexCount,
  type Mesh,
} from '@oseen/geometry';
import { TupleIndex } from '@oseen/geometry/internal';
import { swapNodeOrder } from './element-types.js';

/** A mesh's nodes as Gmsh wants them, numbered from 0. */
export interface GmshNodes {
  readonly points: Float64Array;
  /** Gmsh's type numbers for the elements of each dimension. */
  readonly types: readonly number[];
  readonly ofCell: (cell: number) => number[];
  readonly ofFacet: (facet: number) => number[];
}

function secondOrder(mesh: Mesh, linear: GmshNodes): GmshNodes {
  const { dimension } = mesh;
  const local = referenceCells[mesh.shape].edges;
  const edges = new TupleIndex(2);
  // The edges of a line and of a triangle are the first of a tetrahedron's.
  const withMidpoints = (corners: number[]): number[] => [
    ...corners,
    ...local
      .filter((ends) => ends.every((k) => k < corners.length))
      .map(([a, b]) => vertexCount(mesh) + edges.add([corners[a], corners[b]])),
  ];
  const points = Array.from(mesh.points);
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const nodes = withMidpoints(linear.ofCell(cell));
    cellNodes(mesh, cell).forEach(
      (x, i) => (points[nodes[Math.floor(i / dimension)] * dimension + (i % dimension)] = x),
    );
  }
  return {
    points: new Float64Array(points),
    types: [15, 8, 9, 11],
    ofCell: (cell) => swapNodeOrder(withMidpoints(linear.ofCell(cell))),
    ofFacet: (facet) => withMidpoints(linear.ofFacet(facet)),
  };
}

export function gmshNodes(mesh: Mesh): GmshNodes {
  const linear: GmshNodes = {
    points: mesh.points,
    types: referenceCells[mesh.shape].isSimplex ? [15, 1, 2, 4] : [15, 1, 3, 5],
    ofCell: (cell) => cellVertices(mesh, cell),
    ofFacet: (facet) => facetVertices(mesh, facet),
  };
  return mesh.curved ? secondOrder(mesh, linear) : linear;
}
