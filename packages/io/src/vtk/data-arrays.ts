import type { Allowance } from '../decoding/limits.js';
import { NumberList } from '../decoding/number-list.js';
import type { Scanner } from '../decoding/scanner.js';
import { childrenNamed, countAttribute, type XmlElement } from '../decoding/xml-reader.js';
import { base64Source } from './base64.js';
import { decodeNumbers, NUMBER_TYPES, type NumberType } from './binary-numbers.js';
import { DECOMPRESSORS } from './compressors.js';

/** The values of a `DataArray`, which must have `count` of them. */
export type ArrayReader = (array: XmlElement, count: number) => Float64Array;

type Source = (length: number) => Uint8Array;

/** Reads the arrays of a VTK XML file on demand. The scanner stands just after `<AppendedData>`, if there is one. */
export function arrayReader(scanner: Scanner, root: XmlElement, allowance: Allowance): ArrayReader {
  const littleEndian = root.attributes.get('byte_order') !== 'BigEndian';
  const compressor = root.attributes.get('compressor');
  const [appended] = childrenNamed(root, 'AppendedData');
  if (appended && root.children.at(-1) === appended && scanner.bytes[scanner.offset - 2] !== 47) scanner.skipPast('_');
  const appendedStart = scanner.offset;
  const numberType = (name = ''): NumberType =>
    NUMBER_TYPES.get(name) ?? scanner.fail(`${scanner.section} has the type "${name}", which is not one of numbers`);
  const damaged = (): never =>
    scanner.fail(`the data of ${scanner.section} is damaged`, 'Copy or export the file again');

  function header(take: Source, count: number): Float64Array {
    const type = numberType(root.attributes.get('header_type') ?? 'UInt32');
    const values = decodeNumbers(take(count * type.bytes), type, littleEndian);
    return values.every((value) => Number.isSafeInteger(value) && value >= 0) ? values : damaged();
  }

  /** The header is the number of blocks, their size, that of a shorter last one, and their compressed sizes. */
  function inflate(take: Source, checkSize: (bytes: number) => void): Uint8Array {
    const decompress =
      DECOMPRESSORS.get(compressor ?? '') ??
      scanner.fail(`${compressor} is not supported`, 'Save the file with zlib, LZ4 or no compression', root.offset);
    const [blocks, blockSize, lastSize] = header(take, 3);
    const packedSizes = header(take, blocks);
    const size = blocks === 0 ? 0 : (blocks - 1) * blockSize + (lastSize || blockSize);
    checkSize(size);
    const out = new Uint8Array(size);
    packedSizes.forEach((packed, k) => {
      if (!decompress(take(packed), out.subarray(k * blockSize, (k + 1) * blockSize))) damaged();
    });
    return out;
  }

  function textValues([start, end]: readonly [number, number]): Float64Array {
    const values = new NumberList(Float64Array);
    scanner.within(start, end, () => {
      while (!scanner.atEnd()) values.push(scanner.real());
    });
    return values.values();
  }

  return (array, count) => {
    scanner.section = `the array "${array.attributes.get('Name') ?? 'Points'}"`;
    scanner.start = array.offset;
    const checkCount = (found: number): void => {
      if (found !== count)
        scanner.fail(`${scanner.section} has ${found} values, not ${count}`, undefined, array.offset);
    };
    if (count === 0) return new Float64Array();
    const format = array.attributes.get('format') ?? 'ascii';
    const text = array.text ?? [array.offset, array.offset];
    if (format === 'ascii') {
      const values = textValues(text);
      checkCount(values.length);
      return values;
    }
    const type = numberType(array.attributes.get('type'));
    const isAppended = format === 'appended';
    if (isAppended && !appended) scanner.fail(`${scanner.section} is appended, but there is no <AppendedData>`);
    scanner.offset = isAppended ? appendedStart + countAttribute(scanner, array, 'offset') : text[0];
    const isRaw = isAppended && appended.attributes.get('encoding') === 'raw';
    const take = isRaw ? (length: number) => scanner.take(length) : base64Source(scanner);
    const checkSize = (bytes: number): void => {
      checkCount(bytes / type.bytes);
      allowance.spend(bytes);
    };
    if (compressor) return decodeNumbers(inflate(take, checkSize), type, littleEndian);
    const [size] = header(take, 1);
    const bytes = take(size);
    checkSize(size);
    return decodeNumbers(bytes, type, littleEndian);
  };
}
