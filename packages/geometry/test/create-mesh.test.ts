import { boxMesh, cellMeasure, createMesh, facetVertices, MeshError, meshMeasure, topology } from '@oseen/geometry';
import { describe, expect, it } from 'vitest';
import { chunks, range } from './inspect.js';

const square = { dimension: 2, points: [0, 0, 1, 0, 1, 1, 0, 1, 0.9, 0.2], cells: [0, 1, 2, 0, 2, 3] };

describe('createMesh', () => {
  it('drops unused vertices, reorients cells, and reports facets that it cannot keep', () => {
    const notices = [];
    const boundaries = [
      { id: 7, facets: [2, 1, 1, 2] },
      { id: 8, name: 'cut', facets: [1, 3, 0, 1] },
    ];
    const points = [NaN, 9, 0, 0, 1, 0, 1, 1, 0, 1];
    const input = { dimension: 2, points, cells: [1, 2, 3, 1, 4, 3], cellIds: [50, 60], boundaries };
    const mesh = createMesh(input, { onNotice: (message) => notices.push(message) });
    expect([...mesh.points]).toEqual(points.slice(2));
    expect([cellMeasure(mesh, 0), cellMeasure(mesh, 1)]).toEqual([0.5, 0.5]);
    expect(mesh.boundaries).toEqual([{ id: 7, name: '7', facets: Int32Array.of(2) }]);
    expect(notices).toEqual([
      expect.stringMatching(/Reoriented 1 of 2.*cell 60 at \(0.333333, 0.666667\)/),
      expect.stringMatching(/1 of the 2 facets tagged "cut" belong to no cell/),
      expect.stringMatching(/1 of the 2 facets tagged "cut" lie inside/),
    ]);
  });

  it.each([
    [{ cells: [0, 1, 2, 0, 2, 2] }, /Degenerate cell 20 at/],
    [{ points: [0, 0, 0.1, 0.7, 0.3, 2.1, 0, 1] }, /Degenerate cell 10 at \(0.133333, 0.933333\)/],
    [{ cells: [0, 1, 2, 2, 1, 0] }, /Duplicate cell: cell 20 .* repeats cell 10/],
    [{ cells: [0, 1, 2, 0, 2, 3, 2, 0, 3] }, /Duplicate cell: cell 30 .* repeats cell 20/],
    [{ cells: [0, 1, 2, 0, 2, 3, 0, 2, 4] }, /not manifold.*cell 30/],
    [{ cells: [0, 1, 2, 0, 2, 4] }, /tangled: cell 10 .* cell 20/],
    [{ points: [0, 0, 1, 0, 1, 1, NaN, 1] }, /cell 20 .* not a finite number/],
    [{ cells: [0, 1, 2, 0, 2, 5] }, /Cell 20 uses vertex 5/],
    [{ cells: [0, 1, 2.5] }, /Cell 10 uses vertex 2.5/],
    [{ cells: [0, 1, 2, 0] }, /sets of 3/],
    [{ cells: [] }, /no cells/],
    [{ boundaries: [{ id: 1, facets: [0, -1] }] }, /Boundary "1" uses vertex -1/],
    [{ regions: [{ id: 1, cells: [2] }] }, /Region "1" has cell 2/],
  ])('refuses %j', (change, message) => {
    const attempt = () => createMesh({ ...square, cellIds: [10, 20, 30], ...change });
    expect(attempt).toThrow(MeshError);
    expect(attempt).toThrow(message);
  });

  it('accepts tiny, thin and distant cells', () => {
    expect(meshMeasure(boxMesh({ size: [1e-9, 1e-9, 1e-16], cells: [2, 2, 2] })) / 1e-34).toBeCloseTo(1, 12);
    expect(meshMeasure(boxMesh({ size: [1, 1, 1], origin: [1e8, 0, 0], cells: [2, 2, 2] }))).toBeCloseTo(1, 12);
  });
});

it.each([[[3, 2]], [[3, 2, 2]]])('topology pairs the facets that have the same vertices, in a box of %j', (cells) => {
  const box = boxMesh({ size: cells, cells });
  const mesh = { ...box, cells: box.cells.slice() };
  const { neighbors, exteriorFacets } = topology(mesh);
  const opposite = chunks(mesh.cells, cells.length + 1).flatMap((cell) => cell.map((_, k) => cell.toSpliced(k, 1)));
  const keys = opposite.map((vertices) => vertices.sort().join());
  expect(keys.map((_, facet) => facetVertices(mesh, facet).sort().join())).toEqual(keys);
  expect([...neighbors]).toEqual(keys.map((key, facet) => keys.findIndex((other, k) => other === key && k !== facet)));
  expect([...exteriorFacets]).toEqual(range(keys.length).filter((facet) => neighbors[facet] < 0));
});
