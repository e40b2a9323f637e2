import { seededRandom } from './numbers.js';

const ODD_WORDS = [
  '-1',
  '0',
  '0.5',
  '2147483648',
  '4294967295',
  '99999999999999',
  '1e308',
  '1e999',
  'nan',
  '',
  '"',
  '<',
];

/** Ways to spoil a file, each a function of its text (one character to a byte) and a place in it. */
const DAMAGES: ((text: string, at: number, pick: (count: number) => number) => string)[] = [
  (text, at) => text.slice(0, at),
  (text, at, pick) => text.slice(0, at) + String.fromCharCode(pick(256)) + text.slice(at + 1),
  (text, at, pick) => text.slice(0, at) + text.slice(at).replace(/\d/, String(pick(10))),
  (text, at, pick) => text.slice(0, at) + text.slice(at).replace(/[\d.]+/, ODD_WORDS[pick(ODD_WORDS.length)]),
  (text, at, pick) =>
    text.slice(0, at) + ['\xff\xff\xff\x7f', '\xff\xff\xff\xff', '\0\0\0\0'][pick(3)] + text.slice(at + 4),
  (text, at, pick) => text.slice(0, at) + text.slice(at + 1 + pick(40)),
  (text, at) => text.slice(0, at) + text.slice(at).replace(/\n.*/, ''),
  (text, at, pick) => text.slice(0, at) + text.slice(at).replace(/\n.*/, (line) => line.repeat(2 + pick(3))),
];

const NAMED_ERRORS = ['FormatError', 'MeshError', 'CaseError'];

/** Reads damaged copies of a file, and throws unless each is read or gives a named error. Returns how many gave one. */
export function expectRobust(bytes: Uint8Array, read: (bytes: Uint8Array) => unknown, trials: number): number {
  const random = seededRandom(bytes.length);
  const pick = (count: number): number => Math.floor(count * random());
  let refused = 0;
  for (let trial = 0; trial < trials; trial++) {
    let text = Buffer.from(bytes).toString('latin1');
    for (let k = 0, times = 1 + pick(2); k < times; k++) {
      text = DAMAGES[k ? pick(DAMAGES.length) : trial % DAMAGES.length](text, pick(text.length), pick);
    }
    try {
      read(Buffer.from(text, 'latin1'));
    } catch (error) {
      if (!NAMED_ERRORS.includes((error as Error).name))
        throw new Error(`Trial ${trial} on ${JSON.stringify(text.slice(0, 3000))}`, { cause: error });
      refused++;
    }
  }
  return refused;
}
