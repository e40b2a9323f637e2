import { facetNodes } from '@oseen/fem';
import { shareOf, surroundings, wholeArea } from '@oseen/fem/internal';
import { facetsPerCell, type Boundary } from '@oseen/geometry';
import { inletProfile, womersleyProfile, type CapOptions, type Signal } from '@oseen/hemodynamics';
import type { VelocityData } from '@oseen/models';
import { CaseError } from '../case/case-error.js';
import { stage, type StageContext } from '../graph/stage.js';
import { boundariesWith, facetsNamed } from '../stages/boundaries/boundaries.js';
import { spacesStage } from '../stages/equations/discretization.js';
import { meshStage } from '../stages/mesh/mesh.js';
import { wallsStage } from '../stages/boundaries/walls.js';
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
    const area = wholeArea(mesh, facets);
    const { at, period } = signalOf(context, key, selected);
    return { name, key, area, period, flow: selected === 'flow' ? at : (time) => area * at(time) };
  });
});

/** An inlet whole, and a way to take velocities on it to the mesh. Where processes share it, each gets a copy. */
function wholeInlet(
  context: StageContext,
  { name, facets }: Boundary,
): { cap: CapOptions; onMesh(data: VelocityData): VelocityData } {
  const { mesh, velocity } = context.use(spacesStage);
  if (!shareOf(mesh))
    return { cap: { space: velocity, facets, wallNodes: context.use(wallsStage).nodes }, onMesh: (data) => data };
  const walls = boundariesWith(context, ({ type }) => type === 'wall').map((wall) => wall.name);
  const around = surroundings(mesh, (whole) => facetsNamed(whole, [name]).map((facet) => facet / facetsPerCell(whole)));
  const { space, nodes } = around.copyOf(velocity);
  const cap = {
    space,
    facets: facetsNamed(space.mesh, [name]),
    wallNodes: facetNodes(space, facetsNamed(space.mesh, walls)),
  };
  const here = facetNodes(space, cap.facets).filter((node) => nodes[node] >= 0);
  const [values, n] = [new Float64Array(space.size), space.components];
  return {
    cap,
    onMesh: (write) => (time, into) => {
      if (here.length > 0) write(time, values);
      for (const node of here) for (let c = 0; c < n; c++) into[nodes[node] * n + c] = values[node * n + c];
    },
  };
}

/** The work that a change of flow does not repeat. */
const profilesStage = stage('inlet profiles', (context) =>
  boundariesWith(context, (condition) => condition.type === 'inflow' && condition.profile).map((inlet) => {
    const [{ key, selected: profile }, { cap, onMesh }] = [inlet, wholeInlet(context, inlet)];
    return blaming(['boundaries', key], () =>
      profile === 'womersley'
        ? { onMesh, pulsating: womersleyProfile(cap) }
        : { onMesh, fixed: inletProfile({ ...cap, profile }) },
    );
  }),
);

export function inflows({ read, use }: StageContext): VelocityData[] {
  const profiles = use(profilesStage);
  return use(inletsStage).map(({ key, flow, period }, k) => {
    const { fixed, pulsating, onMesh } = profiles[k];
    if (fixed) return onMesh(fixed(flow));
    period ??= use(periodStage);
    if (!period) throw CaseError.at(['boundaries', key, 'profile'], 'This profile needs a period. Set time.period.');
    return onMesh(
      pulsating({ flow, period, ...read(({ fluid: { density, viscosity } }) => ({ density, viscosity })) }),
    );
  });
}
