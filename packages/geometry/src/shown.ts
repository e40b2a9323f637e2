/** A number as it is shown in messages. */
export const shown = (value: number): number => Number(value.toPrecision(4));

/** A position as it is shown in messages. */
export const formatPoint = (point: ArrayLike<number>): string =>
  `(${Array.from(point, (x) => Number(x.toPrecision(6))).join(', ')})`;
