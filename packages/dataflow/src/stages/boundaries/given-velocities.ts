import { prescribedVelocity, type VelocityData } from '@oseen/models';
import { CaseError } from '../../case/case-error.js';
import type { StageContext } from '../../graph/stage.js';
import { boundariesWith } from './boundaries.js';
import { spacesStage } from '../equations/discretization.js';
import { finiteFormula } from '../finite-formula.js';

export function givenVelocities(context: StageContext): VelocityData[] {
  const { velocity, mesh } = context.use(spacesStage);
  return boundariesWith(context, (condition) => condition.type === 'velocity' && condition.value).map(
    ({ key, facets, selected }) => {
      const path = ['boundaries', key, 'value'];
      if (selected.length !== mesh.dimension) {
        throw CaseError.at(
          path,
          `The mesh is ${mesh.dimension}D, so a velocity has ${mesh.dimension} components, not ${selected.length}.`,
        );
      }
      const components = selected.map((formula, c) => finiteFormula(formula, [...path, c]));
      return prescribedVelocity(velocity, facets, (point, time) =>
        components.map((component) => component(point, time)),
      );
    },
  );
}
