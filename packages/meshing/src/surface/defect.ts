import { MeshError, type Vector } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';

/** Something that keeps a surface from being meshed. Each kind is reported once, at its first place. */
export interface SurfaceDefect {
  readonly kind: 'non-manifold edge' | 'non-manifold vertex' | 'one-sided' | 'several pieces' | 'self-intersection';
  readonly place: Vector;
  /** A sentence or two with the place, the cause and the way out. */
  readonly message: string;
}

const EXPLANATIONS: Record<SurfaceDefect['kind'], readonly [what: string, advice: string]> = {
  'non-manifold edge': [
    'is non-manifold: more than two triangles share the edge',
    'Remove the inner wall or flap there.',
  ],
  'non-manifold vertex': [
    'is non-manifold: it is pinched to a single vertex',
    'Separate the sheets there, or join them by a neck.',
  ],
  'one-sided': ['has no inside and outside: it comes back reversed', 'Remove the twist there.'],
  'several pieces': ['is in several pieces: a smaller one lies', 'Keep only one, or join them.'],
  'self-intersection': ['intersects itself', 'Pull the walls apart there, or unite the parts that overlap.'],
};

/** The defect at the first of some places, or none. */
export function defectAt(kind: SurfaceDefect['kind'], places: readonly Vector[]): SurfaceDefect[] {
  if (places.length === 0) return [];
  const [what, advice] = EXPLANATIONS[kind];
  const others =
    places.length > 1 ? `, and there are ${places.length > 100 ? 'over 100' : places.length} such places` : '';
  return [{ kind, place: places[0], message: `The surface ${what} at ${formatPoint(places[0])}${others}. ${advice}` }];
}

export function refuseDefects(defects: readonly SurfaceDefect[]): void {
  if (defects.length > 0) throw new MeshError(defects.map(({ message }) => message).join('\n'));
}
