import { quality, worstCell, worstOf } from './quality.js';
import { OUTSIDE, type Tetrahedra } from './tetrahedra.js';

/** A way to fill the space of some cells anew. */
export interface Exchange {
  readonly old: readonly number[];
  /** Four for each new cell. */
  readonly vertices: readonly number[];
  readonly quality: number;
}

const MAX_RING = 9;

/** The corners of each edge, and then the other two, in an order that keeps the orientation. */
// prettier-ignore
const EDGES = [[0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2], [1, 2, 0, 3], [1, 3, 2, 0], [2, 3, 0, 1]];

/** The cells round an edge from a to b, and their other vertices: cell i is (a, b, ring[i], ring[i + 1]). */
export interface Ring {
  readonly a: number;
  readonly b: number;
  readonly cells: number[];
  readonly ring: number[];
}

/** The rings round those edges of a cell that are not on the boundary. */
export function ringsOf(mesh: Tetrahedra, first: number): Ring[] {
  const own = mesh.verticesOf(first);
  return EDGES.flatMap((order) => {
    const [a, b, ...ring] = order.map((k) => own[k]);
    const cells = [first];
    for (let cell = first; ;) {
      const twin = mesh.twins[4 * cell + mesh.verticesOf(cell).indexOf(ring[ring.length - 2])];
      if (twin === OUTSIDE) return [];
      cell = twin >> 2;
      if (cell === first) return [{ a, b, cells, ring: ring.slice(0, -1) }];
      cells.push(cell);
      ring.push(mesh.cells[twin]);
    }
  });
}

/** Removes an edge by the best triangulation of its ring, found by Klincsek's dynamic programme. */
function withoutEdge(mesh: Tetrahedra, { a, b, cells, ring }: Ring): Exchange {
  const n = ring.length;
  const best = new Array<number>(n * n).fill(1);
  const apexes = new Array<number>(n * n).fill(0);
  for (let i = n - 3; i >= 0; i--) {
    for (let j = i + 2; j < n; j++) {
      best[n * i + j] = -1;
      for (let k = i + 1; k < j; k++) {
        let least = Math.min(best[n * i + k], best[n * k + j]);
        if (least > best[n * i + j]) least = Math.min(least, quality(mesh, a, ring[i], ring[k], ring[j]));
        if (least > best[n * i + j]) least = Math.min(least, quality(mesh, b, ring[j], ring[k], ring[i]));
        if (least > best[n * i + j]) [best[n * i + j], apexes[n * i + j]] = [least, k];
      }
    }
  }
  const fill = (i: number, j: number): number[] => {
    if (j < i + 2) return [];
    const k = apexes[n * i + j];
    return [a, ring[i], ring[k], ring[j], b, ring[j], ring[k], ring[i], ...fill(i, k), ...fill(k, j)];
  };
  return { old: cells, vertices: best[n - 1] > 0 ? fill(0, n - 1) : [], quality: best[n - 1] };
}

/** Turns the two cells at a face into three. */
function withoutFace(mesh: Tetrahedra, face: number): Exchange {
  const twin = mesh.twins[face];
  const others = [1, 2, 3].map((k) => (face & ~3) + ((face + k) & 3));
  const vertices = mesh.cone(others, mesh.cells[twin]);
  return { old: [face >> 2, twin >> 2], vertices, quality: worstOf(mesh, vertices) };
}

/** Merges an inner vertex into a neighbour. */
function withoutVertex(mesh: Tetrahedra, vertex: number, neighbor: number): Exchange {
  const old = mesh.star(vertex);
  const vertices = mesh.cone(
    mesh.border(old).filter((face) => !mesh.cornersOf(face).includes(neighbor)),
    neighbor,
  );
  return { old, vertices, quality: worstOf(mesh, vertices) };
}

/** The best exchange among those that improve on their old cells. */
export const bestOf = <T extends Exchange>(mesh: Tetrahedra, exchanges: readonly T[]): T | undefined =>
  exchanges
    .toSorted((x, y) => y.quality - x.quality)
    .find(({ old, quality }) => quality > 1.001 * worstCell(mesh, old));

/** Removes an edge or a face of a cell, if that raises the least quality. */
export function flip(mesh: Tetrahedra, cell: number): boolean {
  const rings = ringsOf(mesh, cell).filter(({ ring }) => ring.length <= MAX_RING);
  const faces = [0, 1, 2, 3].map((k) => 4 * cell + k).filter((face) => mesh.twins[face] !== OUTSIDE);
  const best = bestOf(mesh, [
    ...rings.map((ring) => withoutEdge(mesh, ring)),
    ...faces.map((face) => withoutFace(mesh, face)),
  ]);
  if (best) mesh.replace(best.old, best.vertices);
  return best !== undefined;
}

/** Collapses an edge of a cell, if that raises the least quality. */
export function contract(mesh: Tetrahedra, cell: number): boolean {
  const own = mesh.verticesOf(cell);
  const inner = own.filter((vertex) => vertex >= mesh.boundaryCount);
  const best = bestOf(
    mesh,
    inner.flatMap((vertex) =>
      own.filter((other) => other !== vertex).map((other) => withoutVertex(mesh, vertex, other)),
    ),
  );
  if (best) mesh.replace(best.old, best.vertices);
  return best !== undefined;
}
