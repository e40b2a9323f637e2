/** A list that grows by doubling, outside the JavaScript heap. */
export class NumberList<Values extends Int32Array | Float64Array> {
  length = 0;
  private store: Values;

  constructor(private readonly Store: new (length: number) => Values) {
    this.store = new Store(64);
  }

  push(value: number): void {
    if (this.length === this.store.length) {
      const larger = new this.Store(2 * this.length);
      larger.set(this.store);
      this.store = larger;
    }
    this.store[this.length++] = value;
  }

  at(index: number): number {
    return this.store[index];
  }

  /** A view, which a later `push` may leave behind. */
  values(): Values {
    return this.store.subarray(0, this.length) as Values;
  }
}
