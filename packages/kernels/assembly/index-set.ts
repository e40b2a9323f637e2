// A set of indices that hands them out in ascending order: one bit for each index, and above those one bit for each
// word that is not empty, so that a search skips 4096 absent indices at a time.

function wordAt(words: usize, w: i32): usize {
  return words + ((<usize>w) << 3);
}

function setBit(words: usize, bit: i32): void {
  store<u64>(wordAt(words, bit >> 6), load<u64>(wordAt(words, bit >> 6)) | ((<u64>1) << bit));
}

export function insert(words: usize, summary: usize, index: i32): void {
  setBit(words, index);
  setBit(summary, index >> 6);
}

/** Removes and returns the smallest index, which is known not to be below `from`; or `size` if there is none. */
export function takeSmallest(words: usize, summary: usize, from: i32, size: i32): i32 {
  for (let s = from >> 12; s <= size >> 12; s++) {
    const occupied = load<u64>(wordAt(summary, s));
    if (occupied === 0) continue;
    const w = (s << 6) + <i32>ctz(occupied);
    const word = load<u64>(wordAt(words, w));
    const rest = word & (word - 1);
    store<u64>(wordAt(words, w), rest);
    if (rest === 0) store<u64>(wordAt(summary, s), occupied & (occupied - 1));
    return (w << 6) + <i32>ctz(word);
  }
  return size;
}
