import { FlowEquations } from '@oseen/models';
import { stage } from '../../graph/stage.js';
import { boundariesWith, isOpen } from '../boundaries/boundaries.js';
import { constraintsStage, functionalsStage, spacesStage } from './discretization.js';
import { rheologyStage } from './rheology.js';
import { formsStage } from './terms.js';

/** The weighted sum of all terms. The fluid and the step are its weights. */
export const systemStage = stage<FlowEquations>('system', (context) => {
  const { use, own, follow } = context;
  const variables = use(spacesStage);
  const open = new Set(boundariesWith(context, isOpen).map(({ name }) => name));
  const outlets = [...use(functionalsStage)].flatMap(([name, { flow }]) =>
    open.has(name) ? [[name, flow] as const] : [],
  );
  follow(
    ({ fluid, time }) => ({ ...fluid, step: time?.step }),
    ({ density, viscosity, darcy = 0 }) => {
      variables.darcy.value = darcy;
      variables.density.value = density;
      variables.viscosity.value = viscosity;
    },
  );
  const forms = use(formsStage);
  const highContrast = context.read(({ fluid }) => Boolean(fluid.regions) || fluid.rheology?.model === 'bingham');
  const physics = { rheology: use(rheologyStage), highContrast };
  return own(new FlowEquations(variables, forms, use(constraintsStage), Object.fromEntries(outlets), physics));
});
