import * as fem from '@oseen/fem';
import { div, dot, grad, inner, integrate, jump, laplacian } from '@oseen/fem';
import { boxMesh, createMesh, mapPoints, topology } from '@oseen/geometry';
import * as stabilization from '@oseen/stabilization';
import { randomVector } from '@oseen/tools/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const square = (pattern = 'diagonal') =>
  mapPoints(boxMesh({ size: [1, 1], cells: [3, 3], pattern }), ([x, y]) => [x + 0.2 * x * y, y + 0.3 * x * x]);

/** A random field, which is zero on the boundary if it is a vector. */
function randomField(mesh, element, components = 1) {
  const space = fem.functionSpace(mesh, element, components);
  const values = randomVector(space.size, space.size);
  if (components > 1) fem.interpolate(space, [0, 0], { facets: topology(mesh).exteriorFacets, into: values });
  return new fem.Field(space, values);
}

const total = (mesh, terms) =>
  terms.reduce((sum, part) => sum + integrate(mesh, part.integrand.times(part.weight), { facets: part.facets }), 0);

describe('with the test functions (u, -p), Galerkin and stabilising terms add up to a norm', () => {
  const mesh = square();
  const viscosity = 0.3;
  const energy = (u) => integrate(mesh, inner(grad(u), grad(u)).times(viscosity));

  test('for the edge residuals of P2-dP1', () => {
    const [u, p] = [randomField(mesh, fem.lagrange(2), 2), randomField(mesh, fem.discontinuous(1))];
    const scales = { mesh, viscosity, alpha: 5, beta: 7 };
    const onCells = grad(p).minus(laplacian(u).times(viscosity));
    const onEdges = fem
      .normal(mesh)
      .times(jump(p))
      .minus(dot(jump(grad(u)), fem.normal(mesh)).times(viscosity));
    const squares =
      5 * integrate(mesh, inner(onCells, onCells).times(fem.pow(fem.cellDiameter(mesh), 2))) +
      7 * integrate(mesh, inner(onEdges, onEdges).times(fem.facetDiameter(mesh)), { facets: fem.interiorFacets(mesh) });
    const terms = stabilization.edgeResidual({ ...scales, u, p, v: u, q: p.negated() });
    expect((viscosity * total(mesh, terms)) / squares).toBeCloseTo(1, 12);
  });

  test('for multiscale enrichment', () => {
    const [u, p] = [randomField(mesh, fem.lagrange(1), 2), randomField(mesh, fem.lagrange(1))];
    const scales = { mesh, viscosity, reaction: 40 };
    const tau = stabilization.multiscaleParameter(scales);
    const terms = stabilization.multiscale({ ...scales, u, p, v: u, q: p.negated() });
    const form = integrate(mesh, dot(u, u).times(40)) + energy(u) + total(mesh, terms);
    const norm = dot(u, u)
      .times(tau.times(-1600).plus(40))
      .plus(dot(grad(p), grad(p)).times(tau));
    expect(form / (integrate(mesh, norm) + energy(u))).toBeCloseTo(1, 12);
  });
});

describe('on one triangle', () => {
  const mesh = createMesh({ dimension: 2, points: [0, 0, 2, 0, 0.3, 1], cells: [0, 1, 2] });
  const reaction = new fem.Parameter(0);
  const scales = { mesh, viscosity: 1, reaction };

  test('0 < sigma tau < 1, and tau is smooth from no reaction to an overwhelming one', () => {
    using integral = new fem.Integral(mesh, stabilization.multiscaleParameter(scales));
    const tau = (sigma) => ((reaction.value = sigma), integral.total()[0]);
    fc.assert(
      fc.property(fc.double({ min: -30, max: 12, noNaN: true }), (exponent) => {
        const sigma = 10 ** exponent;
        expect(sigma * tau(sigma)).toBeGreaterThan(0);
        expect(sigma * tau(sigma)).toBeLessThan(1);
      }),
    );
    // One height is 1, so its series gives way to its closed form here.
    expect(tau(1 - 1e-13) / tau(1 + 1e-13)).toBeCloseTo(1, 12);
    expect(tau(1e-20)).toBeCloseTo(tau(0), 15);
  });

  test.each([0, 0.05, 30])('tau is the mean of the fine scale of a unit force, with sigma = %d', (sigma) => {
    reaction.value = sigma;
    const [u, p] = [2, 1].map((components) => new fem.Field(fem.functionSpace(mesh, fem.lagrange(1), components)));
    const fine = stabilization.fineScaleVelocity({ ...scales, u, p, force: [1, 0] }).at(0);
    expect(integrate(mesh, fine, { degree: 30 })).toBeCloseTo(
      integrate(mesh, stabilization.multiscaleParameter(scales)),
      12,
    );
  });

  test.each([0.4, 9])(
    "Petrov-Galerkin's closed forms are the integrals that they stand for, with sigma = %d",
    (sigma) => {
      const [u, v] = [
        [1, -2, 0.5, 3, 2, 1],
        [0.3, 1, -1, 2, 0.7, -0.4],
      ].map((values) => new fem.Field(fem.functionSpace(mesh, fem.lagrange(1), 2), Float64Array.from(values)));
      const [p, q] = [
        [1, 4, -2],
        [0.5, -1, 2],
      ].map((values) => new fem.Field(fem.functionSpace(mesh, fem.lagrange(1)), Float64Array.from(values)));
      const sinh = (x) => fem.exp(x).minus(fem.exp(x.negated())).over(2);
      const fine = fem.sumOver(
        fem.barycentric(mesh).map((psi, i) => {
          const alpha = fem.expression(Math.sqrt(sigma)).over(fem.magnitude(grad(psi)));
          const residual = fem.atReference(u.times(sigma).plus(grad(p)), [Number(i === 1), Number(i === 2)]);
          return residual.times(sinh(alpha.times(psi)).over(sinh(alpha)).minus(psi)).over(sigma);
        }),
      );
      const weak = dot(fine, v)
        .times(sigma)
        .plus(inner(grad(fine), grad(v)))
        .minus(q.times(div(fine)));
      const terms = stabilization.multiscale({ ...scales, reaction: sigma, u, p, v, q, variant: 'petrov-galerkin' });
      expect(total(mesh, terms)).toBeCloseTo(integrate(mesh, weak, { degree: 30 }), 10);
    },
  );
});

test('the inverse estimate of P2 on an equilateral triangle is 1/48, which the square of the radius attains', () => {
  const mesh = createMesh({ dimension: 2, points: [0, 0, 3, 0, 1.5, 1.5 * Math.sqrt(3)], cells: [0, 1, 2] });
  // |Lap r^2|^2 = 16 and the mean of |grad r^2|^2 is 4 h^2 / 12.
  expect(stabilization.inverseEstimate(mesh, 2).values[0]).toBeCloseTo(4 / 12 / 16, 12);
});

test("USFEM's formulas have the viscous limits h^2 / 24, 12 and 6 mu, and tau U stays below 4 h / c", () => {
  const mesh = createMesh({ dimension: 2, points: [0, 0, 1, 0, 0.5, 0.5], cells: [0, 1, 2] });
  const wind = new fem.Field(fem.functionSpace(mesh, fem.lagrange(1), 2));
  const tau = (variant) =>
    4 * integrate(mesh, stabilization.usfemParameters({ wind, density: 1, viscosity: 2, reaction: 0, variant }).tau);
  expect(stabilization.USFEM_VARIANTS.map((variant) => Math.round(1e6 / (2 * tau(variant))))).toEqual([
    24e6, 12e6, 6e6,
  ]);
  wind.values[0] = 1e6;
  expect(1e6 * tau('tables')).toBeLessThan(1);
  expect(1e6 * tau('tables')).toBeGreaterThan(0.99);
});

test('the pressure projection is the mass matrix less that of the means, on cells that are no parallelograms', () => {
  const mesh = square('tensor');
  const p = randomField(mesh, fem.lagrange(1));
  const fluctuation = p.minus(fem.cellMean(p));
  const form = (a, b) => -total(mesh, [stabilization.pressureProjection(a, b)]);
  expect(form(p, p)).toBeCloseTo(integrate(mesh, fluctuation.times(fluctuation)), 13);
  expect(form(p, fem.expression(1))).toBeCloseTo(0, 13);
});

test('the grading measure is zero on a uniform mesh, and sees a jump in size', () => {
  const grading = (map) =>
    stabilization.meshGrading(
      fem.functionSpace(mapPoints(boxMesh({ size: [2, 1], cells: [2, 1], pattern: 'tensor' }), map), fem.lagrange(1)),
    );
  expect(grading((point) => point)).toBeCloseTo(0, 14);
  const mean = (Math.SQRT2 + 3 * Math.sqrt(10)) / 4;
  expect(grading(([x, y]) => [x * x, y])).toBeCloseTo(mean / Math.SQRT2 - 1, 13);
});
