import { distributeMesh } from '@oseen/fem/internal';
import { boxMesh, cellCount, curveBoundaries, extrude, MeshError, pipeMesh } from '@oseen/geometry';
import { refineUniformly, scaleMesh, type Mesh } from '@oseen/geometry';
import { referenceCells, refineBarycentric, splitIntoQuadrilaterals, splitIntoSimplices } from '@oseen/geometry';
import { triangulateOutline } from '@oseen/meshing';
import { CaseError } from '../../case/case-error.js';
import { compileFormula } from '../../case/formula.js';
import type { Case } from '../../case/schema/case.js';
import { wantsTensorCells } from '../../case/schema/elements.js';
import { stage, type StageContext } from '../../graph/stage.js';
import { chosenMethod, methodOf } from '../../methods/table.js';
import { communicatorStage } from '../../parallel/communicator.js';
import { problemsOnManyProcesses } from '../../parallel/scope.js';
import { allBoundaries } from '../boundaries/all-boundaries.js';
import { fileScale, filledStage } from './filled-surface.js';
import { checkRunSize, mostCells } from './size-limit.js';
import { withoutStuckCells } from './stuck-cells.js';

type Source = Case['mesh'];

/** Runs a step of the meshing, and puts its errors down to a key. */
function under<T>(keys: readonly string[], make: () => T): T {
  try {
    return make();
  } catch (error) {
    throw error instanceof MeshError ? CaseError.at(['mesh', ...keys], error.message) : error;
  }
}

/** The dimension of the final mesh, and how many of its cells come from each one of the first. */
function growth({ extrude: layers, refine, split }: Source, first: number): { dimension: number; factor: number } {
  const dimension = layers ? 3 : first;
  return {
    dimension,
    factor: (layers ? 3 * layers.cells : 1) * (split ? dimension + 1 : 1) * 2 ** (dimension * refine),
  };
}

function fillOutline(
  context: StageContext,
  source: Source,
  { boundary, size, ...options }: NonNullable<Source['outline']>,
): Mesh {
  const { dimension, factor } = growth(source, 2);
  if (factor > mostCells(context, dimension)) checkRunSize(context, factor, dimension);
  const maxCells = Math.floor(mostCells(context, dimension) / factor);
  const sizeAt = compileFormula(size);
  return under(['outline'], () =>
    triangulateOutline({ ...options, outline: boundary, size: (x, y) => sizeAt([x, y], 0), maxCells }),
  );
}

function generate(context: StageContext, source: Source, tensor: boolean): Mesh {
  const { box, pipe, outline } = source;
  if (outline) return fillOutline(context, source, outline);
  if (!pipe)
    return boxMesh({ ...(box as NonNullable<typeof box>), pattern: box?.pattern ?? (tensor ? 'tensor' : undefined) });
  if (typeof pipe.radius !== 'string') return pipeMesh({ ...pipe, radius: pipe.radius });
  const radius = compileFormula(pipe.radius);
  return pipeMesh({ ...pipe, radius: (z) => radius([0, 0, z], 0) });
}

function load({ read, use }: StageContext): Mesh {
  const scale = read(fileScale);
  return scale === 1 ? use(filledStage) : scaleMesh(use(filledStage), scale);
}

function meshOfCase(context: StageContext): Mesh {
  const source = context.read(({ mesh }) => mesh);
  const { box, file, extrude: layers, curved } = source;
  const tensor = context.read(wantsTensorCells);
  if (source.split && tensor !== (source.split === 'quadrilaterals'))
    throw CaseError.at(
      ['mesh', 'split'],
      `This needs elements such as ${tensor ? 'P2-dP1' : 'Q2-Q1'}. Choose those, or remove it.`,
    );
  const refuseIfHuge = (cells: number, first: number): void => {
    const { dimension, factor } = growth(source, first);
    if (cells * factor > mostCells(context, dimension) && !chosenMethod(context).matrixFree)
      checkRunSize(context, cells * factor, dimension);
  };
  if (box)
    refuseIfHuge(
      box.cells.reduce((a, b) => a * b, box.size.length === 2 ? 2 : 6),
      box.size.length,
    );
  let mesh = under([], () => (file || source.bifurcation ? load(context) : generate(context, source, tensor)));
  if (
    !tensor &&
    !referenceCells[mesh.shape].isSimplex &&
    context.read(({ discretization }) => Boolean(discretization.elements))
  )
    mesh = splitIntoSimplices(mesh).mesh;
  refuseIfHuge(cellCount(mesh), mesh.dimension);
  if (file && !source.split) mesh = withoutStuckCells(mesh, context.notify);
  if (layers) mesh = under(['extrude'], () => extrude(mesh, layers));
  if (curved) mesh = under(['curved'], () => curveBoundaries(mesh, curved));
  // Refinement takes quadrilaterals towards parallelograms, and would undo a barycentric split.
  if (source.split === 'quadrilaterals') mesh = under(['split'], () => splitIntoQuadrilaterals(mesh).mesh);
  for (let level = 0; level < source.refine; level++) mesh = under(['refine'], () => refineUniformly(mesh).mesh);
  if (source.split === 'barycentric' || context.read((run) => methodOf(run).barycentric))
    mesh = under(['split'], () => refineBarycentric(mesh).mesh);
  return mesh;
}

/** In a case with `adapt`, the mesh that it starts from, and the one that the run has come to. */
export const firstMeshStage = stage<Mesh>('first mesh', meshOfCase);
export const adaptedMeshStage = stage<Mesh>('adapted mesh', ({ use }) => use(firstMeshStage));

/** The mesh that the run is on, in the case's unit of length. Under `adapt` it changes from level to level. */
/** The case's mesh or, on several processes, this one's part of it. */
export const meshStage = stage<Mesh>('mesh', (context) => {
  const { read, use } = context;
  const communicator = use(communicatorStage);
  if (communicator.size === 1) return read(({ adapt }) => Boolean(adapt)) ? use(adaptedMeshStage) : meshOfCase(context);
  const problems = read((run) => [...problemsOnManyProcesses(run)]);
  if (problems.length > 0) throw new CaseError(problems);
  const load = (): Mesh => {
    const whole = meshOfCase(context);
    checkRunSize(context, cellCount(whole), whole.dimension);
    return { ...whole, boundaries: allBoundaries(whole) };
  };
  return under([], () => distributeMesh(load, communicator));
});
