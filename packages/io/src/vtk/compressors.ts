import { unzlibSync } from 'fflate';

/** Fills `out` from a compressed block, and tells whether the block was sound and of just that size. */
export type Decompressor = (block: Uint8Array, out: Uint8Array) => boolean;

/** The checksum of RFC 1950, which fflate does not verify. */
function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let start = 0; start < bytes.length; start += 2048) {
    for (let i = start, end = Math.min(start + 2048, bytes.length); i < end; i++) high += low += bytes[i];
    low %= 65521;
    high %= 65521;
  }
  return (high << 16) | low;
}

const zlib: Decompressor = (block, out) => {
  try {
    const checksum = new DataView(block.buffer, block.byteOffset, block.length).getInt32(block.length - 4);
    return unzlibSync(block, { out }).length === out.length && adler32(out) === checksum;
  } catch {
    return false;
  }
};

/** The LZ4 block format: runs of literal bytes, each but the last followed by a copy of earlier output. */
const lz4: Decompressor = (block, out) => {
  let [from, to] = [0, 0];
  const length = (short: number): number => {
    for (let more = short === 15 ? 255 : 0; more === 255; short += more) more = block[from++];
    return short;
  };
  while (from < block.length) {
    const token = block[from++];
    const literals = length(token >> 4);
    if (!(from + literals <= block.length && to + literals <= out.length)) return false;
    for (const end = to + literals; to < end; to++) out[to] = block[from++];
    if (from === block.length) break;
    const distance = block[from++] + 256 * block[from++];
    const end = to + length(token & 15) + 4;
    if (!(distance > 0 && distance <= to && end <= out.length)) return false;
    for (; to < end; to++) out[to] = out[to - distance];
  }
  return to === out.length;
};

export const DECOMPRESSORS: ReadonlyMap<string, Decompressor> = new Map([
  ['vtkZLibDataCompressor', zlib],
  ['vtkLZ4DataCompressor', lz4],
]);
