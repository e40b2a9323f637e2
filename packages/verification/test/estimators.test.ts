import { residualEstimate } from '@oseen/estimators';
import * as fem from '@oseen/fem';
import { boxMesh, topology } from '@oseen/geometry';
import { flowErrorMeasure, flowVariables, scalarErrorMeasure, scalarVariables, transportTerms } from '@oseen/models';
import { expect, test } from 'vitest';
import { solveForEstimate } from '../src/harness/adaptive-runs.js';
import { unstructuredSquare } from '../src/harness/irregular-meshes.js';
import { slantedWaves } from '../src/exact/manufactured.js';

const meshes = { 2: () => unstructuredSquare(0.15), 3: () => boxMesh({ size: [1, 1, 1], cells: [3, 3, 3] }) };
const settings = [
  [2, 'P2-P1'],
  [2, 'P1-P1'],
  [3, 'P2-P1'],
  [3, 'P1-P1'],
] as const;

function expectNear(estimate: number, error: number) {
  expect(estimate / error).toBeGreaterThan(0.6);
  expect(estimate / error).toBeLessThan(1.7);
}

test.each(settings)('the residual estimate of a flow is near its error in %iD with %s', (dimension, elements) => {
  const exact = slantedWaves(meshes[dimension]());
  const { flow, setting, errors } = solveForEstimate(exact, { elements, viscosity: 3, darcy: 2 });
  const { total } = residualEstimate(exact.mesh, flowErrorMeasure(flow, setting).residuals);
  expectNear(total, Math.sqrt(3) * errors.gradient);
});

test.each(settings)(
  'the residual estimate of a temperature is near its error in %iD with %s',
  (dimension, elements) => {
    const mesh = meshes[dimension]();
    const scalar = scalarVariables(flowVariables(mesh, elements), 'temperature');
    const { wind } = scalar.flow;
    wind.values.fill(0.5);
    scalar.diffusivity.value = 0.3;
    const exact = fem.sin(fem.dot(fem.position(mesh), [2, -1.5, 1].slice(0, dimension)));
    const source = fem.advect(wind, exact).minus(fem.laplacian(exact).times(0.3));
    const facets = topology(mesh).exteriorFacets.slice(0, 10);
    const others = topology(mesh).exteriorFacets.filter((facet) => !facets.includes(facet));
    const flux = fem.dot(fem.grad(exact), fem.normal(mesh)).times(0.3);
    const loads = [source.times(scalar.s).negated(), fem.term('flux', flux.times(scalar.s).negated(), { facets })];
    const [field] = fem.solve(
      [...transportTerms(scalar), ...loads],
      [scalar.space],
      [{ space: scalar.space, facets: others, value: exact }],
    );
    const { residuals } = scalarErrorMeasure({ ...scalar, field }, { source, exchanges: [{ facets, flux }] });
    expectNear(
      residualEstimate(mesh, residuals).total,
      Math.sqrt(0.3) * fem.l2Norm(mesh, fem.grad(field.minus(exact))),
    );
  },
);
