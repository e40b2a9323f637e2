/** A 32-bit integer that looks random, and depends on nothing but `seed`: so results repeat. */
export function scramble(seed: number): number {
  let bits = Math.imul(seed + 1, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  return bits ^ (bits >>> 13);
}
