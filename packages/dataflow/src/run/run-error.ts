/** A computation that could not go on. */
export class RunError extends Error {
  override readonly name = 'RunError';

  constructor(
    readonly time: number,
    readonly problem: string,
    readonly remedy: string,
    options?: ErrorOptions,
  ) {
    super(`The run failed at t = ${Number(time.toPrecision(10))}. ${problem} ${remedy}`, options);
  }
}
