import * as fem from '@oseen/fem';
import { boxMesh, refineBarycentric, submesh, topology } from '@oseen/geometry';
import { circleCurve, cornerExponent, fictitiousDomain, hdgStokes, weightedFlow } from '@oseen/models';
import { expect, test } from 'vitest';

const square = boxMesh({ size: [1, 1], cells: [4, 4], pattern: 'diagonal' });
const swirl = (mesh) => [fem.position(mesh).at(1), 0];

test("hybrid DG's parameters change the solution, and assemble nothing", () => {
  const [penalty, epsilon] = [new fem.Parameter(10), new fem.Parameter(-1)];
  using model = hdgStokes(square, { penalty, epsilon });
  const before = model.solve({ force: swirl(square) }).velocity;
  [penalty.value, epsilon.value] = [40, 1];
  const after = model.solve({ force: swirl(square) }).velocity;
  expect(fem.l2Norm(square, after.minus(before))).toBeGreaterThan(0.01 * fem.l2Norm(square, before));
  expect(new Set(Object.values(model.assemblies()))).toEqual(new Set([1]));
});

test('the exponents of corners are the published ones', () => {
  const exponents = [1.5, 1.25, 1.125].map((turns) => cornerExponent(turns * Math.PI).toFixed(7));
  expect(exponents).toEqual(['0.5444837', '0.6735834', '0.8007663']);
});

const coarse = boxMesh({ size: [1, 1], cells: [2, 2] });
const notched = submesh(coarse, [0, 1, 2, 3, 4, 5]).mesh;
const ell = refineBarycentric(notched).mesh;

test.each(['exact', 'richardson', 'gmres'])(
  "Uzawa's iteration finds the direct solution, with the mass solver %s",
  (massSolver) => {
    const [direct, iterated] = [undefined, { massSolver, relaxation: 0.9 }].map((uzawa) => {
      using model = weightedFlow(ell, { uzawa, viscosity: 0.5 });
      return model.solve({ force: swirl(ell) }).pressure;
    });
    expect(fem.l2Norm(ell, iterated.minus(direct))).toBeLessThan(1e-6 * fem.l2Norm(ell, direct));
  },
);

test('the weighted forms are consistent, as far as their quadrature goes', () => {
  const [x, y] = [0, 1].map((axis) => fem.position(ell).at(axis));
  const u = fem.expression([y.times(y).plus(1), x.times(x)]);
  using model = weightedFlow(ell, { basisExponent: 0, radius: 0.4 });
  const { velocity } = model.solve({
    force: [-1, -2],
    velocities: [{ facets: topology(ell).exteriorFacets, value: u }],
  });
  expect(fem.l2Norm(ell, velocity.minus(u))).toBeLessThan(1e-5);
});

test('the weighted method refuses a mesh on which its pair is unstable', () => {
  expect(() => weightedFlow(notched)).toThrow(/refineBarycentric/);
});

test('inclusions are warned of near the boundary and in a crowd', () => {
  const warningsOf = (centers) => {
    using model = fictitiousDomain(square, {
      inclusions: centers.map((center) => ({ curve: circleCurve(center, 0.005) })),
    });
    return model.warnings.join();
  };
  expect(warningsOf([[0.5, 0.5]])).toBe('');
  expect(warningsOf([[0.1, 0.5]])).toMatch(/half a cell of the boundary/);
  expect(warningsOf([0, 1, 2, 3, 4].map((k) => [0.4 + 0.02 * k, 0.4]))).toMatch(/^5 inclusions/);
});
