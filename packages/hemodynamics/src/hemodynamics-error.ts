/** Input that cannot be used, or a target that cannot be met. The message gives the cause and the way out. */
export class HemodynamicsError extends Error {
  override readonly name = 'HemodynamicsError';
}

function check(quantities: Record<string, unknown>, kind: string, test: (value: number) => boolean): void {
  for (const [name, value] of Object.entries(quantities)) {
    if (typeof value === 'number' && !(Number.isFinite(value) && test(value))) {
      throw new HemodynamicsError(`"${name}" must be ${kind}, not ${value}.`);
    }
  }
}

// These pass over what is not a number: an option left out, a function or a formula.
export const checkPositive = (quantities: Record<string, unknown>): void =>
  check(quantities, 'a positive number', (value) => value > 0);

export const checkNotNegative = (quantities: Record<string, unknown>): void =>
  check(quantities, 'zero or a positive number', (value) => value >= 0);
