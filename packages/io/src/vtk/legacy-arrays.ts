import type { Scanner } from '../decoding/scanner.js';
import { decodeNumbers, NUMBER_TYPES } from './binary-numbers.js';

/** The legacy names of each type. Ids are written as 32-bit integers whatever their size in memory. */
const NAMES = {
  Int8: 'char signed_char',
  UInt8: 'unsigned_char',
  Int16: 'short',
  UInt16: 'unsigned_short',
  Int32: 'int vtkidtype',
  UInt32: 'unsigned_int',
  Int64: 'long',
  UInt64: 'unsigned_long',
  Float32: 'float',
  Float64: 'double',
};
const TYPES = new Map(
  Object.entries(NAMES).flatMap(([type, names]) =>
    [`vtktype${type.toLowerCase()}`, ...names.split(' ')].map((name) => [name, NUMBER_TYPES.get(type)] as const),
  ),
);

/** The arrays of a legacy VTK file, each of which starts on the line after its heading. */
export class LegacyArrays {
  constructor(
    private readonly scanner: Scanner,
    private readonly binary: boolean,
  ) {}

  /** Moves past a word if it is the next one. */
  accept(keyword: string): boolean {
    const { scanner } = this;
    const { offset, start } = scanner;
    if (!scanner.atEnd() && scanner.word().toUpperCase() === keyword) return true;
    Object.assign(scanner, { offset, start });
    return false;
  }

  read(tuples: number, typeName: string, components = 1): Float64Array {
    const { scanner } = this;
    const count = tuples * components;
    const type = TYPES.get(typeName.toLowerCase()) ?? scanner.fail(`"${typeName}" is not a type of numbers`);
    if (count > scanner.bytes.length - scanner.offset) scanner.failTruncated();
    const values = this.binary
      ? decodeNumbers(this.block(count * type.bytes), type, false)
      : new Float64Array(count).map(() => scanner.real());
    this.skipMetadata(components);
    return values;
  }

  /** Moves past an array, which may hold anything, and gives a way to come back for it if it holds numbers. */
  defer(tuples: number, typeName: string, components: number): (() => Float64Array) | undefined {
    const { scanner } = this;
    const { offset, section } = scanner;
    const [count, name] = [tuples * components, typeName.toLowerCase()];
    if (count < 0) scanner.fail(`${tuples} values are announced`);
    const type = TYPES.get(name);
    if (name.endsWith('string') || name === 'variant') this.skipStrings(count, this.binary && name !== 'variant');
    else if (!type && name !== 'bit') scanner.fail(`"${typeName}" is not a type of VTK's`);
    else if (this.binary) this.block(type ? count * type.bytes : Math.ceil(count / 8));
    else for (let left = count; left > 0; left--) scanner.word();
    this.skipMetadata(components);
    return (
      type &&
      (() => {
        Object.assign(scanner, { offset, section });
        return this.read(tuples, typeName, components);
      })
    );
  }

  private block(length: number): Uint8Array {
    this.scanner.restOfLine();
    return this.scanner.take(length);
  }

  /** In binary, the first two bits tell how many bytes give a string's length. */
  private skipStrings(count: number, binary: boolean): void {
    const { scanner } = this;
    scanner.restOfLine();
    for (let left = count; left > 0; left--) {
      const [first] = scanner.take(1);
      if (binary)
        scanner.take(scanner.take(2 ** (3 - (first >> 6)) - 1).reduce((n, byte) => 256 * n + byte, first & 63));
      else if (first !== 10) scanner.restOfLine();
    }
  }

  /** It ends at an empty line, but a component without a name has an empty line too. */
  private skipMetadata(components: number): void {
    const { scanner } = this;
    if (!this.accept('METADATA')) return;
    if (this.accept('COMPONENT_NAMES')) for (let left = components; left > 0; left--) scanner.restOfLine();
    scanner.restOfLine();
    while (scanner.restOfLine() !== '');
  }
}
