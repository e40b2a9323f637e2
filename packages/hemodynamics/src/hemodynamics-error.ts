/** Input that cannot be used, or a target that cannot be met. The message gives the cause and the way out. */
export class HemodynamicsError extends Error {
  override readonly name = 'HemodynamicsError';
}

/** A number as it is shown in messages. */
export const shown = (value: number): number => Number(value.toPrecision(4));
