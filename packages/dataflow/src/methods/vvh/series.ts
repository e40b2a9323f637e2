import { surfaceMeasures } from '@oseen/geometry';
import { stage } from '../../graph/stage.js';
import type { Observer } from '../../run/model.js';
import { meshStage } from '../../stages/mesh/mesh.js';
import { scalesOf } from '../../transport/properties.js';
import { CHANGES, WALL_FLUXES } from './model.js';
import { problemStage } from './problem.js';

/** The change of each step, and the columns that finite elements give for a wall with a temperature. */
export const vvhSeriesStage = stage<Observer>('VVH series', ({ read, use }) => {
  const [mesh, { parameters, units, diffusivity }, scales] = [use(meshStage), use(problemStage), read(scalesOf)];
  const walls = mesh.boundaries.flatMap(({ name, facets }, side) =>
    name in parameters.walls ? [{ name, side, area: surfaceMeasures(mesh, facets).measure }] : [],
  );
  return ({ memory }) => {
    const slope = (side: number): number => (memory[WALL_FLUXES][side] * units.temperature) / units.length;
    const heats = walls.map(({ name, side, area }) => [`heat:${name}`, diffusivity * slope(side) * area]);
    const nusselts = scales
      ? walls.map(({ name, side }) => [`nusselt:${name}`, (Math.abs(slope(side)) * scales.length) / scales.difference])
      : [];
    return { quantities: { ...Object.fromEntries([...heats, ...nusselts]), change: memory[CHANGES][1] } };
  };
});
