import { surfaceMeasures } from '@oseen/geometry';
import { inletProfile, womersleyProfile, type Signal } from '@oseen/hemodynamics';
import type { VelocityData } from '@oseen/models';
import { CaseError } from '../case/case-error.js';
import { stage, type StageContext } from '../graph/stage.js';
import { boundariesWith } from '../stages/boundaries.js';
import { spacesStage } from '../stages/discretization.js';
import { meshStage } from '../stages/mesh.js';
import { wallsStage } from '../stages/walls.js';
import { blaming } from './blaming.js';
import { periodStage, signalOf } from './signals.js';

export interface Inlet {
  readonly name: string;
  readonly key: string;
  readonly area: number;
  /** Positive inwards. */
  readonly flow: Signal;
  /** That of its waveform file. */
  readonly period?: number;
}

export const inletsStage = stage<readonly Inlet[]>('inflows', (context) => {
  const mesh = context.use(meshStage);
  return boundariesWith(
    context,
    (condition) => condition.type === 'inflow' && (condition.flow === undefined ? 'meanVelocity' : 'flow'),
  ).map(({ name, key, facets, selected }) => {
    const area = surfaceMeasures(mesh, facets).measure;
    const { at, period } = signalOf(context, key, selected);
    return { name, key, area, period, flow: selected === 'flow' ? at : (time) => area * at(time) };
  });
});

/** The work that a change of flow does not repeat. */
const profilesStage = stage('inlet profiles', (context) => {
  const [space, wallNodes] = [context.use(spacesStage).velocity, context.use(wallsStage).nodes];
  return boundariesWith(context, (condition) => condition.type === 'inflow' && condition.profile).map(
    ({ key, facets, selected: profile }) =>
      blaming(['boundaries', key], () =>
        profile === 'womersley'
          ? { pulsating: womersleyProfile({ space, facets, wallNodes }) }
          : { fixed: inletProfile({ space, facets, wallNodes, profile }) },
      ),
  );
});

export function inflows({ read, use }: StageContext): VelocityData[] {
  const profiles = use(profilesStage);
  return use(inletsStage).map(({ key, flow, period }, k) => {
    const { fixed, pulsating } = profiles[k];
    if (fixed) return fixed(flow);
    period ??= use(periodStage);
    if (!period) throw CaseError.at(['boundaries', key, 'profile'], 'This profile needs a period. Set time.period.');
    return pulsating({ flow, period, ...read(({ fluid: { density, viscosity } }) => ({ density, viscosity })) });
  });
}
