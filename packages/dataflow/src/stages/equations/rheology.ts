import { pow, type Parameter } from '@oseen/fem';
import { bingham, carreauYasuda, casson, powerLaw } from '@oseen/hemodynamics';
import type { Rheology } from '@oseen/models';
import { powerLawBounds } from '../../case/schema/fluid.js';
import { stage } from '../../graph/stage.js';
import { following } from '../following.js';
import { regionViscosityStage } from '../mesh/regions.js';

/** `fluid.viscosity` is the limit at high shear, or for a power law the value at its reference rate. */
export const rheologyStage = stage<Rheology | undefined>('rheology', (context) => {
  const model = context.read(({ fluid }) => fluid.rheology?.model);
  const byRegion = context.use(regionViscosityStage);
  if (!model) return byRegion && (() => byRegion);
  const number = (key: string): Parameter =>
    following(context, ({ fluid: { viscosity, rheology } }) => {
      const bounds = rheology?.model === 'power-law' && powerLawBounds(viscosity, rheology);
      const all: Record<string, unknown> = { viscosity, ...rheology, ...bounds };
      return Number(all[key]);
    });
  const numbers = <Key extends string>(...keys: Key[]): Record<Key, Parameter> =>
    Object.fromEntries(keys.map((key) => [key, number(key)])) as Record<Key, Parameter>;

  if (model === 'casson' || model === 'bingham') {
    const plastic = { ...numbers('yieldStress', 'minShearRate'), viscosity: byRegion ?? number('viscosity') };
    const form = context.read(({ fluid: { rheology } }) =>
      rheology?.model === 'bingham'
        ? { regularization: rheology.regularization, strainNorm: rheology.strainNorm }
        : undefined,
    );
    return form ? bingham({ ...plastic, ...form }) : casson(plastic);
  }
  if (model === 'carreau-yasuda') {
    const curve = numbers('zeroShearViscosity', 'relaxationTime', 'index', 'transition');
    return carreauYasuda({ ...curve, infiniteShearViscosity: number('viscosity') });
  }
  const law = numbers('viscosity', 'index', 'referenceShearRate', 'minViscosity', 'maxViscosity');
  return powerLaw({ ...law, consistency: law.viscosity.over(pow(law.referenceShearRate, law.index.minus(1))) });
});
