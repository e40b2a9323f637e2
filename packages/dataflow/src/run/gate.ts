/** Decides whether a run may take its next step. */
export class Gate {
  private paused = false;
  private allowance = 0;
  private readonly holders = new Set<object>();
  private waiters: (() => void)[] = [];

  get open(): boolean {
    return this.holders.size === 0 && (!this.paused || this.allowance > 0);
  }

  setPaused(paused: boolean): void {
    [this.paused, this.allowance] = [paused, 0];
    this.wake();
  }

  /** Pauses, but lets one more step through. */
  allowOne(): void {
    this.paused = true;
    this.allowance++;
    this.wake();
  }

  /** Counts a step that goes through. */
  pass(): void {
    this.allowance = Math.max(0, this.allowance - 1);
  }

  /** Keeps the gate shut until the same holder releases it. */
  hold(holder: object): void {
    this.holders.add(holder);
  }

  release(holder: object): void {
    this.holders.delete(holder);
    this.wake();
  }

  /** Resolves at the next call of `wake`. */
  woken(): Promise<void> {
    return new Promise((resolve) => this.waiters.push(resolve));
  }

  wake(): void {
    for (const resolve of this.waiters.splice(0)) resolve();
  }
}
