const isPlain = (value: unknown): value is Record<string, unknown> =>
  Array.isArray(value) ||
  (typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype);

/** The dotted paths at which two values differ. Lists count as a whole; anything but plain data, by identity. */
export function differences(a: unknown, b: unknown, path = ''): string[] {
  if (Object.is(a, b)) return [];
  if (!isPlain(a) || !isPlain(b) || Array.isArray(a) !== Array.isArray(b)) return [path];
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  const inner = [...keys].flatMap((key) => differences(a[key], b[key], path ? `${path}.${key}` : key));
  return Array.isArray(a) && inner.length > 0 ? [path] : inner;
}
