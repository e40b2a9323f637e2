import { fromWhole, shareOf } from '@oseen/fem/internal';
import { surfaceMeasures, type Boundary, type Mesh, type Tag } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';
import { CaseError, type KeyPath, type CaseProblem } from '../../case/case-error.js';
import type { Condition } from '../../case/schema/boundaries.js';
import { suggest } from '../../case/suggest.js';
import { stage, type StageContext } from '../../graph/stage.js';
import { allBoundaries, UNTAGGED } from './all-boundaries.js';
import { meshStage } from '../mesh/mesh.js';

/** A boundary of the mesh, and the key of the case that gives its condition. */
export interface AssignedBoundary extends Boundary {
  readonly key: string;
}

/** `*`, `?`, `[2-4]` and `{a,b}`, as in a shell. */
function globPattern(glob: string): RegExp | undefined {
  const source = glob.replace(/\[[^\]]+\]|\{[^}]*\}|\*+|[^\w]/g, (token) => {
    if (token.startsWith('*')) return '.*';
    if (token.length === 1) return token === '?' ? '.' : `\\${token}`;
    return token.startsWith('[')
      ? token
      : `(?:${token
          .slice(1, -1)
          .replace(/[^\w,]/g, '\\$&')
          .replaceAll(',', '|')})`;
  });
  try {
    return new RegExp(`^${source}$`);
  } catch {
    return undefined;
  }
}

/** The boundaries that a name, a number or a glob stands for. Finding none is an error at `path`. */
export function selectBoundaries<T extends Tag>(boundaries: readonly T[], key: string, path: KeyPath): T[] {
  const pattern = globPattern(key);
  const tests = [
    ({ name }: Tag) => name === key,
    ({ id }: Tag) => String(id) === key,
    ({ name }: Tag) => pattern?.test(name),
  ];
  const found = tests.map((test) => boundaries.filter(test)).find((matches) => matches.length > 0);
  if (found) return found;
  const names = boundaries.map(({ name }) => name);
  throw CaseError.at(path, `The mesh has no boundary "${key}". ${suggest(key, names, 'Its boundaries are')}`);
}

function assign(mesh: Mesh, keys: readonly string[]): AssignedBoundary[] {
  const boundaries = allBoundaries(mesh);
  const assigned = keys.flatMap((key) =>
    selectBoundaries(boundaries, key, ['boundaries', key]).map((boundary) => ({ ...boundary, key })),
  );
  const owners = new Map<number, AssignedBoundary>();
  for (const boundary of assigned) {
    for (const facet of boundary.facets) {
      const rival = owners.get(facet);
      if (rival) {
        const advice = 'Each facet takes exactly one. Narrow the glob, as in outlet[2-4], or list the names.';
        throw CaseError.at(
          ['boundaries', boundary.key],
          `Facets of "${boundary.name}" have a condition already, from "${rival.key}". ${advice}`,
        );
      }
      owners.set(facet, boundary);
    }
  }
  const problems = boundaries.flatMap(({ name, facets }): CaseProblem[] => {
    const bare = facets.filter((facet) => !owners.has(facet));
    if (bare.length === 0) return [];
    const { measure, centroid } = surfaceMeasures(mesh, bare);
    const extent = `${mesh.dimension === 2 ? 'length' : 'area'} ${Number(measure.toPrecision(4))} around ${formatPoint(centroid)}`;
    const subject = name === UNTAGGED ? 'facets that the mesh does not tag' : `facets of "${name}"`;
    return [
      {
        path: ['boundaries'],
        message: `${bare.length} ${subject} (${extent}) have no condition. Add one, such as "${name}: { type: wall }".`,
      },
    ];
  });
  if (problems.length > 0) throw new CaseError(problems);
  const place = ({ name }: Boundary): number => boundaries.findIndex((boundary) => boundary.name === name);
  return assigned.sort((a, b) => place(a) - place(b));
}

/** The mesh's boundaries, each with the key of the case that gives its condition. */
export const boundariesStage = stage<readonly AssignedBoundary[]>('boundaries', ({ read, use }) => {
  const [mesh, keys] = [use(meshStage), read(({ boundaries }) => Object.keys(boundaries).sort())];
  if (!shareOf(mesh)) return assign(mesh, keys);
  const assigned = fromWhole(mesh, (whole) => assign(whole, keys).map(({ id, name, key }) => ({ id, name, key })));
  return assigned.map((boundary) => ({ ...boundary, facets: facetsNamed(mesh, [boundary.name]) }));
});

/**
 * The boundaries for whose condition `select` gives something, in the mesh's order. The calling stage depends on
 * just what was selected.
 */
export function boundariesWith<T>(
  { read, use }: StageContext,
  select: (condition: Condition) => T | undefined | false,
): (AssignedBoundary & { readonly selected: T })[] {
  return use(boundariesStage).flatMap((boundary) => {
    const selected = read(({ boundaries }) => select(boundaries[boundary.key]));
    return selected === undefined || selected === false ? [] : [{ ...boundary, selected }];
  });
}

export const joinFacets = (boundaries: readonly Boundary[]): Int32Array =>
  Int32Array.from(boundaries.flatMap(({ facets }) => [...facets]));

export const facetsNamed = ({ boundaries }: Mesh, names: readonly string[]): Int32Array =>
  joinFacets(boundaries.filter(({ name }) => names.includes(name)));

/** Whether the boundary has a pressure condition, so that the fluid chooses its velocity there. */
export const isOpen = (condition: Condition): condition is Extract<Condition, { backflow: number }> =>
  'backflow' in condition;

export const givesVelocity = ({ type }: Condition): boolean =>
  type === 'wall' || type === 'velocity' || type === 'inflow';
