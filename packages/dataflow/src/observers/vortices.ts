import { functionSpace, haloOf } from '@oseen/fem';
import { Vortices } from '@oseen/hemodynamics';
import { stage } from '../graph/stage.js';
import type { Observer } from '../run/model.js';
import { spacesStage } from '../stages/equations/discretization.js';

export const vorticesStage = stage<Observer>('vorticity', ({ use }) => {
  const { velocity: vectors, mesh } = use(spacesStage);
  const scalars = functionSpace(mesh, vectors.element);
  return ({ levels: [{ values }] }) => {
    let known: ReturnType<Vortices['evaluate']> | undefined;
    const fields = (): NonNullable<typeof known> => {
      if (known) return known;
      using vortices = new Vortices(vectors);
      known = vortices.evaluate(values.velocity);
      for (const field of Object.values(known)) haloOf(vectors).update(field);
      return known;
    };
    return {
      derived: {
        vorticity: () => ({ space: mesh.dimension === 3 ? vectors : scalars, values: fields().vorticity }),
        ...(mesh.dimension === 3 && { helicity: () => ({ space: scalars, values: fields().helicity }) }),
      },
    };
  };
});
