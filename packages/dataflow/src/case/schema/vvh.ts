import type { KeyPath, Problem } from '../case-error.js';
import type { Case } from './case.js';
import { DEFAULT_MAX_ITERATIONS } from './numerics.js';

export const isVvh = ({ discretization }: Case): boolean => discretization.method === 'vvh';

const WAY_OUT = 'or leave out discretization.method for finite elements.';
const MIN_CELLS = 4;

/** The keys that only finite elements can use, each with whether the case has it. */
function foreignKeys(run: Case): [KeyPath, unknown][] {
  const { mesh, fluid, heat, solver, output } = run;
  const inBoundaries = Object.entries(run.boundaries).flatMap(([key, condition]) =>
    (['heatFlux', 'heatTransfer'] as const).map((name): [KeyPath, unknown] => [
      ['boundaries', key, name],
      condition[name] !== undefined,
    ]),
  );
  return [
    ...(['time', 'tracer', 'bodyForce', 'tuning'] as const).map((key): [KeyPath, unknown] => [[key], run[key]]),
    ...(['extrude', 'curved', 'refine'] as const).map((key): [KeyPath, unknown] => [['mesh', key], mesh[key]]),
    ...(['forces', 'planes', 'ffr'] as const).map((key): [KeyPath, unknown] => [
      ['output', key],
      Object.keys(output[key]).length,
    ]),
    ...inBoundaries,
    [['mesh', 'box', 'grading'], mesh.box?.grading?.some((ratio) => ratio !== 1)],
    [['equations'], run.equations !== 'navier-stokes'],
    [['fluid', 'rheology'], fluid.rheology],
    [['heat', 'source'], heat?.source],
    [['solver', 'preconditioner'], solver.preconditioner !== 'auto'],
    [['solver', 'scalars'], solver.scalars],
    [['solver', 'reuse'], solver.reuse !== 'auto'],
    [['solver', 'maxIterations'], solver.maxIterations !== DEFAULT_MAX_ITERATIONS],
  ];
}

/** VVH finds steady buoyant flow in a box of equal cells, between walls that are isothermal or adiabatic. */
export function* problemsOfVvh(run: Case): Iterable<Problem> {
  if (!isVvh(run)) return;
  const needs = (path: KeyPath, what: string): Problem => ({
    path,
    message: `VVH needs ${what}. Give that, ${WAY_OUT}`,
  });
  const {
    mesh: { box },
    heat,
    boundaries,
  } = run;
  if (box?.size.length !== 3) yield needs(['mesh'], 'a box in 3D');
  else if (box.cells.some((count) => count < MIN_CELLS))
    yield needs(['mesh', 'box', 'cells'], `at least ${MIN_CELLS} cells along each axis`);
  if (!(heat?.rayleigh || (heat?.expansion && heat.gravity?.some(Boolean))))
    yield needs(['heat'], 'buoyancy, from "rayleigh" or from "expansion" and "gravity"');
  else if (heat.gravity && heat.gravity.length !== 3) yield needs(['heat', 'gravity'], '3 components here');
  for (const [key, { type, temperature }] of Object.entries(boundaries)) {
    if (type !== 'wall') yield needs(['boundaries', key, 'type'], 'a wall on every side');
    if (typeof temperature === 'string') yield needs(['boundaries', key, 'temperature'], 'one number for a whole wall');
  }
  for (const [path, given] of foreignKeys(run))
    if (given) yield { path, message: `VVH cannot use this. Remove it, ${WAY_OUT}` };
}
