/** The distinct points in the order they are first seen, and the number among those of each given point. */
export function distinctPoints(coordinates: Float64Array): { points: Float64Array; numbers: Int32Array } {
  const numbers = new Int32Array(coordinates.length / 3);
  /** An open hash table of first points plus one, at most half full. */
  const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * numbers.length + 2)));
  const mask = table.length - 1;
  const key = new Float64Array(3);
  const words = new Int32Array(key.buffer);
  const isAt = (i: number): boolean =>
    coordinates[i] === key[0] && coordinates[i + 1] === key[1] && coordinates[i + 2] === key[2];
  let count = 0;
  for (let point = 0; point < numbers.length; point++) {
    // Adding zero turns -0 into 0.
    for (let axis = 0; axis < 3; axis++) key[axis] = coordinates[3 * point + axis] + 0;
    let hash = 0;
    for (let k = 0; k < 6; k++) {
      hash = Math.imul(hash ^ words[k], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    let slot = hash & mask;
    while (table[slot] > 0 && !isAt(3 * (table[slot] - 1))) slot = (slot + 1) & mask;
    if (table[slot] === 0) table[slot] = point + 1;
    numbers[point] = table[slot] === point + 1 ? count++ : numbers[table[slot] - 1];
  }
  const points = new Float64Array(3 * count);
  for (let i = 0; i < coordinates.length; i++) points[3 * numbers[Math.floor(i / 3)] + (i % 3)] = coordinates[i];
  return { points, numbers };
}
