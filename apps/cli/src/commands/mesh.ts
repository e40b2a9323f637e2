import { readGeometryFiles } from '@oseen/dataflow';
import { boundarySurface, cellCount, isSurface, MeshError, meshMeasure } from '@oseen/geometry';
import { meshQuality, surfaceMeasures, vertexCount, type Mesh } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';
import { writeGmsh } from '@oseen/io';
import { fillSurface, type FillOptions } from '@oseen/meshing';
import { accessSync, constants, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { causeOf, InputError } from '../errors.js';
import { workingFolder } from '../files.js';
import { writeAtomically } from '../results/files.js';
import { say, short, table } from '../terminal/terminal.js';

export interface MeshOptions extends Omit<FillOptions, 'maxCells'> {
  readonly output: string;
  /** Files that each hold a cap, as FILE or NAME=FILE. */
  readonly cap?: readonly string[];
}

/** Refuses, before the work, a path that cannot or should not be written. */
function checkOutput(out: string, inputs: readonly string[]): void {
  if (!/\.msh$/i.test(out)) throw new InputError(`The mesh is written in Gmsh's format, so ${out} must end in .msh.`);
  try {
    accessSync(`${dirname(out)}/.`, constants.W_OK);
  } catch (error) {
    throw new InputError(`Cannot write ${out}: ${causeOf(error)}.`);
  }
  const [target, ...sources] = [out, ...inputs].map((path) => statSync(path, { throwIfNoEntry: false }));
  if (target?.isDirectory()) throw new InputError(`Cannot write ${out}: it is a folder.`);
  if (target && sources.some((source) => source?.ino === target.ino && source.dev === target.dev)) {
    throw new InputError(`${out} is the file to be meshed. Give the mesh another name.`);
  }
}

function capFiles(caps: readonly string[]): Record<string, { file: string }> {
  const entries = caps.map((cap) => {
    const [, name, file] = /^(?:([\w-]+)=)?(.*)$/s.exec(cap) ?? [];
    return [name ?? `cap ${basename(file)}`, { file }] as const;
  });
  const repeated = entries.find(([name], i) => entries.findIndex(([other]) => other === name) < i);
  if (repeated)
    throw new InputError(`Two caps are called "${repeated[0]}". Give each its own name, as in --cap inlet=FILE.`);
  return Object.fromEntries(entries);
}

function summary(mesh: Mesh, out: string): string {
  const { minAngle, maxAngle } = meshQuality(mesh);
  const rows = mesh.boundaries.map(({ name, facets }) => {
    const { measure, centroid } = surfaceMeasures(mesh, facets);
    return [name, String(facets.length), short(measure, 4), formatPoint(centroid)];
  });
  return [
    `\nWrote ${out}: ${cellCount(mesh)} tetrahedra and ${vertexCount(mesh)} vertices`,
    `volume ${short(meshMeasure(mesh))}, dihedral angles from ${short(minAngle, 3)} to ${short(maxAngle, 3)} degrees\n`,
    table([['boundary', 'facets', 'area', 'centre'], ...rows]),
  ].join('\n');
}

/** `oseen mesh`: fills a surface, or the boundary of a mesh, with tetrahedra. */
export function mesh(file: string, { output: out, cap = [], ...options }: MeshOptions): number {
  const faces = capFiles(cap);
  const geometry = readGeometryFiles(workingFolder, { file, faces }, { onNotice: say });
  checkOutput(out, [file, ...Object.values(faces).map((face) => face.file)]);
  let filled: Mesh;
  try {
    filled = fillSurface(isSurface(geometry) ? geometry : boundarySurface(geometry), { ...options, onNotice: say });
  } catch (error) {
    throw error instanceof MeshError ? new MeshError(`${file}: ${error.message}`) : error;
  }
  writeAtomically(out, writeGmsh(filled), 'mesh again');
  say(summary(filled, out));
  return 0;
}
