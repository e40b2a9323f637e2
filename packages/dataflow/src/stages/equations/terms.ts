import { CompiledForm, type Form } from '@oseen/fem';
import {
  buoyancyForce,
  forceTerms,
  galerkinTerms,
  rheologyTerms,
  slipTerms,
  stabilizationTerms,
  type Physics,
} from '@oseen/models';
import { apartFromProjection, nameOf, stabilizationNumbers } from '@oseen/models/internal';
import { backflow } from '@oseen/stabilization';
import { stage, type Stage, type StageContext } from '../../graph/stage.js';
import { buoyancyStage } from '../../transport/variables.js';
import { bodyForceStage } from './body-force.js';
import { boundariesWith, isOpen, joinFacets } from '../boundaries/boundaries.js';
import { enclosureStage, patternsStage, spacesStage } from './discretization.js';
import { following } from '../following.js';
import { rheologyStage } from './rheology.js';
import { withoutNumbers } from './stabilization.js';

/** A stage that compiles a form, and assembles those of its terms that read no field. */
export function formStage(name: string, write: (context: StageContext) => Form): Stage<CompiledForm> {
  return stage(name, (context) => context.own(new CompiledForm(context.use(patternsStage), write(context))));
}

const convectionStage = stage<boolean>('equations', ({ read }) => read(({ equations }) => equations !== 'stokes'));

const totalForceStage = stage<Physics['force']>('forces on the fluid', ({ use }) => {
  const [{ force }, buoyancy] = [use(bodyForceStage), use(buoyancyStage)];
  if (!buoyancy) return force;
  return force ? force.plus(buoyancyForce(buoyancy)) : buoyancyForce(buoyancy);
});

export const physicsStage = stage<Physics>('physics', ({ use }) => ({
  force: use(totalForceStage),
  convection: use(convectionStage),
  rheology: use(rheologyStage),
}));

const forceStage = formStage('force terms', ({ use }) => forceTerms(use(spacesStage), use(physicsStage)));

const galerkinStage = formStage('Galerkin terms', ({ use }) =>
  galerkinTerms(use(spacesStage), { convection: use(convectionStage), rheology: use(rheologyStage) }),
);

const viscousStressStage = formStage('rheology terms', (context) => {
  const rheology = context.use(rheologyStage);
  if (!rheology) return [];
  return rheologyTerms(context.use(spacesStage), { rheology }, joinFacets(boundariesWith(context, isOpen)));
});

function stabilizingTerms(context: StageContext): Form {
  const { read, use, follow } = context;
  const choice = read(({ discretization }) => withoutNumbers(discretization.stabilization ?? 'none'));
  if (nameOf(choice) === 'none') return [];
  // Their parameters hold the fluid and the step, and are evaluated at every assembly.
  follow(
    ({ fluid, time }) => [fluid, time?.step],
    () => {},
  );
  return stabilizationTerms(use(spacesStage), use(physicsStage), choice, (option) =>
    following(context, ({ discretization }) => stabilizationNumbers(discretization.stabilization ?? choice)[option]),
  );
}

const stabilizationStage = stage<CompiledForm[]>('stabilization', (context) =>
  apartFromProjection(context.use(spacesStage), stabilizingTerms(context)).map((form) =>
    context.own(new CompiledForm(context.use(patternsStage), form)),
  ),
);

const backflowStage = formStage('backflow', (context) => {
  if (!context.use(convectionStage)) return [];
  const { u, v, wind, density } = context.use(spacesStage);
  return boundariesWith(context, (condition) => isOpen(condition) && condition.backflow > 0).map(({ key, facets }) => {
    const coefficient = following(context, ({ boundaries: { [key]: condition } }) =>
      isOpen(condition) ? condition.backflow : 0,
    );
    return backflow(u, v, { wind, density, coefficient, facets });
  });
});

const slipStage = formStage('slip terms', ({ use }) => {
  const enclosure = use(enclosureStage);
  return enclosure.slip.length > 0 ? slipTerms(use(spacesStage), use(physicsStage), enclosure) : [];
});

/** All forms of the momentum and continuity equations. */
export const formsStage = stage<readonly CompiledForm[]>('forms', ({ use }) =>
  [galerkinStage, viscousStressStage, forceStage, slipStage, stabilizationStage, backflowStage].flatMap((part) =>
    use<CompiledForm | CompiledForm[]>(part),
  ),
);
