const TYPES = { f64: Float64Array, i32: Int32Array };

type Stored = Float64Array | Int32Array;

/** Plain data as bytes: a header in JSON, which gives each typed array by its type, offset and length; and those arrays. */
export interface Packed {
  readonly header: Uint8Array;
  readonly arrays: Uint8Array;
}

/** Takes what JSON can hold, with arrays of doubles and of 32-bit integers. An array that occurs twice is stored once. */
export function pack(value: unknown): Packed {
  const offsets = new Map<Stored, number>();
  let size = 0;
  const json = JSON.stringify(value, (_, part: unknown) => {
    if (!(part instanceof Float64Array || part instanceof Int32Array)) return part;
    if (!offsets.has(part)) offsets.set(part, (size += part.byteLength) - part.byteLength);
    return { $array: part instanceof Int32Array ? 'i32' : 'f64', offset: offsets.get(part), length: part.length };
  });
  const arrays = new Uint8Array(size);
  for (const [{ buffer, byteOffset, byteLength }, offset] of offsets)
    arrays.set(new Uint8Array(buffer, byteOffset, byteLength), offset);
  return { header: new TextEncoder().encode(json), arrays };
}

export function unpack<T>({ header, arrays }: Packed): T {
  const revive = (_: string, part: { $array?: keyof typeof TYPES; offset: number; length: number } | null): unknown => {
    if (typeof part?.$array !== 'string') return part;
    const Type = TYPES[part.$array];
    return new Type(
      new Uint8Array(arrays.subarray(part.offset, part.offset + part.length * Type.BYTES_PER_ELEMENT)).buffer,
    );
  };
  return JSON.parse(new TextDecoder().decode(header), revive) as T;
}
