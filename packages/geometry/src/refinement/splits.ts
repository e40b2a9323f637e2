import { MeshError } from '../mesh/mesh-error.js';
import type { Mesh } from '../mesh/mesh.js';
import { referenceCells, simplexShape, tensorShape } from '../mesh/reference-cell.js';
import { determinant } from '../simplex.js';
import type { FineVertices } from './fine-vertices.js';
import { fixedCut, subdivide, type Refinement } from './refinement.js';

/** Joins the centre of each simplex or quadrilateral to its facets. */
export function splitAtCenters(mesh: Mesh, marked?: ReadonlySet<number>): Refinement {
  const { vertices, facets } = referenceCells[mesh.shape];
  const center = vertices.map((_, k) => k);
  const cut = fixedCut(facets.flatMap((facet) => [center, ...facet.map((k) => [k])]));
  return subdivide(mesh, {
    shape: simplexShape(mesh.dimension),
    family: marked ? 1 : facets.length,
    cut: (corners, fine, cell) => (!marked || marked.has(cell) ? cut(corners, fine, cell) : corners),
  });
}

/** Splits every triangle into 3 and every tetrahedron into 4, which meet at its barycentre; or only the `marked` cells. */
export function refineBarycentric(mesh: Mesh, marked?: Iterable<number>): Refinement {
  if (referenceCells[mesh.shape].isSimplex) return splitAtCenters(mesh, marked && new Set(marked));
  throw new MeshError(
    `Barycentric refinement needs triangles or tetrahedra, and each cell here is a ${mesh.shape}. ` +
      'Split them into simplices first.',
  );
}

const unchanged = (mesh: Mesh): Refinement => subdivide(mesh, { shape: mesh.shape, family: 1, cut: (own) => own });

/** A quadrilateral facet is cut through its lowest vertex, so the cells on both sides agree. */
function facetSimplices(facet: number[]): number[][] {
  if (facet.length === 2) return [facet];
  const first = facet.indexOf(Math.min(...facet));
  const [a, b, c, d] = facet.map((_, k) => facet[(first + k) % 4]);
  return [
    [a, b, c],
    [a, c, d],
  ];
}

/** A simplex with less than this part of the mean measure of its family is a sliver. */
const SLIVER = 0.05;

/**
 * Splits every quadrilateral into 2 triangles and every hexahedron into 6 tetrahedra, which meet at its lowest vertex.
 * A cell so distorted that this would leave a sliver is split at its centre instead. Simplices stay as they are.
 */
export function splitIntoSimplices(mesh: Mesh): Refinement {
  const { dimension } = mesh;
  const { isSimplex, facets } = referenceCells[mesh.shape];
  if (isSimplex) return unchanged(mesh);
  const cut = (corners: number[], vertices: FineVertices): number[] => {
    const sides = facets.map((facet) => facet.map((k) => corners[k]));
    const coneFrom = (apex: number): number[] =>
      sides.flatMap((side) => (side.includes(apex) ? [] : facetSimplices(side).flatMap((base) => [apex, ...base])));
    const cone = coneFrom(Math.min(...corners));
    const simplices = { dimension, points: vertices.points, cells: Int32Array.from(cone) };
    const measures = Array.from({ length: cone.length / (dimension + 1) }, (_, k) => determinant(simplices, k));
    const mean = measures.reduce((sum, measure) => sum + measure) / measures.length;
    return Math.min(...measures) > SLIVER * mean ? cone : coneFrom(vertices.meanOf(corners));
  };
  return subdivide(mesh, { shape: simplexShape(dimension), family: dimension === 2 ? 2 : 6, cut });
}

/**
 * Splits every triangle into 3 quadrilaterals and every tetrahedron into 4 hexahedra, one at each vertex. Cells of
 * those shapes stay as they are. Throws a `MeshError` for a mesh with curved cells.
 */
export function splitIntoQuadrilaterals(mesh: Mesh): Refinement {
  const { isSimplex, vertices } = referenceCells[mesh.shape];
  if (!isSimplex) return unchanged(mesh);
  const shape = tensorShape(mesh.dimension);
  if (mesh.curved) throw new MeshError(`A ${shape} cannot be curved, and this mesh is. Split a straight mesh.`);
  const corners = vertices.map((_, k) => k);
  const means = corners.flatMap((corner) =>
    referenceCells[shape].vertices.map((at) => [corner, ...corners.toSpliced(corner, 1).filter((_, axis) => at[axis])]),
  );
  return subdivide(mesh, { shape, family: corners.length, cut: fixedCut(means) });
}
