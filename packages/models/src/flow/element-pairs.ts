import { crouzeixRaviart, discontinuous, dssy, lagrange, rotatedQ1, withBubble, type FiniteElement } from '@oseen/fem';
import { referenceCells, topology, vertexCount, type Mesh } from '@oseen/geometry';

/** The velocity's element and the pressure's, joined by a hyphen: `P2-P1`, `Q2-Q1`, `P2-dP1`, `DSSY-Q1`; or `MINI`. */
export type ElementPair = string;

/** The two elements of a pair, and what kind they are. */
export interface FlowElements {
  readonly velocity: FiniteElement;
  readonly pressure: FiniteElement;
  readonly velocityKind: 'Lagrange' | 'bubble' | 'nonconforming';
  readonly continuousPressure: boolean;
  /** Whether the cells are quadrilaterals or hexahedra, and not simplices. */
  readonly tensor: boolean;
}

type Velocity = Pick<FlowElements, 'velocity' | 'velocityKind' | 'tensor'>;

const VELOCITIES = new Map<string, Velocity>([
  ...['P', 'Q'].flatMap((letter) =>
    [1, 2, 3].map((k): [string, Velocity] => [
      letter + k,
      { velocity: lagrange(k), velocityKind: 'Lagrange', tensor: letter === 'Q' },
    ]),
  ),
  ['P1b', { velocity: withBubble(1), velocityKind: 'bubble', tensor: false }],
  ['P2b', { velocity: withBubble(2), velocityKind: 'bubble', tensor: false }],
  ['CR', { velocity: crouzeixRaviart(), velocityKind: 'nonconforming', tensor: false }],
  ['RQ1', { velocity: rotatedQ1(), velocityKind: 'nonconforming', tensor: true }],
  ['DSSY', { velocity: dssy(), velocityKind: 'nonconforming', tensor: true }],
]);

/** A constant on each cell is P0 whatever the cell. */
const pressuresOf = (letter: string): Map<string, FiniteElement> =>
  new Map([
    ...[1, 2, 3].map((k) => [letter + k, lagrange(k)] as const),
    ['P0', discontinuous(0)],
    [`${letter}0`, discontinuous(0)],
    ...[1, 2, 3].map((k) => [`d${letter}${k}`, discontinuous(k)] as const),
  ]);

const pairOf = (name: ElementPair): FlowElements | undefined => {
  const [first, second, ...rest] = (name === 'MINI' ? 'P1b-P1' : name).split('-');
  const velocity = VELOCITIES.get(first);
  const pressure = velocity && rest.length === 0 && pressuresOf(velocity.tensor ? 'Q' : 'P').get(second);
  return pressure ? { ...velocity, pressure, continuousPressure: /^[PQ][1-3]$/.test(second) } : undefined;
};

/** @throws RangeError, with the valid names, if there is no such pair. */
export function flowElements(name: ElementPair): FlowElements {
  const pair = pairOf(name);
  if (pair) return pair;
  const choices = (tensor: boolean): string =>
    `a velocity (${[...VELOCITIES].flatMap(([own, velocity]) => (velocity.tensor === tensor ? own : [])).join(', ')}) ` +
    `and a pressure (${[...pressuresOf(tensor ? 'Q' : 'P').keys()].join(', ')})`;
  throw new RangeError(
    `"${name.slice(0, 80)}" is not a pair of elements. Write MINI, or join two names as in P2-P1: on triangles and ` +
      `tetrahedra ${choices(false)}; on quadrilaterals and hexahedra ${choices(true)}.`,
  );
}

/** Whether each simplex has an inner vertex that is the centre of a split one, which only its siblings share. */
function isBarycentric(mesh: Mesh): boolean {
  const corners = mesh.dimension + 1;
  const cellsAt = new Int32Array(vertexCount(mesh));
  for (const vertex of mesh.cells) cellsAt[vertex]++;
  for (const facet of topology(mesh).exteriorFacets)
    for (let k = facet - (facet % corners), end = k + corners; k < end; k++)
      if (k !== facet) cellsAt[mesh.cells[k]] = 0;
  return cellsAt.filter((count) => count === corners).length * corners * corners === mesh.cells.length;
}

/**
 * Where a pair is known to meet the inf-sup condition: Boffi, Brezzi and Fortin, Mixed Finite Element Methods and
 * Applications (2013), chapter 8, and for Scott-Vogelius elements Zhang, Math. Comp. 74 (2005) 543-554.
 */
export function stabilityOf(pair: FlowElements, dimension: number): 'always' | 'barycentric' | 'never' {
  const { velocityKind, continuousPressure, tensor } = pair;
  const [k, l] = [pair.velocity.degree, pair.pressure.degree];
  if (velocityKind === 'nonconforming') return l === 0 ? 'always' : 'never';
  if (continuousPressure) return l < k || (velocityKind === 'bubble' && k + l === 2) ? 'always' : 'never';
  // A discontinuous pressure needs a velocity node inside each facet, and from degree 1 up inside each cell too.
  const inner = tensor ? 2 : dimension;
  if (k >= inner && l <= k - inner + Number(velocityKind === 'bubble')) return 'always';
  return velocityKind === 'Lagrange' && !tensor && k >= dimension && l < k ? 'barycentric' : 'never';
}

export function isStableOn(pair: FlowElements, mesh: Mesh): boolean {
  const stability = stabilityOf(pair, mesh.dimension);
  return stability === 'always' || (stability === 'barycentric' && isBarycentric(mesh));
}

/** Whether a pair is one for a mesh's shape of cell. */
export const fitsCells = ({ tensor }: FlowElements, { shape }: Mesh): boolean =>
  tensor !== referenceCells[shape].isSimplex;
