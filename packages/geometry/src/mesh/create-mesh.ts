import { withCurvedCells } from '../curved/curved-cells.js';
import { fitToShapes } from '../curved/round-shapes.js';
import { checkInput, shapeOf, sortedSet, tagOf, usedVertices, type MeshInput } from './mesh-input.js';
import { cellCount, type Mesh, type Tag } from './mesh.js';
import type { NoticeListener, NoticeOptions } from '../notices.js';
import { orientCells } from './orientation.js';
import { referenceCells } from './reference-cell.js';
import { connectCells, describeCell, type Connections } from './topology.js';

/** The exterior facets among the tuples of vertices. */
function exteriorAmong(
  tuples: Int32Array[],
  tag: Tag,
  connections: Connections,
  onNotice?: NoticeListener,
): Int32Array {
  const facets = tuples.map(connections.findFacet);
  const report = (count: number, reason: string): void => {
    const share = `${count} of the ${facets.length} facets tagged "${tag.name}"`;
    if (count > 0) onNotice?.(`${share} ${reason}, so they are not part of the boundary.`);
  };
  report(facets.filter((facet) => facet < 0).length, 'belong to no cell');
  report(facets.filter((facet) => connections.neighbors[facet] >= 0).length, 'lie inside the mesh');
  return sortedSet(facets.filter((facet) => connections.neighbors[facet] < 0));
}

/**
 * Checks a mesh and puts it in standard form: unused vertices are dropped and inverted cells reoriented, while cells
 * and vertices keep their order. Throws a `MeshError` for degenerate, non-convex, duplicate, non-manifold or
 * tangled cells.
 */
export function createMesh(input: MeshInput, { onNotice }: NoticeOptions = {}): Mesh {
  checkInput(input);
  const { dimension, cellIds, curvedEdges } = input;
  const { points, renumbered } = usedVertices(input);
  const renumber = (vertices: ArrayLike<number>): Int32Array => new Int32Array(vertices).map((old) => renumbered[old]);
  const shape = shapeOf(input);
  const perFacet = referenceCells[shape].facets[0].length;
  const regions = (input.regions ?? []).map((region) => ({ ...tagOf(region), cells: sortedSet(region.cells) }));
  const untagged: Mesh = { shape, dimension, points, cells: renumber(input.cells), boundaries: [], regions };

  const inverted = orientCells(untagged, cellIds);
  const connections = connectCells(untagged, cellIds);
  if (inverted.length > 0) {
    const first = describeCell(untagged, inverted[0], cellIds);
    onNotice?.(
      `Reoriented ${inverted.length} of ${cellCount(untagged)} cells that were inverted, the first being ${first}.`,
    );
  }

  const findFacets = (vertices: ArrayLike<number>, tag: Tag): Int32Array => {
    const flat = renumber(vertices);
    const tuples = Array.from({ length: flat.length / perFacet }, (_, i) =>
      flat.subarray(i * perFacet, (i + 1) * perFacet),
    );
    return exteriorAmong(tuples, tag, connections, onNotice);
  };
  const boundaries = (input.boundaries ?? [])
    .map((boundary) => ({ ...tagOf(boundary), facets: findFacets(boundary.facets, tagOf(boundary)) }))
    .filter(({ facets }) => facets.length > 0);
  const surfaces = (input.roundSurfaces ?? []).map((surface) => ({
    ...surface,
    facets: findFacets(surface.facets, { id: 0, name: 'round' }),
  }));
  const mesh = { ...untagged, boundaries };
  const curved = curvedEdges
    ? withCurvedCells(mesh, { ...curvedEdges, ends: renumber(curvedEdges.ends) }, cellIds)
    : mesh;
  return surfaces.length > 0 ? fitToShapes(curved, surfaces) : curved;
}
