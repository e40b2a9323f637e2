/** The ends of consecutive intervals of the given relative widths, from 0 to 1. */
export function partition(widths: readonly number[]): number[] {
  const ends = [0];
  widths.forEach((width, i) => ends.push(ends[i] + width));
  return ends.map((x) => x / ends[widths.length]);
}

/** Widths that are 1 at both ends and `ratio` in the middle. Their logarithm follows half a sine wave. */
export function symmetricWidths(count: number, ratio: number): number[] {
  const wave = (i: number): number => Math.sin((Math.PI * Math.min(i, count - 1 - i)) / (count - 1));
  return Array.from({ length: count }, (_, i) => (count > 2 ? ratio ** (wave(i) / wave(count >> 1)) : 1));
}

export const gridLines = (count: number, ratio = 1): number[] => partition(symmetricWidths(count, ratio));
