import { FormatError } from '@oseen/io';
import { pack, unpack } from '@oseen/linalg/internal';
import crc32 from 'crc-32';

// The layout, little-endian: 8 bytes of magic; the version, the CRC-32 of all that follows the prefix, and the length
// of the header, as 32-bit words; the header in JSON; the arrays, which the header gives by type, offset and length.
const MAGIC = 'OSEENCKP';
const VERSION = 1;
const PREFIX_BYTES = 20;

const wordOf = ({ buffer, byteOffset }: Uint8Array, k: number): number =>
  new DataView(buffer, byteOffset).getInt32(8 + 4 * k, true);

/** The checksum that a file states. */
export const checksumOf = (bytes: Uint8Array): number => wordOf(bytes, 1);

export const damaged = (file: string, how: string): FormatError =>
  new FormatError(
    file,
    undefined,
    `the checkpoint is damaged: ${how}`,
    'Put back a copy of it, or start the run again',
  );

/** Plain data as a file of a checkpoint. */
export function encode(content: unknown): Uint8Array {
  const { header, arrays } = pack(content);
  const bytes = new Uint8Array(PREFIX_BYTES + header.length + arrays.length);
  bytes.set(new TextEncoder().encode(MAGIC));
  bytes.set(header, PREFIX_BYTES);
  bytes.set(arrays, PREFIX_BYTES + header.length);
  const view = new DataView(bytes.buffer);
  [VERSION, crc32.buf(bytes.subarray(PREFIX_BYTES)), header.length].forEach((word, k) =>
    view.setInt32(8 + 4 * k, word, true),
  );
  return bytes;
}

export function decode<T>(bytes: Uint8Array, file: string): T {
  if (bytes.length < PREFIX_BYTES || new TextDecoder().decode(bytes.subarray(0, 8)) !== MAGIC)
    throw damaged(file, 'it does not start like one');
  const [version, checksum, headerBytes] = [0, 1, 2].map((k) => wordOf(bytes, k));
  if (version !== VERSION) {
    throw new FormatError(
      file,
      undefined,
      `the checkpoint has format version ${version}, and this release reads ${VERSION}`,
      'Upgrade Oseen',
    );
  }
  if (crc32.buf(bytes.subarray(PREFIX_BYTES)) !== checksum)
    throw damaged(file, 'it is cut short or altered, so its checksum is wrong');
  try {
    const end = PREFIX_BYTES + headerBytes;
    return unpack<T>({ header: bytes.subarray(PREFIX_BYTES, end), arrays: bytes.subarray(end) });
  } catch {
    throw damaged(file, 'its header cannot be read');
  }
}
