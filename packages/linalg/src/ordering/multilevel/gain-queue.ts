/** Vertices by the gain of moving them, highest first: a binary heap whose keys can change. */
export class GainQueue {
  size = 0;
  private readonly vertices: Int32Array;
  private readonly gains: Int32Array;
  private readonly place: Int32Array;

  constructor(capacity: number) {
    this.vertices = new Int32Array(capacity);
    this.gains = new Int32Array(capacity);
    this.place = new Int32Array(capacity);
  }

  insert(vertex: number, gain: number): void {
    this.rise(this.size++, vertex, gain);
  }

  /** The vertex must be in the queue. */
  raise(vertex: number, amount: number): void {
    this.rise(this.place[vertex], vertex, this.gains[this.place[vertex]] + amount);
  }

  /** Inserts the vertex, or changes its gain either way. */
  set(vertex: number, gain: number): void {
    const hole = this.place[vertex];
    if (hole >= this.size || this.vertices[hole] !== vertex) this.insert(vertex, gain);
    else if (gain > this.gains[hole]) this.rise(hole, vertex, gain);
    else this.sink(hole, vertex, gain);
  }

  takeBest(): number {
    const best = this.vertices[0];
    const last = --this.size;
    this.sink(0, this.vertices[last], this.gains[last]);
    return best;
  }

  private sink(hole: number, vertex: number, gain: number): void {
    const { vertices, gains, size } = this;
    for (let child = 2 * hole + 1; child < size; hole = child, child = 2 * hole + 1) {
      if (child + 1 < size && gains[child + 1] > gains[child]) child++;
      if (gains[child] <= gain) break;
      this.put(hole, vertices[child], gains[child]);
    }
    this.put(hole, vertex, gain);
  }

  private rise(hole: number, vertex: number, gain: number): void {
    for (let above; hole > 0 && this.gains[(above = (hole - 1) >> 1)] < gain; hole = above) {
      this.put(hole, this.vertices[above], this.gains[above]);
    }
    this.put(hole, vertex, gain);
  }

  private put(place: number, vertex: number, gain: number): void {
    this.vertices[place] = vertex;
    this.gains[place] = gain;
    this.place[vertex] = place;
  }
}
