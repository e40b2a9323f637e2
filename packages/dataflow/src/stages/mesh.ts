import { boxMesh, cellCount, MeshError, pipeMesh, refineUniformly, scaleMesh, type Mesh } from '@oseen/geometry';
import { readMesh } from '@oseen/io';
import { CaseError } from '../case/case-error.js';
import { compileFormula } from '../case/formula.js';
import type { Case } from '../case/schema/case.js';
import { unitSize } from '../case/units.js';
import { stage, type StageContext } from '../graph/stage.js';
import { readFile } from './host.js';
import { checkSize } from './size-limit.js';

function generate({ box, pipe }: Case['mesh']): Mesh {
  if (!pipe) return boxMesh(box as NonNullable<typeof box>);
  if (typeof pipe.radius !== 'string') return pipeMesh({ ...pipe, radius: pipe.radius });
  const radius = compileFormula(pipe.radius);
  return pipeMesh({ ...pipe, radius: (z) => radius([0, 0, z], 0) });
}

function load(context: StageContext, file: string, unit?: string): Mesh {
  const { read, notify } = context;
  const mesh = readMesh(readFile(context, file, ['mesh', 'file']), file, (message) =>
    notify({ level: 'info', message }),
  );
  return unit
    ? scaleMesh(
        mesh,
        read(({ units }) => (units === 'none' ? 1 : unitSize(unit, 'length', units))),
      )
    : mesh;
}

export const meshStage = stage<Mesh>('mesh', (context) => {
  const source = context.read(({ mesh }) => mesh);
  const refuseIfHuge = (cells: number, dimension: number): void =>
    checkSize(cells * 2 ** (dimension * source.refine), dimension, 'P1-P1');
  try {
    if (source.box)
      refuseIfHuge(
        source.box.cells.reduce((a, b) => a * b, source.box.size.length === 2 ? 2 : 6),
        source.box.size.length,
      );
    let mesh = source.file ? load(context, source.file, source.unit) : generate(source);
    refuseIfHuge(cellCount(mesh), mesh.dimension);
    for (let level = 0; level < source.refine; level++) mesh = refineUniformly(mesh).mesh;
    return mesh;
  } catch (error) {
    throw error instanceof MeshError ? CaseError.at(['mesh'], error.message) : error;
  }
});
