import * as fem from '@oseen/fem';
import { boxMesh, topology } from '@oseen/geometry';
import { flowLeastSquares, scalarLeastSquares } from '@oseen/stabilization';
import { expect, test } from 'vitest';

const { advect, div, dot, grad, inner, symmetricGradient: D } = fem;
const mesh = boxMesh({ size: [1, 1], cells: [3, 3] });
const facets = topology(mesh).exteriorFacets;
const [V, S, Q] = [
  [2, 2],
  [2, 1],
  [1, 1],
].map(([degree, n]) => fem.functionSpace(mesh, fem.lagrange(degree), n));
const [x, y] = [0, 1].map((axis) => fem.position(mesh).at(axis));

test.each([
  [-1, 0],
  [0, 3],
  [1, 3],
] as const)('quadratic solutions stay exact with the sign %i at the speed %i', (sign, speed) => {
  const wind = new fem.Field(
    V,
    fem.interpolate(V, () => [speed, speed / 2]),
  );
  const options = { wind, diffusivity: 0.1, sign, inverseEstimate: 1 / 42 };
  const [[u, c, p], [v, s, q]] = [fem.trialFunction, fem.testFunction].map((of) => [V, S, Q].map((space) => of(space)));

  const scalar = x.times(x).plus(x.times(y));
  const heating = advect(wind, scalar).minus(0.2);
  const transport = [inner(grad(c), grad(s)).times(0.1), advect(wind, c).minus(heating).times(s)];
  const [found] = fem.solve(
    [...transport, scalarLeastSquares(c, s, { ...options, source: heating })],
    [S],
    [{ space: S, facets, value: scalar }],
  );
  expect(fem.l2Norm(mesh, found.minus(scalar))).toBeLessThan(1e-12);

  const [velocity, pressure] = [fem.expression([scalar, y.times(y)]), x.minus(y)];
  const [source, sink] = [
    advect(wind, velocity)
      .minus(div(D(velocity)).times(0.2))
      .plus(grad(pressure)),
    div(velocity).negated(),
  ];
  const oseen = [
    inner(D(u), D(v)).times(0.2),
    dot(advect(wind, u).minus(source), v),
    p
      .times(div(v))
      .plus(q.times(div(u).plus(sink)))
      .negated(),
  ];
  const terms = flowLeastSquares({ u, p, v, q, ...options, source, sink });
  const flow = fem.solve([...oseen, ...terms], [V, Q], [{ space: V, facets, value: velocity }], { vanishing: [q] });
  expect(fem.l2Norm(mesh, flow[0].minus(velocity)) + fem.l2Norm(mesh, flow[1].minus(pressure))).toBeLessThan(1e-11);
});
