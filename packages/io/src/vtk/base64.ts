import type { Scanner } from '../decoding/scanner.js';

const PADDING = 64;
const DIGITS = new Int8Array(256).fill(-1);
[...'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/='].forEach(
  (digit, value) => (DIGITS[digit.charCodeAt(0)] = value),
);

/** Takes bytes from the base64 text at the scanner's place. VTK pads the header and the data separately, or not. */
export function base64Source(scanner: Scanner): (length: number) => Uint8Array {
  const { bytes } = scanner;
  let [bits, held] = [0, 0];
  return (length) => {
    if (length > bytes.length - scanner.offset) scanner.failTruncated();
    const out = new Uint8Array(length);
    let at = scanner.offset;
    for (let filled = 0; filled < length; at++) {
      if (at >= bytes.length) scanner.failTruncated();
      const digit = DIGITS[bytes[at]];
      if (digit === PADDING) held = 0;
      else if (digit >= 0) {
        bits = (bits << 6) | digit;
        held += 6;
        if (held >= 8) out[filled++] = bits >> (held -= 8);
      } else if (bytes[at] > 32)
        scanner.fail(`the base64 data of ${scanner.section} is short or damaged`, undefined, at);
    }
    scanner.offset = at;
    return out;
  };
}
