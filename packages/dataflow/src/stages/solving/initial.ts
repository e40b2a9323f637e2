import { communicatorOf, interpolate, type FunctionSpace } from '@oseen/fem';
import { formatPoint } from '@oseen/geometry/internal';
import { together } from '@oseen/linalg/internal';
import type { State } from '@oseen/models';
import { CaseError, type KeyPath } from '../../case/case-error.js';
import { compileFormula, type Formula } from '../../case/formula.js';
import { stage } from '../../graph/stage.js';
import { isBuoyant } from '../../transport/properties.js';
import { bodyForceStage, checkComponents } from '../equations/body-force.js';
import { spacesStage } from '../equations/discretization.js';

/** The nodal values of a key that has a formula for each component. */
export function initialValues(space: FunctionSpace, formulas: readonly Formula[], path: KeyPath): Float64Array {
  const components = formulas.map(compileFormula);
  return together(communicatorOf(space.mesh), () =>
    interpolate(space, (point) =>
      components.map((component) => {
        const value = component(point, 0);
        if (Number.isFinite(value)) return value;
        throw CaseError.at(path, `This is ${value} at ${formatPoint(point)}. Make it finite in all the mesh.`);
      }),
    ),
  );
}

/**
 * Takes the state of rest to the case's own start. A given field has no known past, and a force that acts at once puts
 * a kink in the past of rest, which would cost BDF2 an order. Both start from a single level.
 */
export const initialStage = stage<(rest: State) => State>('initial state', ({ read, use }) => {
  const { mesh, velocity } = use(spacesStage);
  const formulas = read(({ initial }) => initial?.velocity);
  const given: Record<string, Float64Array> = {};
  if (formulas) {
    checkComponents(mesh, formulas, ['initial', 'velocity']);
    given.velocity = initialValues(velocity, formulas, ['initial', 'velocity']);
  }
  if (!formulas && !use(bodyForceStage).actsAtStart && !read(isBuoyant)) return (rest) => rest;
  return ({ levels: [{ time, values }] }) => ({ levels: [{ time, values: { ...values, ...given } }] });
});
