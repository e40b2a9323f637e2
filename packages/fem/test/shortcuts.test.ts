import * as fem from '@oseen/fem';
import { diagonalOf } from '@oseen/linalg';
import { maxDifference, randomVector } from '@oseen/tools/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unstructuredBox } from './meshes.js';

const { div, dot, grad, inner, mass, term } = fem;

const mesh = unstructuredBox('tetrahedron', 2);
const space = fem.functionSpace(mesh, fem.lagrange(2), 3);
const [u, v] = [fem.trialFunction(space), fem.testFunction(space)];

/** b - A x of some forms in one system. */
function residualOf(forms, x) {
  using assembler = new fem.Assembler(mesh);
  const compiled = forms.map((form) => new fem.CompiledForm(assembler, form));
  using system = new fem.LinearSystem([space], compiled);
  const residual = new Float64Array(space.size);
  system.update();
  system.residual(x, residual);
  for (const form of compiled) form[Symbol.dispose]();
  return residual;
}

test('terms give together what they give alone, although they then share passes and stored matrices', () => {
  const [wind, history] = [1, 2].map((seed) => new fem.Field(space, randomVector(space.size, seed)));
  const weight = new fem.Parameter(1.7);
  const forms = [
    [mass(u, v).times(weight), mass(history, v).times(weight.times(-3)), dot(fem.advect(wind, u), v)],
    [term('upwind', dot(fem.advect(wind, u).minus(history), fem.advect(wind, v)), { degree: 4 })],
    [term('coupling', div(u).times(div(v)).times(inner(wind, wind)), { degree: 2 })],
  ];
  const x = randomVector(space.size, 3);
  const alone = forms.flat().map((part) => residualOf([[part]], x));
  expect(
    maxDifference(
      residualOf(forms, x),
      x.map((_, i) => alone.reduce((sum, part) => sum + part[i], 0)),
    ),
  ).toBeLessThan(1e-12);
});

test('a diagonal is that of the matrix', () => {
  const form = (u, v) => [inner(grad(u), grad(v)), div(u).times(div(v)).times(fem.position(mesh).at(0))];
  using matrix = fem.assembleMatrix(space, space, form);
  expect(maxDifference(fem.assembleDiagonal(space, form), diagonalOf(matrix))).toBeLessThan(1e-13);
});

test("exp, log and pow agree with JavaScript's, on any number", () => {
  const cells = fem.functionSpace(mesh, fem.discontinuous(0));
  const [a, b] = [new fem.Field(cells), new fem.Field(cells)];
  using results = new fem.NodalAverage(fem.functionSpace(mesh, fem.discontinuous(0), 3), [
    fem.exp(b),
    fem.log(a),
    fem.pow(a, b),
  ]);
  const spread = fc.double({ min: -40, max: 40, noNaN: true });
  const bases = fc.oneof(
    spread.map(Math.exp),
    spread.map((x) => 1 + x / 1000),
    fc.constantFrom(0, -1, 1, 1e-310, NaN),
  );
  const pairs = fc.array(
    fc.tuple(
      bases,
      fc.oneof(
        spread.map((x) => x / 8),
        fc.constantFrom(0, 2, -800, 800, NaN),
      ),
    ),
    { minLength: 48, maxLength: 48 },
  );
  fc.assert(
    fc.property(pairs, (values) => {
      values.forEach(([x, y], k) => ([a.values[k], b.values[k]] = [x, y]));
      const computed = results.evaluate();
      values.forEach(([x, y], k) => {
        [Math.exp(y), Math.log(x), x ** y].forEach((expected, c) => {
          const ulps = 4 + (c === 2 ? 2 * Math.abs(y * Math.log(x)) || 0 : 0);
          if (!Number.isFinite(expected)) expect(computed[3 * k + c]).toBe(expected);
          else
            expect(Math.abs(computed[3 * k + c] - expected)).toBeLessThanOrEqual(
              Math.min(1, ulps * 2 ** -52) * Math.abs(expected) + 1e-300,
            );
        });
      });
    }),
  );
});
