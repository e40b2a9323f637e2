import * as fem from '@oseen/fem';
import { boxMesh, topology } from '@oseen/geometry';
import { lu } from '@oseen/linalg';
import { expect, test } from 'vitest';

test('a problem keeps its factors for new loads and boundary values, and renews them for a new matrix', () => {
  const mesh = boxMesh({ size: [1, 1], cells: [3, 3] });
  const space = fem.functionSpace(mesh, fem.lagrange(2));
  const [u, v, k] = [fem.trialFunction(space), fem.testFunction(space), new fem.Parameter(1)];
  const facets = topology(mesh).exteriorFacets;
  let factorizations = 0;
  const invert = ({ matrix }) => (factorizations++, Object.assign(lu(matrix), { refresh: undefined }));
  using assembler = new fem.Assembler(mesh);
  using form = new fem.CompiledForm(assembler, [fem.term('diffusion', fem.inner(fem.grad(u), fem.grad(v)).times(k))]);
  using problem = new fem.LinearProblem([space], [form], { fixed: [{ space, facets }], invert });

  const counts = [1, 1, 5].map((conductivity, run) => {
    k.value = conductivity;
    const exact = fem.pow(fem.position(mesh).at(run % 2), 2);
    const [solution] = problem.solve([fem.boundaryValues(space, [{ facets, value: exact }])], [v.times(k).times(2)]);
    expect(fem.l2Norm(mesh, solution.minus(exact))).toBeLessThan(1e-13);
    return factorizations;
  });
  expect(counts).toEqual([1, 1, 2]);
  expect(form.assemblies).toEqual({ diffusion: 1 });
});
