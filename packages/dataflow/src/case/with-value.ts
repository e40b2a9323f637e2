import { CaseError, type KeyPath } from './case-error.js';

/** A copy of a case with the key at a dotted path set, such as `fluid.viscosity`, or at a list of keys. null removes the key. */
export function withValue<T>(input: T, path: string | KeyPath, value: unknown): T {
  const dotted = typeof path === 'string';
  const steps = dotted ? path.split('.') : path.map(String);
  const set = (parent: unknown, keys: readonly string[]): unknown => {
    if (keys.length === 0) return value;
    if (Array.isArray(parent)) {
      const index = Number(keys[0]);
      if (!Number.isInteger(index) || !(index in parent)) {
        throw CaseError.at(steps, `This list has the entries 0 to ${parent.length - 1}.`);
      }
      return parent.with(index, set(parent[index], keys.slice(1)));
    }
    // A method's name stands for that method with no options.
    if (typeof parent === 'string' && /(^|\.)(stabilization|preconditioner)\./.test(steps.join('.')))
      parent = { method: parent };
    const entries = new Map<string, unknown>(typeof parent === 'object' && parent ? Object.entries(parent) : []);
    // A boundary's name may hold dots itself.
    const length = (dotted && keys.findIndex((_, k) => entries.has(keys.slice(0, k + 1).join('.'))) + 1) || 1;
    const key = keys.slice(0, length).join('.');
    const child = set(entries.get(key), keys.slice(length));
    if (child === null) entries.delete(key);
    else entries.set(key, child);
    return Object.fromEntries(entries);
  };
  return set(input, steps) as T;
}
