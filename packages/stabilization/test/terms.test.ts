import * as fem from '@oseen/fem';
import { backflow, gradDiv, residualBasedParameters, supgParameter } from '@oseen/stabilization';
import { boxMesh, createMesh, topology } from '@oseen/geometry';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const triangle = (cells = [0, 1, 2]) =>
  createMesh({ dimension: 2, points: Float64Array.of(0, 0, 2, 0, 0, 1), cells: Int32Array.from(cells) });

function windOn(mesh, value, degree = 2) {
  const space = fem.functionSpace(mesh, fem.lagrange(degree), mesh.dimension);
  return new fem.Field(space, fem.interpolate(space, value));
}

/** The triangle's area is 1, so an integral over it is the value of a cell constant. */
const valueOn = (wind, constant) => fem.integrate(wind.space.mesh, constant);

test.each([
  ['along the long side', () => [3, 0], 3, 2],
  ['along the short side', () => [0, -5], 5, 1],
  ['from the corner to the hypotenuse', () => [2, 1], Math.sqrt(5), Math.sqrt(5) / 2],
  ['that varies', ([x]) => [1 + x, 0], 3, 2],
])("SUPG's parameter takes the largest speed and the longest chord of a wind %s", (_, value, speed, chord) => {
  const wind = windOn(triangle(), value);
  const sigma = (chord / (12 * 2 * speed)) * (1 - 0.1 / (speed * chord));
  expect(valueOn(wind, supgParameter({ wind, diffusivity: 0.1 }))).toBeCloseTo(sigma, 14);
});

test.each([0, 0.04])('SUPG is off at a speed of %d, where the cell Reynolds number is below 1', (speed) => {
  const wind = windOn(triangle(), () => [speed, 0]);
  expect(valueOn(wind, supgParameter({ wind, diffusivity: 0.1 }))).toBe(0);
});

test('the residual-based parameter ignores the numbering of vertices, and tends to half the step', () => {
  const tau = (cells, inverseStep) => {
    const wind = windOn(triangle(cells), () => [1, 2], 1);
    return valueOn(wind, residualBasedParameters({ wind, density: 2, viscosity: 0.1, inverseStep }).tauM);
  };
  expect(tau([1, 2, 0], 1)).toBeCloseTo(tau([0, 1, 2], 1), 14);
  expect(tau([0, 1, 2], 1e6) * 1e6).toBeCloseTo(0.5, 9);
});

test('with a coefficient of one half, backflow takes out the energy that entering fluid brings', () => {
  const mesh = boxMesh({ size: [1, 2], cells: [3, 3] });
  const speed = fc.double({ min: -3, max: 3, noNaN: true });
  fc.assert(
    fc.property(speed, speed, (a, b) => {
      const wind = windOn(mesh, () => [a, b]);
      const facets = topology(mesh).exteriorFacets;
      const removed = fem.assembleVector(wind.space, (v) => [
        backflow(wind, v, { wind, density: 3, coefficient: 0.5, facets }),
      ]);
      const power = removed.reduce((sum, value, i) => sum + value * wind.values[i], 0);
      expect(power).toBeCloseTo(1.5 * (a * a + b * b) * (2 * Math.abs(a) + Math.abs(b)), 10);
    }),
    { numRuns: 10 },
  );
});

test.each([
  [[0, 3], 0.1, (2 * 3 * 1) / 8 - 0.1],
  [[3, 0], 0.1, (2 * 3 * (5 / (2 * 2.5))) / 8 - 0.1],
  [[3, 0], 5, 0],
])('in the wind %o at a viscosity of %d, the grad-div parameter is %d', (value, viscosity, gamma) => {
  const wind = windOn(triangle(), () => value);
  const u = windOn(wind.space.mesh, ([x]) => [x, 0]);
  expect(valueOn(wind, gradDiv(u, u, { wind, density: 2, viscosity }).integrand)).toBeCloseTo(gamma, 13);
});
