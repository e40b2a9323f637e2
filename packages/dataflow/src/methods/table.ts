import type { Case } from '../case/schema/case.js';
import type { StageContext } from '../graph/stage.js';
import { fictitiousDomainMethod } from './fictitious-domain/method.js';
import { finiteElementMethod } from './finite-elements/method.js';
import type { Method } from './method.js';
import { mhmMethod } from './mhm-oseen/method.js';
import { UNUSED_FLUID } from './scope.js';
import { spdStokesMethod } from './spd-stokes/method.js';
import { stabilisedHdg } from './stabilised-hdg/method.js';
import { staticFsiMethod } from './static-fsi/method.js';
import { vorticityMethod } from './vorticity/method.js';
import { vvh } from './vvh/method.js';
import { weightedCorner } from './weighted-corner/method.js';

export const DEFAULT_METHOD = 'finite-elements';

/** The values of `discretization.method`. */
export const METHODS: Readonly<Record<string, Method>> = {
  [DEFAULT_METHOD]: finiteElementMethod,
  vvh,

  'spd-stokes': spdStokesMethod,
  'stabilised-hdg': stabilisedHdg,
  'weighted-fem-corner': weightedCorner,
  'fictitious-domain': fictitiousDomainMethod,
  'mhm-oseen': mhmMethod,
  'vorticity-physical-bc': vorticityMethod,
  'static-fsi': staticFsiMethod,
};

export const methodOf = ({ discretization }: Case): Method => METHODS[discretization.method ?? DEFAULT_METHOD];

/** A method that reads nothing of the fluid needs none in its case, which gets a stand-in. */
export function withUnusedFluid(input: unknown): unknown {
  const { fluid, discretization } = (input ?? {}) as { fluid?: unknown; discretization?: { method?: unknown } | null };
  const scope = Object.entries(METHODS).find(([name]) => name === discretization?.method)?.[1].scope;
  const isUnused = fluid === undefined && scope && !scope.keys.some((key) => key.startsWith('fluid'));
  return isUnused ? { ...(input as object), fluid: UNUSED_FLUID } : input;
}

/** The calling stage depends on the method's name, and not on its options. */
export const chosenMethod = ({ read }: StageContext): Method =>
  METHODS[read(({ discretization }) => discretization.method ?? DEFAULT_METHOD)];

/** The case's method in a few words, such as "P2-P1 elements". */
export const describeMethod = (run: Case): string =>
  run.discretization.method ? methodOf(run).title : `${run.discretization.elements} elements`;
