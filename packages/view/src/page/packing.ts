// Arrays travel as 32-bit words, split into four planes of bytes (which deflate far better), in base 64.
import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate';
import { finiteRange } from '../numbers.js';
import type { Plot, Scene } from '../report.js';

export interface Pictures {
  readonly scenes: readonly Scene[];
  readonly plots: readonly Plot[];
}

interface Packed {
  readonly words: string;
  /** Real numbers have one per component. Indices have none. */
  readonly offsets?: readonly number[];
}

function packWords(words: Uint32Array): string {
  const planes = new Uint8Array(4 * words.length);
  for (let k = 0; k < 4; k++)
    for (let i = 0; i < words.length; i++) planes[k * words.length + i] = words[i] >>> (8 * k);
  return btoa(strFromU8(deflateSync(planes, { level: 4 }), true));
}

function unpackWords(text: string): Uint32Array {
  const planes = inflateSync(strToU8(atob(text), true));
  const words = new Uint32Array(planes.length / 4);
  for (let k = 0; k < 4; k++)
    for (let i = 0; i < words.length; i++) words[i] |= planes[k * words.length + i] << (8 * k);
  return words;
}

const double = new DataView(new ArrayBuffer(8));

/**
 * Keeps the upper half of each double: six digits, at any magnitude. They are digits of the distance from the end of
 * the range nearest to zero, so that a ripple on a large mean survives.
 */
function packReals(values: ArrayLike<number>, components = 1): Packed {
  const offsets = Array.from({ length: components }, (_, component) => {
    const [min, max] = finiteRange(values, component, components);
    return min > max ? 0 : Math.min(max, Math.max(min, 0));
  });
  const words = new Uint32Array(values.length).map((_, i) => {
    double.setFloat64(0, values[i] - offsets[i % components]);
    return double.getUint32(0) + (Number.isFinite(values[i]) ? double.getUint8(4) >>> 7 : 0);
  });
  return { words: packWords(words), offsets };
}

/** Keeps the differences between successive indices, with the sign in the lowest bit. */
function packIndices(indices: ArrayLike<number>): Packed {
  const words = new Uint32Array(indices.length).map((_, i) => {
    const step = indices[i] - (i > 0 ? indices[i - 1] : 0);
    return (step << 1) ^ (step >> 31);
  });
  return { words: packWords(words) };
}

function unpack({ words: text, offsets }: Packed): ArrayLike<number> {
  const words = unpackWords(text);
  let index = 0;
  if (!offsets) return words.map((word) => (index += (word >>> 1) ^ -(word & 1)));
  double.setUint32(4, 0);
  return new Float64Array(words.length).map((_, i) => {
    double.setUint32(0, words[i]);
    return double.getFloat64(0) + offsets[i % offsets.length];
  });
}

const packScene = ({ title, dimension, axes, markers, points, triangles, fields }: Scene): object => ({
  ...{ title, dimension, axes, markers },
  points: packReals(points, dimension),
  triangles: packIndices(triangles),
  fields: fields.map(({ label, unit, signed, range, vectorStyle, values, vectors }) => ({
    ...{ label, unit, signed, range, vectorStyle },
    values: packReals(values),
    vectors: vectors && dimension === 2 ? packReals(vectors, vectors.length / values.length) : undefined,
  })),
});

function packPlot({ title, logY, logX, x, series }: Plot): object {
  const packed = [x, ...series].map(({ label, unit, values }) => ({ label, unit, values: packReals(values) }));
  return { title, logY, logX, x: packed[0], series: packed.slice(1) };
}

/** JSON that is safe inside a script element. */
export const packPictures = ({ scenes, plots }: Pictures): string =>
  JSON.stringify({ scenes: scenes.map(packScene), plots: plots.map(packPlot) }).replaceAll('<', '\\u003c');

const isPacked = (value: unknown): value is Packed => typeof value === 'object' && value !== null && 'words' in value;

export const unpackPictures = (json: string): Pictures =>
  JSON.parse(json, (_, value: unknown) => (isPacked(value) ? unpack(value) : value)) as Pictures;
