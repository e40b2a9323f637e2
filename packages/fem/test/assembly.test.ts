import * as fem from '@oseen/fem';
import { cellCount, cellMeasure, topology } from '@oseen/geometry';
import { heapUsage, useThreads } from '@oseen/kernels';
import { maxDifference, randomVector } from '@oseen/tools/testing';
import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import { distortedBox } from './meshes.js';

const { advect, div, dot, Field, functionSpace, grad, inner, lagrange, laplacian, mass, Parameter, term } = fem;

afterEach(() => expect(heapUsage().used).toBe(0));

function product(matrix, x) {
  const y = new Float64Array(matrix.rows);
  matrix.apply(x, y);
  return y;
}

const scalarProduct = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);

describe.each([2, 3])('in %iD', (dimension) => {
  const mesh = distortedBox(dimension, 3);
  const facets = topology(mesh).exteriorFacets;
  const x = fem.position(mesh);
  const n = fem.normal(mesh);

  test('the batched kernel equals a plain loop over cells and points', () => {
    const V = functionSpace(mesh, lagrange(2));
    const c = new Field(V, randomVector(V.size, 3));
    const u = randomVector(V.size, 4);
    const { points, weights } = fem.simplexRule(dimension, 6);
    const plain = new Float64Array(V.size);
    for (let cell = 0; cell < cellCount(mesh); cell++) {
      const nodes = V.cellNodes.subarray(cell * V.nodesPerCell, (cell + 1) * V.nodesPerCell);
      const jacobian = cellMeasure(mesh, cell) * (dimension === 2 ? 2 : 6);
      points.forEach((point, q) => {
        const phi = V.reference.tabulate(point);
        const at = (values) => phi.reduce((sum, value, i) => sum + value * values[nodes[i]], 0);
        phi.forEach((value, i) => (plain[nodes[i]] += weights[q] * jacobian * at(c.values) * at(u) * value));
      });
    }
    using matrix = fem.assembleMatrix(V, V, (u, v) => [mass(u, v).times(c)]);
    expect(maxDifference(product(matrix, u), plain)).toBeLessThan(1e-15);
  });

  test("the divergence theorem and Green's formula hold for any functions", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 3 }), fc.nat(), (degree, seed) => {
        const [V, Q] = [functionSpace(mesh, lagrange(degree), dimension), functionSpace(mesh, lagrange(2))];
        const [u, p] = [new Field(V, randomVector(V.size, seed)), new Field(Q, randomVector(Q.size, seed + 1))];
        const flux = fem.integrate(mesh, dot(u, n).times(p), { facets });
        expect(fem.integrate(mesh, div(u.times(p)))).toBeCloseTo(flux, 12);
        using B = fem.assembleMatrix(V, Q, (u, q) => [div(u).times(q), dot(u, grad(q))]);
        expect(scalarProduct(p.values, product(B, u.values))).toBeCloseTo(flux, 12);
      }),
      { numRuns: 6 },
    );
  });

  test('a matrix gives the integral of its form, and is shared where the components do not couple', () => {
    const V = functionSpace(mesh, lagrange(2), dimension);
    const [a, b, w] = [1, 2, 3].map((seed) => new Field(V, randomVector(V.size, seed)));
    const forms = [
      [true, (u, v) => inner(grad(u), grad(v))],
      [true, (u, v) => dot(advect(w, u).minus(laplacian(u)), advect(w, v)).times(fem.cellDiameter(mesh))],
      [false, (u, v) => inner(fem.symmetricGradient(u), grad(v)).times(x.at(0))],
      [false, (u, v) => inner(fem.curl(u), fem.curl(v)).plus(dot(advect(u, w), v))],
    ];
    for (const [shared, form] of forms) {
      using matrix = fem.assembleMatrix(V, V, (u, v) => [form(u, v)]);
      expect(matrix.block.shared).toBe(shared);
      expect(scalarProduct(b.values, product(matrix, a.values)) / fem.integrate(mesh, form(a, b))).toBeCloseTo(1, 11);
    }
    const both = (u, v) => forms.map(([, form]) => form(u, v));
    using sum = fem.assembleMatrix(V, V, both);
    expect(scalarProduct(b.values, product(sum, a.values)) / fem.integrate(mesh, fem.sumOver(both(a, b)))).toBeCloseTo(
      1,
      11,
    );
  });

  test('functions, second derivatives and cell quantities have their exact integrals', () => {
    const V = functionSpace(mesh, lagrange(2));
    const quadratic = new Field(V, fem.interpolate(V, dot(x, x)));
    expect(fem.integrate(mesh, laplacian(quadratic))).toBeCloseTo(2 * dimension, 11);
    expect(fem.integrate(mesh, fem.expression(1).over(fem.cellVolume(mesh)))).toBeCloseTo(cellCount(mesh), 10);
    const t = x.at(0).plus(1);
    const functions = [fem.exp, fem.log, fem.sin, fem.cos, fem.tanh, fem.sqrt, fem.abs, (a) => fem.pow(a, 1.5)];
    const plain = [Math.exp, Math.log, Math.sin, Math.cos, Math.tanh, Math.sqrt, Math.abs, (a) => a ** 1.5];
    functions.forEach((f, k) => {
      expect(fem.integrate(mesh, grad(f(t)).at(0), { degree: 10 })).toBeCloseTo(plain[k](2) - plain[k](1), 9);
      expect(fem.l2Norm(mesh, f(t).minus(fem.given(([x]) => plain[k](x + 1))))).toBeLessThan(1e-14);
    });
  });

  test("the derivative of a nonlinear form matches its difference quotient, and Newton's terms give it too", () => {
    const V = functionSpace(mesh, lagrange(2), dimension);
    const [at, direction] = [randomVector(V.size, 1), randomVector(V.size, 2)];
    const w = new Field(V, at);
    const viscosity = fem.pow(inner(grad(w), grad(w)).plus(1), -0.3);
    const picard = (u, v) => [
      dot(advect(w, u), v),
      term('viscosity', inner(grad(u), grad(v)).times(viscosity), { degree: 5 }),
      term('backflow', dot(u, v).times(fem.min(dot(w, n), 0)), { facets, degree: 6 }),
    ];
    const residual = (v) => fem.evaluatedAt(picard(fem.trialFunction(V), v), [w]);
    using jacobian = fem.assembleMatrix(V, V, (_, v) => fem.derivative(residual(v), [w]));
    using newton = fem.assembleMatrix(V, V, (u, v) => [...picard(u, v), ...fem.newtonTerms(picard(u, v), [w])]);
    const [after, before] = [1e-6, -1e-6].map((h) => {
      w.values = at.map((value, i) => value + h * direction[i]);
      return fem.assembleVector(V, residual);
    });
    const quotient = after.map((value, i) => (value - before[i]) / 2e-6);
    expect(maxDifference(product(jacobian, direction), quotient)).toBeLessThan(1e-7);
    expect(maxDifference(product(newton, direction), quotient)).toBeLessThan(1e-7);
  });
});

test('a weight changes with no assembly, and a parameter inside a term assembles that term alone', () => {
  const mesh = distortedBox(2, 3);
  const V = functionSpace(mesh, lagrange(1));
  const [u, v, x] = [fem.trialFunction(V), fem.testFunction(V), fem.position(mesh).at(0)];
  const [alpha, shift] = [new Parameter(1), new Parameter(0)];
  using assembler = new fem.Assembler(mesh);
  using form = new fem.CompiledForm(assembler, [
    term('mass', mass(u, v).times(alpha)),
    term('reaction', mass(u, v).times(x.plus(shift))),
  ]);
  using system = new fem.LinearSystem([V], [form]);
  const total = () => {
    system.update();
    return system.parts[0].matrix.values.reduce((sum, value) => sum + value);
  };
  expect(total()).toBeCloseTo(1.5, 13);
  alpha.value = 3;
  expect(total()).toBeCloseTo(3.5, 13);
  expect(form.assemblies).toEqual({ mass: 1, reaction: 1 });
  shift.value = 2;
  expect(total()).toBeCloseTo(5.5, 13);
  expect(form.assemblies).toEqual({ mass: 1, reaction: 2 });
});

test('threads assemble the same bits', async () => {
  const V = functionSpace(distortedBox(3, 12), lagrange(2));
  const values = () => {
    using matrix = fem.assembleMatrix(V, V, (u, v) => [inner(grad(u), grad(v))]);
    return matrix.values.slice();
  };
  const team = useThreads(2);
  const threaded = values();
  team[Symbol.dispose]();
  expect(maxDifference(threaded, values())).toBe(0);
});

test('a form that cannot be meant is refused with the cause', () => {
  const mesh = distortedBox(2, 2);
  const V = functionSpace(mesh, lagrange(1));
  const assemble = (form) => () => fem.assembleMatrix(V, V, (u, v) => [form(u, v)]);
  expect(assemble((u, v) => u.times(u).times(v))).toThrow(/not linear in its trial function/);
  expect(assemble((u, v) => fem.sin(u).times(v))).toThrow(/not linear in its trial function/);
  expect(assemble((u, v) => u.times(v).times(v))).toThrow(/not linear in its test function/);
  expect(assemble((u, v) => u.times(v).plus(u))).toThrow(/not linear in its test function/);
  expect(assemble((u, v) => grad(u).times(v))).toThrow(/must be a scalar, not a vector of 2/);
  expect(assemble((u, v) => dot(grad(u), fem.normal(mesh)).times(v))).toThrow(/only on facets/);
  expect(assemble((u, v) => u.times(v).times(new Field(V, new Float64Array(2))))).toThrow(/has 2 values/);
});
