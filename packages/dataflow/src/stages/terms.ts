import { CompiledForm, Parameter, type Form } from '@oseen/fem';
import { forceTerms, galerkinTerms, stabilizationTerms, type Physics } from '@oseen/models';
import { backflow } from '@oseen/stabilization';
import type { Case } from '../case/schema/case.js';
import { stage, type Stage, type StageContext } from '../graph/stage.js';
import { bodyForceStage } from './body-force.js';
import { boundariesWith, isOpen } from './boundaries.js';
import { patternsStage, spacesStage } from './discretization.js';

/** A stage that compiles a form, and assembles those of its terms that read no field. */
export function formStage(name: string, write: (context: StageContext) => Form): Stage<CompiledForm> {
  return stage(name, (context) => context.own(new CompiledForm(context.use(patternsStage), write(context))));
}

/** A symbol for a number of the case. A change of the number refreshes the stage instead of computing it. */
export function following({ follow }: StageContext, select: (input: Case) => number): Parameter {
  const parameter = new Parameter(0);
  follow(select, (value) => (parameter.value = value));
  return parameter;
}

const convectionStage = stage<boolean>('equations', ({ read }) => read(({ equations }) => equations !== 'stokes'));

export const physicsStage = stage<Physics>('physics', ({ use }) => ({
  force: use(bodyForceStage).force,
  convection: use(convectionStage),
}));

export const forceStage = formStage('force terms', ({ use }) => forceTerms(use(spacesStage), use(physicsStage)));

export const galerkinStage = formStage('Galerkin terms', ({ use }) =>
  galerkinTerms(use(spacesStage), { convection: use(convectionStage) }),
);

export const stabilizationStage = formStage('stabilization', (context) => {
  const { read, use, follow } = context;
  const method = read(({ discretization }) => discretization.stabilization);
  if (method === 'none') return [];
  // Their parameters hold the fluid and the step, and are evaluated at every assembly.
  follow(
    ({ fluid, time }) => [fluid, time?.step],
    () => {},
  );
  const strength = following(context, ({ discretization }) => discretization.supgStrength ?? 0);
  return stabilizationTerms(use(spacesStage), use(physicsStage), { method, strength });
});

export const backflowStage = formStage('backflow', (context) => {
  if (!context.use(convectionStage)) return [];
  const { u, v, wind, density } = context.use(spacesStage);
  return boundariesWith(context, (condition) => isOpen(condition) && condition.backflow > 0).map(({ key, facets }) => {
    const coefficient = following(context, ({ boundaries: { [key]: condition } }) =>
      isOpen(condition) ? condition.backflow : 0,
    );
    return backflow(u, v, { wind, density, coefficient, facets });
  });
});

/** All forms of the momentum and continuity equations. */
export const formsStage = stage<readonly CompiledForm[]>('forms', ({ use }) =>
  [galerkinStage, forceStage, stabilizationStage, backflowStage].map(use),
);
