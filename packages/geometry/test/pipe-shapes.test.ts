import { meshMeasure, pipeMesh, surfaceMeasures } from '@oseen/geometry';
import { expect, test } from 'vitest';

const PIPE = { radius: 1, length: 12, around: 12, along: 96 };
const straight = meshMeasure(pipeMesh(PIPE));

test.each([
  [{ stenosis: { severity: 0.6 } }, -0.6, 4],
  [{ aneurysm: { dilation: 2, center: 4, length: 6 } }, 1, 6],
])('%j changes the volume by the integral of its cosine', (shape, height, length) => {
  const added = (length * (height + (3 / 8) * height ** 2)) / 12;
  expect(meshMeasure(pipeMesh({ ...PIPE, ...shape })) / straight).toBeCloseTo(1 + added, 2);
});

test('a bend turns the outlet, and keeps the volume as Pappus has it', () => {
  const mesh = pipeMesh({ ...PIPE, bend: { radius: 4, angle: 90, start: 2 } });
  const { centroid, normal } = surfaceMeasures(mesh, mesh.boundaries[1].facets);
  expect([...centroid, ...normal]).toEqual([14 - 2 * Math.PI, 0, 6, 1, 0, 0].map((x) => expect.closeTo(x, 10)));
  expect(meshMeasure(mesh) / straight).toBeCloseTo(1, 2);
});

test.each([
  [{ stenosis: { severity: 50 } }, /Half the diameter is 0.5/],
  [{ stenosis: { severity: 0.5, center: 11 } }, /runs from 9 to 13/],
  [{ stenosis: { severity: 0.5 }, along: 4 }, /more layers/],
  [{ aneurysm: { dilation: 0.5 } }, /between 1 and 5/],
  [{ bend: { radius: 0.9, angle: 90 } }, /must exceed/],
  [{ bend: { radius: 9, angle: 90 } }, /lengthen the pipe/],
])('%j is refused', (shape, message) => expect(() => pipeMesh({ ...PIPE, ...shape })).toThrow(message));
