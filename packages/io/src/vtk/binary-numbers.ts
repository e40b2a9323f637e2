type Getter = (view: DataView, offset: number, littleEndian: boolean) => number;

export interface NumberType {
  readonly bytes: number;
  readonly get: Getter;
}

const wide =
  (high: Getter): Getter =>
  (view, offset, little) =>
    2 ** 32 * high(view, offset + (little ? 4 : 0), little) + view.getUint32(offset + (little ? 0 : 4), little);
const int32: Getter = (view, offset, little) => view.getInt32(offset, little);
const uint32: Getter = (view, offset, little) => view.getUint32(offset, little);

/** By their names in VTK's XML formats. */
export const NUMBER_TYPES: ReadonlyMap<string, NumberType> = new Map<string, NumberType>([
  ['Int8', { bytes: 1, get: (view, offset) => view.getInt8(offset) }],
  ['UInt8', { bytes: 1, get: (view, offset) => view.getUint8(offset) }],
  ['Int16', { bytes: 2, get: (view, offset, little) => view.getInt16(offset, little) }],
  ['UInt16', { bytes: 2, get: (view, offset, little) => view.getUint16(offset, little) }],
  ['Int32', { bytes: 4, get: int32 }],
  ['UInt32', { bytes: 4, get: uint32 }],
  ['Int64', { bytes: 8, get: wide(int32) }],
  ['UInt64', { bytes: 8, get: wide(uint32) }],
  ['Float32', { bytes: 4, get: (view, offset, little) => view.getFloat32(offset, little) }],
  ['Float64', { bytes: 8, get: (view, offset, little) => view.getFloat64(offset, little) }],
]);

export function decodeNumbers(bytes: Uint8Array, type: NumberType, littleEndian: boolean): Float64Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const values = new Float64Array(Math.floor(bytes.length / type.bytes));
  for (let i = 0; i < values.length; i++) values[i] = type.get(view, i * type.bytes, littleEndian);
  return values;
}
