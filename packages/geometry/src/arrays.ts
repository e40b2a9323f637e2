/** The array itself if it has the length, or else a copy with room to spare. */
export function withRoom<T extends Float64Array | Int32Array | Uint8Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => T)(2 * length);
  longer.set(array);
  return longer;
}

/** The positions in a list at which a test holds. */
export function indicesWhere(list: ArrayLike<number>, test: (value: number, index: number) => boolean): number[] {
  const indices: number[] = [];
  for (let index = 0; index < list.length; index++) if (test(list[index], index)) indices.push(index);
  return indices;
}

/** Some rows of a table that has `width` entries in each. */
export function gather<T extends Float64Array | Int32Array>(table: T, rows: Int32Array, width: number): T {
  const result = new (table.constructor as new (length: number) => T)(rows.length * width);
  for (let k = 0; k < rows.length; k++)
    for (let c = 0; c < width; c++) result[k * width + c] = table[rows[k] * width + c];
  return result;
}
