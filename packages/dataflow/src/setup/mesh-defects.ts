import { cellCount, cellVertices, facetsPerCell, facetVertices, surfaceMeasures } from '@oseen/geometry';
import { topology, vertexCount, type Mesh, type MeshQuality } from '@oseen/geometry';
import { formatPoint, shown } from '@oseen/geometry/internal';
import { allBoundaries } from '../stages/boundaries/all-boundaries.js';

const SLIVER_DEGREES = 5;

const boundaryVertices = (mesh: Mesh): Set<number> =>
  new Set([...topology(mesh).exteriorFacets].flatMap((facet) => facetVertices(mesh, facet)));

/** A cell of each piece that shares no facet with the others. */
function pieces(mesh: Mesh): number[] {
  const [{ neighbors }, sides] = [topology(mesh), facetsPerCell(mesh)];
  const isReached = new Uint8Array(cellCount(mesh));
  const seeds: number[] = [];
  for (let seed = 0; (seed = isReached.indexOf(0, seed)) >= 0; seeds.push(seed)) {
    const stack = [seed];
    for (let cell; (cell = stack.pop()) !== undefined; isReached[cell] = 1) {
      for (let k = 0; k < sides && !isReached[cell]; k++) {
        if (neighbors[cell * sides + k] >= 0) stack.push(Math.floor(neighbors[cell * sides + k] / sides));
      }
    }
  }
  return seeds;
}

/** What is allowed in a mesh but harms a flow in it, each with a place. */
export function* meshDefects(mesh: Mesh, { minAngles, minAngle }: MeshQuality): Iterable<string> {
  const { dimension, points, boundaries } = mesh;
  const placeOf = (cell: number): string => {
    const [vertex] = cellVertices(mesh, cell);
    return formatPoint(points.subarray(dimension * vertex, dimension * (vertex + 1)));
  };
  const seeds = pieces(mesh);
  if (seeds.length > 1)
    yield `The mesh is in ${seeds.length} pieces, the second at ${placeOf(seeds[1])}. Merge their points, or keep one.`;

  const slivers = minAngles.filter((angle) => angle < SLIVER_DEGREES).length;
  if (slivers > 0) {
    const worst = placeOf(minAngles.indexOf(minAngle));
    yield `Cells with an angle under ${SLIVER_DEGREES} degrees slow the solver: there are ${slivers}, the worst at ${worst}.`;
  }

  const outer = boundaryVertices(mesh);
  if (outer.size === vertexCount(mesh))
    yield 'No vertex lies inside, which is too coarse for a flow. Set mesh.refine, or remesh.';
  else if (dimension === 3) {
    const cells = new Set(topology(mesh).exteriorFacets.map((facet) => Math.floor(facet / facetsPerCell(mesh))));
    const stuck = [...cells].filter((cell) => cellVertices(mesh, cell).every((vertex) => outer.has(vertex)));
    if (stuck.length > 0) {
      yield `Cells with all vertices on the boundary leave the pressure poorly held: there are ${stuck.length}, one at ${placeOf(stuck[0])}.`;
    }
  }

  const bare = allBoundaries(mesh).at(boundaries.length);
  if (bare && boundaries.length > 0) {
    const { measure, centroid } = surfaceMeasures(mesh, bare.facets);
    const extent = `${dimension === 2 ? 'length' : 'area'} ${shown(measure)} around ${formatPoint(centroid)}`;
    yield `${bare.facets.length} facets (${extent}) are in no boundary. A case calls them "${bare.name}".`;
  }
  const tagged = boundaries.flatMap(({ facets }) => [...facets]);
  if (new Set(tagged).size < tagged.length)
    yield 'Some boundaries overlap. A case must give each facet one condition only.';
}
