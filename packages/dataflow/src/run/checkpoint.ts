import { functionSpace } from '@oseen/fem';
import { elementNamed } from '@oseen/fem/internal';
import type { Mesh } from '@oseen/geometry';
import { FormatError } from '@oseen/io';
import crc32 from 'crc-32';
import type { Adapted } from '../adapt/record.js';
import type { Case } from '../case/schema/case.js';
import type { Step } from './events.js';
import type { Model, RunState } from './model.js';

// The layout, little-endian: 8 bytes of magic; the version, the CRC-32 of all that follows the prefix, and the length
// of the header, as 32-bit words; the header in JSON; the arrays, which the header gives by type, offset and length.
const MAGIC = 'OSEENCKP';
const VERSION = 1;
const PREFIX_BYTES = 20;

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
}

type Stored = Float64Array | Int32Array;

const bytesOf = (array: Stored): Uint8Array => new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

const meshChecksum = ({ points, cells }: Mesh): number => crc32.buf(bytesOf(cells), crc32.buf(bytesOf(points)));

/** The whole state of a run after a step, as the bytes of a file. */
export function writeCheckpoint({ case: run, state, fields, adapted }: Step): Uint8Array {
  const spaces = Object.entries(fields).map(
    ([name, { space }]) =>
      [name, { element: space.element.name, components: space.components, cellNodes: space.cellNodes }] as const,
  );
  const content: Omit<Checkpoint, 'file'> = {
    case: run,
    state,
    adapted,
    meshChecksum: meshChecksum(Object.values(fields)[0].space.mesh),
    spaces: Object.fromEntries(spaces),
  };
  const offsets = new Map<Stored, number>();
  let size = 0;
  const json = JSON.stringify(content, (_, value: unknown) => {
    if (!(value instanceof Float64Array || value instanceof Int32Array)) return value;
    if (!offsets.has(value)) offsets.set(value, (size += value.byteLength) - value.byteLength);
    return { $array: value instanceof Int32Array ? 'i32' : 'f64', offset: offsets.get(value), length: value.length };
  });
  const header = new TextEncoder().encode(json);
  const bytes = new Uint8Array(PREFIX_BYTES + header.length + size);
  bytes.set(new TextEncoder().encode(MAGIC));
  bytes.set(header, PREFIX_BYTES);
  for (const [array, offset] of offsets) bytes.set(bytesOf(array), PREFIX_BYTES + header.length + offset);
  const view = new DataView(bytes.buffer);
  [VERSION, crc32.buf(bytes.subarray(PREFIX_BYTES)), header.length].forEach((word, k) =>
    view.setInt32(8 + 4 * k, word, true),
  );
  return bytes;
}

/** Reads what `writeCheckpoint` wrote, for the option `resume`. `file` only starts each message. */
export function readCheckpoint(bytes: Uint8Array, file: string): Checkpoint {
  const damaged = (how: string): FormatError =>
    new FormatError(
      file,
      undefined,
      `the checkpoint is damaged: ${how}`,
      'Put back a copy of it, or start the run again',
    );
  if (bytes.length < PREFIX_BYTES || new TextDecoder().decode(bytes.subarray(0, 8)) !== MAGIC)
    throw damaged('it does not start like one');
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const [version, checksum, headerBytes] = [0, 1, 2].map((k) => view.getInt32(8 + 4 * k, true));
  if (version !== VERSION) {
    throw new FormatError(
      file,
      undefined,
      `the checkpoint has format version ${version}, and this release reads ${VERSION}`,
      'Upgrade Oseen',
    );
  }
  if (crc32.buf(bytes.subarray(PREFIX_BYTES)) !== checksum)
    throw damaged('it is cut short or altered, so its checksum is wrong');
  const data = bytes.subarray(PREFIX_BYTES + headerBytes);
  const revive = (_: string, value: { $array?: unknown; offset: number; length: number } | null): unknown => {
    if (typeof value?.$array !== 'string') return value;
    const Type = value.$array === 'i32' ? Int32Array : Float64Array;
    return new Type(
      new Uint8Array(data.subarray(value.offset, value.offset + value.length * Type.BYTES_PER_ELEMENT)).buffer,
    );
  };
  try {
    return {
      ...JSON.parse(new TextDecoder().decode(bytes.subarray(PREFIX_BYTES, PREFIX_BYTES + headerBytes)), revive),
      file,
    };
  } catch {
    throw damaged('its header cannot be read');
  }
}

/** The checkpoint's state, in spaces on the mesh that it was written for. */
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
  const spaces = Object.fromEntries(
    Object.entries(checkpoint.spaces).map(([name, { element, components }]) => [
      name,
      functionSpace(mesh, elementNamed(element), components),
    ]),
  );
  const renumbered = (name: string, stored: Float64Array): Float64Array => {
    if (!Object.hasOwn(spaces, name)) return stored;
    const { cellNodes, components: n, size } = spaces[name];
    const values = new Float64Array(size);
    checkpoint.spaces[name].cellNodes.forEach((node, k) => {
      for (let c = 0; c < n; c++) values[cellNodes[k] * n + c] = stored[node * n + c];
    });
    return values;
  };
  const levels = checkpoint.state.levels.map(({ time, values }) => ({
    time,
    values: Object.fromEntries(Object.entries(values).map(([name, stored]) => [name, renumbered(name, stored)])),
  }));
  return { state: { ...checkpoint.state, levels }, spaces };
}
