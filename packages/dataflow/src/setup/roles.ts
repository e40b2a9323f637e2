import { facetVertices, surfaceMeasures, type Boundary, type Mesh } from '@oseen/geometry';

/** What a boundary of a vessel is for. */
export type Role = 'inlet' | 'outlet' | 'wall';

/** What a boundary is taken to be, and why. */
export interface RoleGuess {
  readonly role: Role;
  readonly reason: string;
}

const NAMED: readonly [Role, RegExp][] = [
  ['wall', /wall|no.?slip|^untagged$/i],
  ['inlet', /(?<![a-z])(in(let|flow|put)|in(?![a-z])|entr[ayé])/i],
  ['outlet', /(?<![a-z])(out(let|flow|put)|out(?![a-z])|exit|sortie)/i],
];
/** The least length of a cap's mean normal. */
const FLAT = 0.97;
/** Measures that differ by less than this are equal, so that the order of the boundaries decides. */
const SAME_SIZE = 1.001;

/**
 * Roles by name, or else by shape: a flat boundary is a cap unless it touches a smaller cap, as the long side of a
 * channel does. The largest cap is the inlet.
 */
export function guessRoles(mesh: Mesh, boundaries: readonly Boundary[]): RoleGuess[] {
  const measures = boundaries.map(({ facets }) => surfaceMeasures(mesh, facets));
  const named = boundaries.map(({ name }) => NAMED.find(([, pattern]) => pattern.test(name))?.[0]);
  const verticesOf = (k: number): number[] => [...boundaries[k].facets].flatMap((facet) => facetVertices(mesh, facet));
  const compare = (a: number, b: number): number =>
    Math.trunc(Math.log(measures[a].measure / measures[b].measure) / Math.log(SAME_SIZE));
  const places = [...boundaries.keys()];
  const isFlat = (k: number): boolean => Math.hypot(...measures[k].normal) >= FLAT;

  const rims = new Set(places.filter((k) => named[k] && named[k] !== 'wall').flatMap(verticesOf));
  const caps: number[] = [];
  for (const k of places.filter((own) => !named[own] && isFlat(own)).sort(compare)) {
    const vertices = verticesOf(k);
    if (vertices.some((vertex) => rims.has(vertex))) continue;
    for (const vertex of vertices) rims.add(vertex);
    caps.push(k);
  }
  const [inlet] = named.includes('inlet') ? [] : caps.toSorted((a, b) => compare(b, a));
  return places.map((k) => {
    if (named[k])
      return { role: named[k], reason: boundaries[k].name === 'untagged' ? 'it has no tag' : 'by its name' };
    if (k === inlet) return { role: 'inlet', reason: 'the largest flat end' };
    if (caps.includes(k)) return { role: 'outlet', reason: 'a flat end' };
    return { role: 'wall', reason: isFlat(k) ? 'it touches an end' : 'it is not flat' };
  });
}
