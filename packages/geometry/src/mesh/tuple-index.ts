/** Numbers tuples of vertices (edges, facets, nodes) in the order they are first seen, whatever their inner order. */
export class TupleIndex {
  /** How many distinct tuples have been added. */
  size = 0;
  private keys: Int32Array;
  /** An open hash table of tuple numbers plus one, at most half full. */
  private table: Int32Array;
  private readonly sorted: Int32Array;

  constructor(
    readonly width: number,
    expected = 16,
  ) {
    const capacity = 2 ** Math.ceil(Math.log2(Math.max(16, expected)));
    this.keys = new Int32Array(capacity * width);
    this.table = new Int32Array(2 * capacity);
    this.sorted = new Int32Array(width);
  }

  /** The number of the tuple that starts at `offset`, which is new if the tuple is. */
  add(vertices: ArrayLike<number>, offset = 0): number {
    if (2 * this.size === this.table.length) this.grow();
    const slot = this.slotOf(vertices, offset);
    if (this.table[slot] === 0) {
      for (let k = 0; k < this.width; k++) this.keys[this.size * this.width + k] = this.sorted[k];
      this.table[slot] = ++this.size;
    }
    return this.table[slot] - 1;
  }

  /** The number of the tuple that starts at `offset`, or -1. */
  find(vertices: ArrayLike<number>, offset = 0): number {
    return this.table[this.slotOf(vertices, offset)] - 1;
  }

  /** All tuples in turn, each in ascending order. */
  tuples(): Int32Array {
    return this.keys.subarray(0, this.size * this.width);
  }

  private slotOf(vertices: ArrayLike<number>, offset: number): number {
    const { width, sorted, keys, table } = this;
    for (let k = 0; k < width; k++) {
      const vertex = vertices[offset + k];
      let place = k;
      for (; place > 0 && sorted[place - 1] > vertex; place--) sorted[place] = sorted[place - 1];
      sorted[place] = vertex;
    }
    let hash = 0;
    for (let k = 0; k < width; k++) {
      hash = Math.imul(hash ^ sorted[k], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const mask = table.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      if (table[slot] === 0) return slot;
      const start = (table[slot] - 1) * width;
      let k = 0;
      while (k < width && keys[start + k] === sorted[k]) k++;
      if (k === width) return slot;
    }
  }

  private grow(): void {
    const keys = new Int32Array(2 * this.keys.length);
    keys.set(this.keys);
    this.keys = keys;
    this.table = new Int32Array(2 * this.table.length);
    for (let tuple = 0; tuple < this.size; tuple++) this.table[this.slotOf(keys, tuple * this.width)] = tuple + 1;
  }
}
