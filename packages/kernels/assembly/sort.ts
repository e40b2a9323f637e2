import { i32At, setI32 } from './memory';

/** Sorts entries `start` to `end - 1` in place. Shell's method suits matrix rows: short, and often nearly in order. */
export function sortIndices(array: usize, start: i32, end: i32): void {
  let gap = 1;
  while (gap * 24 < end - start) gap = 3 * gap + 1;
  for (; gap > 0; gap /= 3) {
    for (let k = start + gap; k < end; k++) {
      const value = i32At(array, k);
      let place = k;
      for (; place - gap >= start && i32At(array, place - gap) > value; place -= gap) {
        setI32(array, place, i32At(array, place - gap));
      }
      setI32(array, place, value);
    }
  }
}
