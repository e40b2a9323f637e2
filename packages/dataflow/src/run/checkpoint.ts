import { communicatorOf, functionSpace, type FunctionSpace } from '@oseen/fem';
import { elementNamed, fromWhole, placeIn, shareOf } from '@oseen/fem/internal';
import { boundingBox, type Mesh } from '@oseen/geometry';
import { FormatError } from '@oseen/io';
import { gatherOnFirst, together } from '@oseen/linalg/internal';
import type { TimeLevel } from '@oseen/models';
import crc32 from 'crc-32';
import type { Adapted } from '../adapt/record.js';
import { mapValues } from '@oseen/models/internal';
import type { Case } from '../case/schema/case.js';
import { checksumOf, damaged, decode, encode } from './checkpoint-file.js';
import type { Step } from './events.js';
import type { Model, RunState } from './model.js';

/** A run's whole state after a step. */
export interface Checkpoint {
  /** Where it was read from, for messages. */
  readonly file: string;
  readonly case: Case;
  readonly state: RunState;
  readonly adapted?: Adapted;
  readonly meshChecksum: number;
  /** With the numbering that the values are in, so that they can be read under any other. */
  readonly spaces: Readonly<Record<string, { element: string; components: number; cellNodes: Int32Array }>>;
  /** A run on several processes leaves the fields in a further file from each. */
  readonly parts?: readonly CheckpointPart[];
  /** Gives the bytes of such a file. */
  readPart?(file: string): Uint8Array;
}

/** A file with the fields of some cells, which lie in the box from `min` to `max`. */
export interface CheckpointPart {
  /** Relative to the checkpoint. */
  readonly file: string;
  readonly checksum: number;
  readonly min: readonly number[];
  readonly max: readonly number[];
}

/** The fields at each level on some cells, which without a list are all. */
interface Fields extends Pick<Checkpoint, 'spaces'> {
  readonly cells?: Int32Array;
  readonly levels: readonly TimeLevel[];
}

const bytesOf = (array: Float64Array | Int32Array): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

const meshChecksum = (mesh: Mesh): number =>
  fromWhole(mesh, ({ points, cells }) => crc32.buf(bytesOf(cells), crc32.buf(bytesOf(points))));

const meshOf = ({ fields }: Step): Mesh => Object.values(fields)[0].space.mesh;

function contentOf(step: Step): Omit<Checkpoint, 'file'> {
  const spaces = Object.entries(step.fields).map(
    ([name, { space }]) =>
      [name, { element: space.element.name, components: space.components, cellNodes: space.cellNodes }] as const,
  );
  const { case: run, state, adapted } = step;
  return { case: run, state, adapted, meshChecksum: meshChecksum(meshOf(step)), spaces: Object.fromEntries(spaces) };
}

/** The whole state of a run on one process after a step, as the bytes of a file. */
export function writeCheckpoint(step: Step): Uint8Array {
  if (shareOf(meshOf(step))) throw new RangeError('A run on several processes needs writeCheckpointPart.');
  return encode(contentOf(step));
}

/**
 * The same on several processes, which all call it. Each stores its `part` under the name `file`. When all have, the
 * first stores the `checkpoint`, which lists them.
 */
export function writeCheckpointPart(step: Step, file: string): { part: Uint8Array; checkpoint?: Uint8Array } {
  const [mesh, { spaces, state, ...rest }] = [meshOf(step), contentOf(step)];
  const part = encode({ cells: shareOf(mesh)?.cells, spaces, levels: state.levels } satisfies Fields);
  const parts = gatherOnFirst({ file, checksum: checksumOf(part), ...boundingBox(mesh) }, communicatorOf(mesh));
  const memory = { ...state.memory, ...step.joinedMemory?.() };
  if (parts.length === 0) return { part };
  const levels = state.levels.map(({ time, values }) => ({
    time,
    values: mapValues(values, (array, name) => (Object.hasOwn(spaces, name) ? array.subarray(0, 0) : array)),
  }));
  const bare = mapValues(spaces, (space) => ({ ...space, cellNodes: new Int32Array(0) }));
  return { part, checkpoint: encode({ ...rest, state: { ...state, levels, memory }, spaces: bare, parts }) };
}

/** A checkpoint from its bytes. `readPart` gives those of the files beside it, which a run on several processes leaves. */
export function readCheckpoint(bytes: Uint8Array, file: string, readPart?: Checkpoint['readPart']): Checkpoint {
  return { ...decode<Checkpoint>(bytes, file), file, readPart };
}

/** The stored fields that may reach into a mesh, one file at a time. */
function* fieldsNear({ file, parts, readPart, spaces, state }: Checkpoint, mesh: Mesh): Iterable<Fields> {
  if (!parts) return yield { spaces, levels: state.levels };
  if (!readPart)
    throw new FormatError(file, undefined, 'the checkpoint has parts', 'Pass readCheckpoint a way to read them');
  const { min, max } = boundingBox(mesh);
  for (const part of parts) {
    if (min.some((low, axis) => low > part.max[axis] || max[axis] < part.min[axis])) continue;
    const bytes = readPart(part.file);
    const fields = decode<Fields>(bytes, part.file);
    if (checksumOf(bytes) !== part.checksum) throw damaged(part.file, 'this part belongs to another one');
    yield fields;
  }
}

/** The checkpoint's state, in spaces on the mesh that it was written for, or on a part of that. */
export function restoreCheckpoint(
  checkpoint: Checkpoint,
  mesh: Mesh,
  { units }: Case,
): { state: RunState; spaces: Model['spaces'] } {
  const misfit =
    checkpoint.case.units !== units
      ? 'is in other units'
      : checkpoint.meshChecksum !== meshChecksum(mesh) && 'belongs to another mesh';
  if (misfit) {
    throw new FormatError(
      checkpoint.file,
      undefined,
      `the checkpoint ${misfit}`,
      'Resume with the case that wrote it, or run this one in another folder',
    );
  }
  const spaces = mapValues(checkpoint.spaces, ({ element, components }) =>
    functionSpace(mesh, elementNamed(element), components),
  );
  const levels = checkpoint.state.levels.map(({ time, values }) => ({
    time,
    values: mapValues(values, (stored, name) =>
      Object.hasOwn(spaces, name) ? new Float64Array(spaces[name].size) : stored,
    ),
  }));
  together(communicatorOf(mesh), () => {
    for (const fields of fieldsNear(checkpoint, mesh)) {
      for (const [name, space] of Object.entries(spaces)) copyField(fields, name, space, levels);
    }
  });
  return { state: { ...checkpoint.state, levels }, spaces };
}

/** Copies what some stored cells have of a field into the levels, cell by cell. */
function copyField(
  { cells, spaces, levels: stored }: Fields,
  name: string,
  space: FunctionSpace,
  levels: readonly TimeLevel[],
): void {
  const { cellNodes, nodesPerCell, components: n } = space;
  const [share, from] = [shareOf(space.mesh), spaces[name].cellNodes];
  const pairs = levels.flatMap(({ values }, k) => (name in values ? [[stored[k].values[name], values[name]]] : []));
  for (let k = 0; k * nodesPerCell < from.length; k++) {
    const inWhole = cells ? cells[k] : k;
    const cell = share ? placeIn(share.cells, inWhole) : inWhole;
    for (let i = 0; cell >= 0 && i < nodesPerCell; i++) {
      const [source, target] = [from[k * nodesPerCell + i] * n, cellNodes[cell * nodesPerCell + i] * n];
      for (const [old, values] of pairs) for (let c = 0; c < n; c++) values[target + c] = old[source + c];
    }
  }
}
