import { boxMesh, facetVertices, surfaceMeasures, topology } from '@oseen/geometry';
import { readGeometryParts, writeGmsh } from '@oseen/io';
import { describe, expect, it } from 'vitest';
import { binaryStl, encode, textStl } from './samples.js';
import { measureSurface } from './surfaces.js';

// Tiny and off the origin, and single precision rounds its coordinates.
const options = { size: [1e-3, 2e-3, 3e-3], cells: [2, 2, 3], origin: [0.1, 0.1, 0.1] };
const box = boxMesh(options);
const corners = (facet) =>
  facetVertices(box, facet).map((vertex) => [...box.points.subarray(3 * vertex, 3 * vertex + 3)]);
const sides = (pattern) =>
  box.boundaries.filter(({ name }) => pattern.test(name)).flatMap(({ facets }) => [...facets].map(corners));
const face = (file, pattern, name) => ({ file, bytes: binaryStl(sides(pattern)), name });
const volume = (mesh) => ({ file: 'box.msh', bytes: writeGmsh({ ...mesh, boundaries: [] }) });
const squareMillimetres = (whole) =>
  (whole.boundaries ?? whole.patches).map(({ name, facets, triangles }) => {
    const area = facets ? surfaceMeasures(whole, facets).measure : measureSurface(whole, triangles).area;
    return `${name} ${Number((1e6 * area).toFixed(3))}`;
  });
const caps = [face('in/inlet.stl', /zmin/), face('outlet.stl.gz', /xmax/)];

describe('a file for each face', () => {
  it.each([
    ['tetrahedra', box, false],
    ['split hexahedra', boxMesh({ ...options, pattern: 'tensor' }), false],
    ['hexahedra', boxMesh({ ...options, pattern: 'tensor' }), true],
  ])('tags a mesh of %s', (_, mesh, keepShape) => {
    const notices = [];
    const tagged = readGeometryParts([...caps, volume(mesh)], {
      keepShape,
      onNotice: (message) => notices.push(message),
    });
    expect(squareMillimetres(tagged)).toEqual(['inlet 2', 'outlet 6']);
    expect(notices.join()).not.toContain('left out');
  });

  it.each([
    ['that holds the caps', /./],
    ['that lacks them', /xmin|y|zmax/],
  ])('tags a surface %s, and leaves it closed', (_, pattern) => {
    const surface = readGeometryParts([...caps, { file: 'vessel.stl', bytes: encode(textStl({ a: sides(pattern) })) }]);
    expect(squareMillimetres(surface)).toEqual(['wall 14', 'inlet 2', 'outlet 6']);
    const triangles = topology(box).exteriorFacets.length;
    expect([surface.triangles.length / 3, surface.points.length / 3]).toEqual([triangles, triangles / 2 + 2]);
  });

  it('passes over files that gather other faces, unless they are named', () => {
    const walls = [face('a.stl', /ymin/), face('b.stl', /ymax/)];
    expect(squareMillimetres(readGeometryParts([volume(box), face('walls.stl', /y/), ...walls]))).toEqual([
      'a 3',
      'b 3',
    ]);
    expect(squareMillimetres(readGeometryParts([volume(box), face('walls.stl', /y/, 'both'), walls[0]]))).toEqual([
      'both 6',
      'a 3',
    ]);
  });

  it('reports what does not lie on the mesh', () => {
    const shifted = sides(/zmin/).map((triangle) => triangle.map(([x, y, z]) => [x, y, z - 1e-4]));
    const read = (triangles, onNotice) =>
      readGeometryParts([volume(box), { file: 'cap.stl', bytes: binaryStl(triangles) }], { onNotice });
    expect(() => read(shifted)).toThrow(/cap.stl: it does not lie on the boundary of box.msh/);
    const notices = [];
    read([...sides(/zmin/), shifted[0]], (message) => notices.push(message));
    expect(notices).toEqual([expect.stringMatching(/^cap.stl: 1 of its 9 triangles are not on the boundary/)]);
    expect(() => readGeometryParts([volume(box), volume(box)])).toThrow(/second mesh/);
  });
});
