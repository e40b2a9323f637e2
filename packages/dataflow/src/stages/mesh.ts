import { boxMesh, cellCount, curveBoundaries, extrude, MeshError, pipeMesh } from '@oseen/geometry';
import { isSurface, refineUniformly, scaleMesh, type Mesh } from '@oseen/geometry';
import { triangulateOutline } from '@oseen/meshing';
import { CaseError } from '../case/case-error.js';
import { compileFormula } from '../case/formula.js';
import type { Case } from '../case/schema/case.js';
import { unitSize } from '../case/units.js';
import { stage, type StageContext } from '../graph/stage.js';
import { chosenMethod } from '../methods/table.js';
import { geometryStage } from './geometry.js';
import { cellLimit, checkSize } from './size-limit.js';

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
function growth({ extrude: layers, refine }: Source, first: number): { dimension: number; factor: number } {
  const dimension = layers ? 3 : first;
  return { dimension, factor: (layers ? 3 * layers.cells : 1) * 2 ** (dimension * refine) };
}

function fillOutline(source: Source, { boundary, size, ...options }: NonNullable<Source['outline']>): Mesh {
  const { dimension, factor } = growth(source, 2);
  checkSize(factor, dimension, 'P1-P1');
  const maxTriangles = Math.floor(cellLimit(dimension, 'P1-P1') / factor);
  const sizeAt = compileFormula(size);
  return under(['outline'], () =>
    triangulateOutline({ ...options, outline: boundary, size: (x, y) => sizeAt([x, y], 0), maxTriangles }),
  );
}

function generate(source: Source): Mesh {
  const { box, pipe, outline } = source;
  if (outline) return fillOutline(source, outline);
  if (!pipe) return boxMesh(box as NonNullable<typeof box>);
  if (typeof pipe.radius !== 'string') return pipeMesh({ ...pipe, radius: pipe.radius });
  const radius = compileFormula(pipe.radius);
  return pipeMesh({ ...pipe, radius: (z) => radius([0, 0, z], 0) });
}

function load(context: StageContext, file: string, unit?: string): Mesh {
  const { read, use } = context;
  const mesh = use(geometryStage);
  if (isSurface(mesh)) throw new MeshError(`${file} holds a surface, with no cells inside. Mesh its volume.`);
  return unit
    ? scaleMesh(
        mesh,
        read(({ units }) => (units === 'none' ? 1 : unitSize(unit, 'length', units))),
      )
    : mesh;
}

export const meshStage = stage<Mesh>('mesh', (context) => {
  const source = context.read(({ mesh }) => mesh);
  const { box, file, extrude: layers, curved } = source;
  const refuseIfHuge = (cells: number, first: number): void => {
    const { dimension, factor } = growth(source, first);
    if (cells * factor > cellLimit(dimension, 'P1-P1') && !chosenMethod(context).matrixFree)
      checkSize(cells * factor, dimension, 'P1-P1');
  };
  if (box)
    refuseIfHuge(
      box.cells.reduce((a, b) => a * b, box.size.length === 2 ? 2 : 6),
      box.size.length,
    );
  let mesh = under([], () => (file ? load(context, file, source.unit) : generate(source)));
  refuseIfHuge(cellCount(mesh), mesh.dimension);
  if (layers) mesh = under(['extrude'], () => extrude(mesh, layers));
  if (curved) mesh = under(['curved'], () => curveBoundaries(mesh, curved));
  for (let level = 0; level < source.refine; level++) mesh = under(['refine'], () => refineUniformly(mesh).mesh);
  return mesh;
});
