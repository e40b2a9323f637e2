import { encodeText } from '../decoding/bytes.js';
import { checkSmall } from '../decoding/limits.js';
import { Scanner } from '../decoding/scanner.js';
import { decodeText } from '../decoding/text.js';

/** A Windkessel outlet, in the units of the file. */
export interface RcrOutlet {
  /** Only the files of SimVascular's reduced-order models have names. */
  readonly name?: string;
  readonly proximal: number;
  readonly capacitance: number;
  readonly distal: number;
  /** The distal pressure against time. */
  readonly times: number[];
  readonly pressures: number[];
}

/**
 * Reads SimVascular's rcrt.dat, of up to 1 MiB: the greatest number of samples, and then for each outlet its number of
 * samples, perhaps its name, Rp, C, Rd and the samples.
 */
export function readRcrt(bytes: Uint8Array, fileName: string): RcrOutlet[] {
  checkSmall(bytes, fileName);
  const scanner = new Scanner(encodeText(decodeText(bytes)), fileName, { comment: '#' });
  const size = (): number => {
    const value = scanner.real();
    return value >= 0 ? value : scanner.unexpected('a resistance or a capacitance from 0 up');
  };
  // A missing value would shift all others, so lines must end where they should.
  const last = (value: number, what: string): number =>
    /^(#|$)/.test(scanner.restOfLine())
      ? value
      : scanner.fail(`expected the line to end after ${what} in ${scanner.section}`);
  scanner.integer();
  const outlets: RcrOutlet[] = [];
  do {
    scanner.section = `outlet ${outlets.length + 1}`;
    const samples = last(scanner.count('samples'), 'the number of samples');
    const isNamed = !scanner.atEnd() && !/[\d.+-]/.test(String.fromCharCode(scanner.bytes[scanner.offset]));
    const name = isNamed ? scanner.restOfLine() : undefined;
    const [proximal, capacitance, distal] = [size(), size(), last(size(), 'the distal resistance')];
    const rows = Array.from({ length: samples }, () => [scanner.real(), last(scanner.real(), 'a time and a pressure')]);
    outlets.push({
      name,
      proximal,
      capacitance,
      distal,
      times: rows.map(([t]) => t),
      pressures: rows.map(([, p]) => p),
    });
  } while (!scanner.atEnd());
  return outlets;
}
