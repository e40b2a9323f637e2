import type { NoticeListener, NoticeOptions } from '@oseen/geometry';

/** UTF-16 shows in its byte-order mark, or else in the zero byte of each Latin character. */
function utf16Encoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, 512);
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (Math.abs(zeros[1] - zeros[0]) <= sample.length / 4) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** A decoder for the code page that an XML declaration names, if there is one by that name. */
function declaredDecoder(bytes: Uint8Array): { decode(bytes: Uint8Array): string } | undefined {
  const label = /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(String.fromCharCode(...bytes.subarray(0, 100)))?.[1];
  try {
    return label ? new TextDecoder(label) : undefined;
  } catch {
    return undefined;
  }
}

function decode(bytes: Uint8Array, onNotice?: NoticeListener): string {
  const utf16 = utf16Encoding(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const declared = declaredDecoder(bytes);
    if (declared) return declared.decode(bytes);
    onNotice?.('The text is not UTF-8, so it was read as Windows-1252. If accents look wrong, save it as UTF-8.');
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/**
 * The text of a file in UTF-8 or UTF-16, without a byte-order mark and with `\n` for every kind of line end.
 * Anything else is read as its XML declaration says, or as Windows-1252, with a notice.
 */
export function decodeText(bytes: Uint8Array, { onNotice }: NoticeOptions = {}): string {
  return decode(bytes, onNotice).replace(/\r\r?\n|\r/g, '\n');
}
