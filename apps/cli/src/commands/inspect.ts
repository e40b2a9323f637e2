import { allBoundaries } from '@oseen/dataflow';
import { boundingBox, cellCount, formatPoint, meshMeasure, surfaceMeasures, vertexCount } from '@oseen/geometry';
import { readMesh } from '@oseen/io';
import { readInput } from '../files.js';
import { say, short, table } from '../terminal/terminal.js';

/** `oseen inspect`: prints a mesh's size and boundaries. */
export function inspect(path: string, { json }: { readonly json?: boolean }): number {
  const mesh = readMesh(readInput(path), path, say);
  const { dimension } = mesh;
  const all = allBoundaries(mesh).map(({ name, id, facets }) => {
    const { measure, centroid } = surfaceMeasures(mesh, facets);
    return { name, id, facets: facets.length, measure, centroid };
  });
  const summary = { dimension, vertices: vertexCount(mesh), cells: cellCount(mesh), measure: meshMeasure(mesh) };
  const tagged = all.slice(0, mesh.boundaries.length);
  if (json) {
    const boundaries = tagged.map(({ name, id, facets, measure }) => ({ name, id, facets, measure }));
    console.log(
      JSON.stringify({ ...summary, boundaries, untaggedFacets: all[tagged.length]?.facets ?? 0 }, undefined, 2),
    );
    return 0;
  }
  const [bulk, surface] = dimension === 2 ? ['area', 'length'] : ['volume', 'area'];
  const { min, max } = boundingBox(mesh);
  console.log(
    `${dimension}D mesh of ${summary.cells} ${dimension === 2 ? 'triangles' : 'tetrahedra'} and ${summary.vertices} vertices`,
  );
  console.log(`${bulk} ${short(summary.measure)}, from ${formatPoint(min)} to ${formatPoint(max)}\n`);
  const rows = all.map(({ name, id, facets, measure, centroid }) => [
    name,
    Number.isNaN(id) ? '' : String(id),
    String(facets),
    short(measure),
    formatPoint(centroid),
  ]);
  console.log(table([['boundary', 'number', 'facets', surface, 'centre'], ...rows]));
  return 0;
}
