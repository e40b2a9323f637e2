import { parseCase, type CaseInput } from '@oseen/dataflow';
import { createMesh, facetVertices, meshMeasure, type Mesh } from '@oseen/geometry';
import { writeGmsh } from '@oseen/io';
import { describe, expect, it } from 'vitest';
import { solved } from './solved.js';

const disc = { boundary: { name: 'wall', center: [0, 0], radius: '10 mm' }, size: '0.4 - 0.1*x^2' };
const still = (mesh: CaseInput['mesh']): CaseInput => ({
  units: 'cgs',
  mesh,
  fluid: { density: 1, viscosity: 1 },
  equations: 'stokes',
  boundaries: { '*': { type: 'wall' } },
});

async function meshOf(mesh: CaseInput['mesh'], file?: Mesh): Promise<Mesh> {
  const host = file && { read: () => writeGmsh(file) };
  return (await solved(still(mesh), { host })).fields.velocity.space.mesh;
}

describe('a mesh in the case', () => {
  it('follows the arcs of an outline, also when refined', async () => {
    const boundary = [
      { name: 'flat', to: [1, 0] },
      { name: 7, to: [-1, 0], center: [0, 0] },
    ];
    const input = {
      outline: { boundary, holes: [{ name: 'rod', center: [0, 0.5], radius: 0.25 }], size: 0.3 },
      refine: 1,
    };
    const mesh = await meshOf(input);
    expect(mesh.boundaries.map(({ name }) => name)).toEqual(['flat', '7', 'rod']);
    expect(meshMeasure(mesh)).toBeCloseTo(Math.PI * (0.5 - 1 / 16), 5);
    expect(parseCase(parseCase(still(input)))).toEqual(parseCase(still(input)));
  });

  it('is extruded to a round pipe, with the resistance of Poiseuille', async () => {
    const { quantities } = await solved({
      ...still({ outline: disc, extrude: { length: 2, cells: 3 } }),
      boundaries: { wall: { type: 'wall' }, zmin: { type: 'outflow', pressure: 16 }, zmax: { type: 'outflow' } },
      output: { forces: ['wall'], probes: { rim: [0.6 * 0.995, 0.8 * 0.995, 1] } },
    });
    expect(quantities['flow:zmax']).toBeCloseTo(Math.PI, 2);
    expect(quantities['force:wall:z']).toBeCloseTo(16 * Math.PI, 2);
    expect(quantities['probe:rim:w']).toBeCloseTo(2 * (1 - 0.995 ** 2), 3);
  });

  it('is curved by a second-order file, or onto a known circle', async () => {
    const round = await meshOf({ outline: disc });
    const facets = [...round.boundaries[0].facets].flatMap((facet) => facetVertices(round, facet));
    const polygon = createMesh({
      dimension: 2,
      points: round.points,
      cells: round.cells,
      boundaries: [{ id: 4, facets }],
    });
    const error = async (mesh: CaseInput['mesh'], file: Mesh) =>
      Math.abs(meshMeasure(await meshOf(mesh, file)) - Math.PI);
    expect(await error({ file: 'a.msh' }, polygon)).toBeGreaterThan(0.03);
    expect(await error({ file: 'a.msh' }, round)).toBeLessThan(2e-4);
    const curved = { 4: { center: [0, 0], radius: 1 } };
    expect(await error({ file: 'a.msh', curved, refine: 1 }, polygon)).toBeLessThan(2e-4 / 16);
    await expect(meshOf({ file: 'a.msh', unit: 'mm', curved }, polygon)).rejects.toThrow(
      /mesh.curved: .*radius is 0.1/,
    );
  });

  it.each([
    [{ outline: { ...disc, size: 1e-5 } }, /mesh.outline: .*more than/],
    [
      { outline: { ...disc, size: 0.02 }, extrude: { length: 1, cells: 500 } },
      /mesh.outline: .*more than \d+ triangles/,
    ],
    [{ outline: disc, refine: 20 }, /too many/],
    [{ outline: { ...disc, size: 'x - 2' } }, /mesh.outline: The mesh size is/],
    [
      { outline: { ...disc, holes: [{ name: 'a', centre: [0, 0], radius: 1 }] } },
      /holes.0.centre: .*Did you mean "center"/,
    ],
    [{ box: { size: [1, 1, 1], cells: [2, 2, 2] }, extrude: { length: 1, cells: 2 } }, /mesh.extrude: Only a 2D/],
  ])('is refused at once if it is %j', async (mesh, message) => {
    await expect(meshOf(mesh as CaseInput['mesh'])).rejects.toThrow(message);
  });
});
