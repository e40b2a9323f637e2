import { Gunzip } from 'fflate';
import { concatenate } from './bytes.js';
import { FormatError } from '../format-error.js';

/** Deflate expands at most about a thousandfold, so a chunk of this size cannot overshoot a limit by much. */
const CHUNK = 16_384;

const CRC_TABLE = new Int32Array(256).map((_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = (byte >>> 1) ^ (byte & 1 ? 0xedb88320 : 0);
  return byte;
});

/** fflate ignores the trailer, and a damaged stream can inflate to plausible digits. */
function matchesTrailer(packed: Uint8Array, inflated: Uint8Array): boolean {
  if (packed.length < 18) return false;
  const trailer = new DataView(packed.buffer, packed.byteOffset + packed.length - 8, 8);
  const size = trailer.getUint32(4, true);
  if (size > inflated.length) return false;
  let crc = -1;
  for (let i = inflated.length - size; i < inflated.length; i++)
    crc = CRC_TABLE[(crc ^ inflated[i]) & 255] ^ (crc >>> 8);
  return ~crc === trailer.getInt32(0, true);
}

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** The content of a gzip file, or undefined as soon as it exceeds `limit` bytes. */
export function gunzip(packed: Uint8Array, file: string, limit: number): Uint8Array | undefined {
  const damaged = new FormatError(
    file,
    undefined,
    'the gzip data is cut short or damaged',
    'Copy or compress it again',
  );
  const parts: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((part) => {
    parts.push(part);
    size += part.length;
  });
  try {
    for (let start = 0; start < packed.length && size <= limit; start += CHUNK) {
      stream.push(packed.subarray(start, start + CHUNK), start + CHUNK >= packed.length);
    }
  } catch {
    throw damaged;
  }
  if (size > limit) return undefined;
  const inflated = concatenate(parts);
  if (!matchesTrailer(packed, inflated)) throw damaged;
  return inflated;
}
