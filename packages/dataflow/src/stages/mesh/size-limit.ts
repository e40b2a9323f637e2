import type { CellShape } from '@oseen/geometry';
import { heapUsage } from '@oseen/kernels';
import { prepareHeap } from '@oseen/kernels/internal';
import { flowElements, hasBlockMethods, nameOf } from '@oseen/models/internal';
import { CaseError } from '../../case/case-error.js';
import type { Case } from '../../case/schema/case.js';
import type { StageContext } from '../../graph/stage.js';
import { communicatorStage } from '../../parallel/communicator.js';
import { problemsOnManyProcesses } from '../../parallel/scope.js';

/** Grad-div, a viscosity that varies, and Newton's method each couple the velocity's components. */
const COUPLED = 'P2-P1 with coupled components';

/** The heap that a transient run takes for each cell, by dimension, with an iterative solver. */
const BYTES_PER_CELL: Record<string, Record<number, number>> = {
  'P2-P1': { 2: 2400, 3: 6000 },
  [COUPLED]: { 2: 4800, 3: 17_000 },
  'P1-P1': { 2: 1200, 3: 1600 },
};

/**
 * For the other pairs, by the square of a cell's unknowns. Factors grow faster than the mesh, so a factorisation may
 * still refuse, once it has analysed the matrix.
 */
const BYTES_PER_COUPLING: Record<string, Record<number, number>> = {
  block: { 2: 21, 3: 21 },
  direct: { 2: 100, 3: 200 },
};

/** `method` is a pair of elements, or one of the names above. */
function bytesPerCell(dimension: number, method: string): number {
  if (Object.hasOwn(BYTES_PER_CELL, method)) return BYTES_PER_CELL[method][dimension];
  const { velocity, pressure, tensor } = flowElements(method);
  const shapes: CellShape[] = tensor ? ['quadrilateral', 'hexahedron'] : ['triangle', 'tetrahedron'];
  const [ofVelocity, ofPressure] = [velocity, pressure].map(
    (element) => element.on(shapes[dimension - 2]).nodes.length,
  );
  return (
    BYTES_PER_COUPLING[hasBlockMethods(method) ? 'block' : 'direct'][dimension] *
    (dimension * ofVelocity + ofPressure) ** 2
  );
}

export const cellLimit = (dimension: number, method: string): number =>
  Math.floor(heapUsage().capacity / bytesPerCell(dimension, method));

/** Lets idle threads map the memory that a mesh is sure to need, where that is known well. */
export const prepareMemory = (cells: number, dimension: number, method: string): void =>
  prepareHeap(Object.hasOwn(BYTES_PER_CELL, method) ? 0.85 * cells * BYTES_PER_CELL[method][dimension] : 0);

/** The most cells that any finite element run could have, on the processes that there are. */
export const mostCells = ({ use }: Pick<StageContext, 'use'>, dimension: number): number =>
  use(communicatorStage).size * cellLimit(dimension, 'P1-P1');

function tooMany(cells: number, limit: number, name: string, wayOut: string): CaseError {
  const holds = `the 4 GiB heap holds about ${Number(limit.toPrecision(2))} for ${name}`;
  return CaseError.at(['mesh'], `${cells} cells are too many: ${holds}. ${wayOut}.`);
}

/** Refuses, before any of the work, a mesh that cannot fit the heap. */
export function checkSize(cells: number, dimension: number, method: string, name = method): void {
  const limit = cellLimit(dimension, method);
  if (cells > limit) throw tooMany(cells, limit, name, 'Use a coarser mesh');
}

/** Ghosts and imbalance make a process's cells this many times its share. */
const WITH_GHOSTS = 1.1;

/** What decides the heap that a flow takes. */
function storageOf(run: Case): { name: string; reserve: number; spreads: boolean } {
  const { discretization, fluid, time, equations, heat, tracer } = run;
  const { elements = 'P1-P1', stabilization = 'none' } = discretization;
  const isNewton = !time && equations !== 'stokes';
  const couples = nameOf(stabilization) === 'supg-grad-div' || Boolean(fluid.rheology ?? fluid.regions) || isNewton;
  return {
    name: elements === 'P2-P1' && couples ? COUPLED : elements,
    // Measured on boxes: room for longer Krylov bases, for scalars, and for the denser blocks of other pairs.
    reserve: (time ? 1.15 : 1.3) * (heat || tracer ? 1.4 : 1) * (elements === 'P2-P1' ? 1 : 1.8),
    spreads: [...problemsOnManyProcesses(run)].length === 0,
  };
}

/** The same for a flow by finite elements, which may be spread over processes. It says how many would do. */
export function checkRunSize({ read, use }: StageContext, cells: number, dimension: number): void {
  const [{ size }, { name, reserve, spreads }] = [use(communicatorStage), read(storageOf)];
  const limit = cellLimit(dimension, name);
  if (cells * (size === 1 ? 1 : WITH_GHOSTS / size) <= limit) return;
  const needed = Math.ceil((reserve * WITH_GHOSTS * cells) / limit);
  const spread = `Run it on ${needed} processes, by "mpirun -n ${needed} oseen run --mpi ...". Otherwise use`;
  const others =
    name === COUPLED ? ', the elements P1-P1, or for a Newtonian fluid in time the stabilization supg' : '';
  throw tooMany(cells, limit, name, `${spreads ? spread : 'Use'} a coarser mesh${others}`);
}
