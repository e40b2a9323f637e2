import { scalarVariables, type Buoyancy, type ScalarVariables } from '@oseen/models';
import type { ScalarName } from '../case/schema/transport.js';
import { stage, type Stage } from '../graph/stage.js';
import { checkComponents } from '../stages/equations/body-force.js';
import { spacesStage } from '../stages/equations/discretization.js';
import { following } from '../stages/following.js';
import { isBuoyant, liftOf } from './properties.js';

/** One of something for each scalar. */
export const perScalar = <T>(make: (name: ScalarName) => T): Record<ScalarName, T> => ({
  temperature: make('temperature'),
  concentration: make('concentration'),
});

export const scalarSpaceStages: Record<ScalarName, Stage<ScalarVariables>> = perScalar((name) =>
  stage(`${name} space`, ({ use }) => scalarVariables(use(spacesStage), name)),
);

export const buoyancyStage = stage<Buoyancy | undefined>('buoyancy', (context) => {
  const { read, use } = context;
  if (!read(isBuoyant)) return undefined;
  const temperature = use(scalarSpaceStages.temperature);
  const { mesh } = temperature.space;
  const components = read(({ heat }) => heat?.gravity?.map(() => 0));
  if (components) checkComponents(mesh, components, ['heat', 'gravity']);
  return {
    temperature,
    lift: Array.from({ length: mesh.dimension }, (_, axis) =>
      following(context, (run) => liftOf(run, mesh.dimension)[axis]),
    ),
    reference: following(context, ({ heat }) => heat?.reference ?? 0),
  };
});
